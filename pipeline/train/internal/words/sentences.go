package words

import (
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Sentences returns a language's running text, as far as folder has any: the sentences to count, and
// one in forty that are held for validation.
func Sentences(folder, lang string) (train, held []string, err error) {
	const (
		heldEvery = 40
		// mostOfFile keeps one long book, such as the Gujarati Bible, from drowning the rest.
		mostOfFile = 7000
	)
	paths, _ := filepath.Glob(filepath.Join(folder, "sentences", lang+"-*.txt"))
	for _, path := range paths {
		sentences, err := linesOf(path)
		if err != nil {
			return nil, nil, err
		}
		for i := 0; i < len(sentences); i += 1 + len(sentences)/mostOfFile {
			sentence := norm.NFC.String(strings.ReplaceAll(sentences[i], "\u200c", ""))
			if (len(train)+len(held))%heldEvery == heldEvery-1 {
				held = append(held, sentence)
			} else {
				train = append(train, sentence)
			}
		}
	}
	return train, held, nil
}
