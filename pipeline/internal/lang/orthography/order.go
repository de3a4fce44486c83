package orthography

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/lang/language"
)

// gujaratiOffset is how far each Gujarati character lies beyond its Devanagari twin.
const gujaratiOffset = 'ક' - 'क'

const (
	consonant = "[" + Consonants + "]़?"
	cluster   = "(?:" + consonant + "्)*" + consonant
	// eyelash is Nepali's half र, which stays in the line where a reph rides on top.
	eyelash     = "र्\u200d"
	eyelashMark = "\u0931्"
)

var (
	logicalSyllable = regexp.MustCompile("(र्)?((?:" + eyelashMark + ")?" + cluster + ")([" + VowelSigns + "]*)")
	visualSyllable  = regexp.MustCompile("(ि?)(" + cluster + "्?|[" + Vowels + "])([ाीुूृेैॅ]*)(\\^?)([" + Finals + "]?)|.")

	plain = strings.NewReplacer(eyelash, eyelashMark, "र\u093c्", eyelashMark, "\u200d", "", "\u200c", "", "‘", "'", "’", "'", "“", `"`, "”", `"`, "॥", "।।", "|", "।", string(Reph), "\x00") // a typed ^ is no reph

	sharedParts          = []string{"औ", "अाै", "ओ", "अाे", "ऑ", "अाॅ", "आ", "अा", "ौ", "ाै", "ो", "ाे", "ॉ", "ाॅ"}
	splitters, combiners = replacers(map[*language.Script][]string{
		language.Gujarati:   append([]string{"ए", "अे", "ऐ", "अै", "ऍ", "अॅ"}, sharedParts...),
		language.Devanagari: append([]string{"ऐ", "एे", "ऍ", "एॅ"}, sharedParts...),
	})
)

func replacers(parts map[*language.Script][]string) (split, combine map[*language.Script]*strings.Replacer) {
	split, combine = map[*language.Script]*strings.Replacer{}, map[*language.Script]*strings.Replacer{}
	for script, pairs := range parts {
		swapped := make([]string, len(pairs))
		for i := range pairs {
			swapped[i] = pairs[i^1]
		}
		split[script], combine[script] = strings.NewReplacer(pairs...), strings.NewReplacer(swapped...)
	}
	return split, combine
}

// Visual returns the symbols of text, and whether it is well-formed writing in that script.
func Visual(text string, script *language.Script) (symbols string, ok bool) {
	text = strings.Map(func(r rune) rune {
		if r >= 'ઁ' && r <= '૯' {
			return r - gujaratiOffset
		}
		return r
	}, text)
	text = splitters[script].Replace(plain.Replace(norm.NFD.String(text)))
	symbols = logicalSyllable.ReplaceAllStringFunc(text, func(syllable string) string {
		parts := logicalSyllable.FindStringSubmatch(syllable)
		body, signs := strings.ReplaceAll(parts[2], eyelashMark, "र्"), parts[3]
		if signs == string(ShortI) {
			body, signs = signs+body, ""
		}
		if parts[1] != "" {
			signs += string(Reph)
		}
		return body + signs
	})
	return symbols, WellFormed(symbols, script)
}

// Logical returns well-formed symbols as NFC text in a script.
func Logical(symbols string, script *language.Script) string {
	var text strings.Builder
	for _, s := range Syllables(symbols) {
		if s.Reph {
			text.WriteString("र्")
		}
		if rest, half := strings.CutPrefix(s.Body, "र्"); half && rest != "" {
			s.Body = eyelash + rest
		}
		text.WriteString(s.Body + s.Signs + s.Final)
	}
	return norm.NFC.String(InScript(combiners[script].Replace(text.String()), script))
}

// InScript respells Devanagari characters in a script. Gujarati borrows the danda as it is.
func InScript(devanagari string, script *language.Script) string {
	if script != language.Gujarati {
		return devanagari
	}
	return strings.Map(func(r rune) rune {
		if r >= 'ँ' && r <= '९' && r != '।' {
			return r + gujaratiOffset
		}
		return r
	}, devanagari)
}

// Syllable is the symbols that are written as one: a body and what it carries.
type Syllable struct {
	Body  string // consonants joined by viramas, or a vowel; else one digit, space or mark of punctuation
	Signs string // the parts of its vowel sign
	Reph  bool
	Final string // anusvara, chandrabindu or visarga
}

// Syllables parts well-formed symbols into syllables.
func Syllables(symbols string) []Syllable {
	var all []Syllable
	for _, parts := range visualSyllable.FindAllStringSubmatch(symbols, -1) {
		if parts[2] == "" {
			parts[2] = parts[0]
		}
		all = append(all, Syllable{parts[2], parts[1] + parts[3], parts[4] != "", parts[5]})
	}
	return all
}

// Symbols undoes Syllables.
func (s Syllable) Symbols() string {
	symbols := s.Body + s.Signs
	if s.Signs == string(ShortI) {
		symbols = s.Signs + s.Body
	}
	if s.Reph {
		symbols += string(Reph)
	}
	return symbols + s.Final
}
