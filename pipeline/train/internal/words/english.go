package words

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"vachak/pipeline/internal/lang/orthography"
)

// scowlFolder is where Debian's scowl puts its word lists, which are graded by how common the words are.
const scowlFolder = "/usr/share/dict/scowl"

// LoadEnglish returns the commoner words of English. The lists have no counts, so a word's share is
// guessed from its grade and its length.
func LoadEnglish() (*Vocabulary, error) {
	const lengthPower = -4 // short words are far commoner
	shares := map[string]float64{}
	for list, share := range map[string]float64{"english-words.10": 0.3, "english-words.20": 0.02, "english-words.35": 0.002, "english-upper.35": 0.02} {
		listed, err := linesOf(filepath.Join(scowlFolder, list))
		if err != nil {
			return nil, fmt.Errorf("install scowl: %w", err)
		}
		for _, word := range listed {
			if strings.TrimFunc(word, orthography.IsLatin) == "" {
				shares[word] = max(shares[word], share*math.Pow(float64(max(len(word), 2)), lengthPower))
			}
		}
	}
	return NewVocabulary("en", shares), nil
}
