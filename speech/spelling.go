package speech

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	devanagariBlock, gujaratiBlock = '\u0900', '\u0A80' // laid out alike
	blockSize                      = 0x80
)

// spellingUnits cuts a word into reph with the letters under it, conjuncts, runs of one kind of digit,
// and single characters. A joiner after ra makes the Nepali eyelash ra, which is no reph.
var spellingUnits = regexp.MustCompile(`(र्|ર્)?((?:\pL[़઼]?[्્][\x{200C}\x{200D}]?)*\pL)` +
	`|[0-9]+(?:\.[0-9]+)*|[०-९]+(?:\.[०-९]+)*|[૦-૯]+(?:\.[૦-૯]+)*|(?s:.)`)

// plainMarks are the forms under which look-alike punctuation is named.
var plainMarks = strings.NewReplacer("“", `"`, "”", `"`, "‘", "'", "’", "'", "–", "-", "—", "-", "−", "-", "[", "(", "]", ")", "|", "।")

// Spell words a line one character at a time. It names each sign and punctuation mark, capitals, reph and
// conjuncts, and the script of any digits that are not the language's own.
func (w Wording) Spell(line []Word) Script {
	var script Script
	for _, word := range line {
		said := w.spelledInFull(word.Text)
		if word.isUnsure() {
			script, said = append(script, part{tone: toneDoubt}), w.book().Words.Perhaps+pause+said
		}
		if said = w.finish(said); said != "" {
			script = append(script, part{text: said, lang: w.Lang})
		}
	}
	return script
}

func (w Wording) spelledInFull(text string) string {
	book := w.book()
	var names []string
	for _, unit := range spellingUnits.FindAllStringSubmatch(norm.NFD.String(plainMarks.Replace(text)), -1) {
		whole, reph, letters := unit[0], unit[1], unit[2]
		first, _ := utf8.DecodeRuneInString(whole)
		if zero, ok := zeroOf(first); ok {
			names = append(names, book.Digits[string(zero)], w.spelled(clean(whole)))
			continue
		}
		if reph != "" {
			names = append(names, book.Words.Reph)
		}
		if utf8.RuneCountInString(letters) > 1 {
			names = append(names, book.Words.Conjunct)
		}
		for _, r := range cmp.Or(letters, whole) {
			if r >= 'A' && r <= 'Z' {
				names = append(names, book.Words.Capital+" "+string(r))
			} else {
				names = append(names, w.name(r))
			}
		}
	}
	return strings.Join(names, pause)
}

// spelled names the characters of a number or an id.
func (w Wording) spelled(text string) string {
	var names []string
	for _, r := range text {
		if r == '.' {
			names = append(names, w.book().Words.Point)
		} else {
			names = append(names, w.name(r))
		}
	}
	return strings.Join(names, pause)
}

// name says what one character is. The voice would pass over most signs in silence.
func (w Wording) name(r rune) string {
	book := w.book()
	own := book.inOwnScript(r)
	if name := cmp.Or(book.Spelling[string(own)], book.Spelling[string(r)], book.Names[string(own)]); name != "" {
		return name
	}
	switch {
	case r == utf8.RuneError:
		return book.Words.Unreadable
	case unicode.IsSpace(r) || unicode.IsControl(r):
		return ""
	case r < utf8.RuneSelf && (unicode.IsLetter(r) || isDigit(r)), isPlainLetter(own):
		return string(own)
	}
	return book.Words.Rare
}

func isPlainLetter(r rune) bool {
	return unicode.IsLetter(r) && (r >= 'अ' && r <= 'ह' || r >= 'અ' && r <= 'હ')
}

// inOwnScript turns a Gujarati character into its Devanagari twin, or the reverse, to suit the voice.
func (b *phrasebook) inOwnScript(r rune) rune {
	zero, _ := utf8.DecodeRuneInString(b.Zero)
	own, block := zero-zero%blockSize, r-r%blockSize
	if isIndic := func(b rune) bool { return b == devanagariBlock || b == gujaratiBlock }; isIndic(own) && isIndic(block) {
		return own + r - block
	}
	return r
}

// zeroOf returns the zero of a digit's script.
func zeroOf(r rune) (rune, bool) {
	for _, zero := range "0૦०" {
		if r >= zero && r <= zero+9 {
			return zero, true
		}
	}
	return 0, false
}
