package lexicon

import (
	"hash/maphash"
	"iter"
	"os"
	"strings"
)

// dictionaryFolder is where Debian's hunspell-gu, hunspell-ne and hunspell-hi put their files.
const dictionaryFolder = "/usr/share/hunspell"

var dictionaryFiles = map[string]string{"gu": "gu_IN.dic", "ne": "ne_NP.dic", "hi": "hi_IN.dic"}

// Dictionary is a Hunspell dictionary: stems, and the affixes that each may take. It keeps only the
// stems' hashes, which load quickly and are small. The zero value has no words.
type Dictionary struct {
	seed  maphash.Seed
	stems map[uint64]classes
	affixes
}

// ParseDictionary takes the contents of a .dic and an .aff file, and passes over what it does not understand.
func ParseDictionary(dic, aff string) Dictionary {
	d := Dictionary{maphash.MakeSeed(), make(map[uint64]classes, strings.Count(dic, "\n")), parseAffixes(aff)}
	for stem, list := range entries(dic) {
		d.stems[maphash.String(d.seed, plain(stem))] |= d.classesOf(list)
	}
	return d
}

// InstalledDictionary returns a language's dictionary, which has no words if none is installed.
func InstalledDictionary(lang string) Dictionary {
	return ParseDictionary(installed(lang, ".dic"), installed(lang, ".aff"))
}

// InstalledStems yields the stems of a language's dictionary.
func InstalledStems(lang string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for stem := range entries(installed(lang, ".dic")) {
			if !yield(stem) {
				return
			}
		}
	}
}

func installed(lang, extension string) string {
	file, _ := os.ReadFile(strings.TrimSuffix(File(lang), ".dic") + extension)
	return string(file)
}

// Has reports whether the word, as NFC text, is a stem, or one with up to two suffixes and a prefix.
func (d Dictionary) Has(word string) bool {
	if len(d.stems) == 0 {
		return false
	}
	if word = plain(word); d.derives(word, 0) {
		return true
	}
	for start := 1; start < len(word); start++ {
		for _, rule := range d.prefixes[word[:start]] {
			if rest := rule.strip + word[start:]; rule.condition.MatchString(rest) && d.derives(rest, rule.class) {
				return true
			}
		}
	}
	return false
}

// derives reports whether word is a stem with up to two suffixes, one of which allows the prefix.
func (d Dictionary) derives(word string, prefix classes) bool {
	takes := func(stem string, class, allowed classes) bool {
		own, ok := d.stems[maphash.String(d.seed, stem)]
		return ok && own&class == class && (own|allowed)&prefix == prefix
	}
	return takes(word, 0, 0) || d.anyStem(word, func(stem string, outer affix) bool {
		return takes(stem, outer.class, outer.further) || d.anyStem(stem, func(root string, inner affix) bool {
			return inner.further&outer.class != 0 && takes(root, inner.class, inner.further|outer.further)
		})
	})
}

// plain drops the joiner of an eyelash ra, which most typed text lacks.
func plain(word string) string { return strings.ReplaceAll(word, "\u200d", "") }

// entries yields the stems of a .dic file, each with its list of affix classes.
func entries(file string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		_, rows, _ := strings.Cut(file, "\n") // the first line is their count
		for row := range strings.Lines(rows) {
			if end := strings.IndexAny(row, "\t\r\n "); end >= 0 {
				row = row[:end]
			}
			if stem, list, _ := strings.Cut(row, "/"); stem != "" && !yield(stem, list) {
				return
			}
		}
	}
}
