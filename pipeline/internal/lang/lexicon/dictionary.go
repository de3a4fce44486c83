package lexicon

import (
	"hash/maphash"
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// dictionaryFolder is where Debian's hunspell-gu, hunspell-ne and hunspell-hi put their files.
const dictionaryFolder = "/usr/share/hunspell"

var dictionaryFiles = map[string]string{"gu": "gu_IN.dic", "ne": "ne_NP.dic", "hi": "hi_IN.dic"}

// Dictionary is a set of words. It keeps only their hashes, which load quickly and are small.
type Dictionary struct {
	seed   maphash.Seed
	hashes map[uint64]struct{}
}

// NewDictionary returns the set of those words.
func NewDictionary(words iter.Seq[string]) Dictionary {
	d := Dictionary{maphash.MakeSeed(), map[uint64]struct{}{}}
	for word := range words {
		d.hashes[maphash.String(d.seed, word)] = struct{}{}
	}
	return d
}

// Has reports whether the word, as NFC text, is in the dictionary.
func (d Dictionary) Has(word string) bool {
	if len(d.hashes) == 0 {
		return false
	}
	_, ok := d.hashes[maphash.String(d.seed, word)]
	return ok
}

// Installed yields the words of a language's dictionary. With none installed it yields nothing.
func Installed(lang string) iter.Seq[string] {
	file, _ := os.ReadFile(filepath.Join(dictionaryFolder, dictionaryFiles[lang]))
	return entries(string(file))
}

// entries yields the words of a Hunspell .dic file, without its count and their affix flags.
func entries(file string) iter.Seq[string] {
	return func(yield func(string) bool) {
		_, rows, _ := strings.Cut(file, "\n")
		for row := range strings.Lines(rows) {
			if end := strings.IndexAny(row, "/\t\r\n "); end >= 0 {
				row = row[:end]
			}
			if row != "" && !yield(row) {
				return
			}
		}
	}
}
