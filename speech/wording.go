package speech

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	unreadable = "\uFFFD"
	pause      = ", " // a comma makes the voice stop briefly
)

// Word is one word of a page. U+FFFD in its text stands for a glyph that could not be read.
type Word struct {
	Text     string
	Doubtful bool
}

// Wording decides what a voice is given to say.
type Wording struct {
	Lang string // gu, ne, hi or en

	// DigitByDigit reads 45 as "four five". Long numbers and those with a leading zero always are.
	DigitByDigit bool
}

// Lines words lines of a page. Prose is said as connected speech; a list of numbers or separate letters
// is set off by pauses. A doubtful word has a soft tone under it, and unless it is a word of prose, follows "perhaps".
// An unreadable glyph is called unreadable.
func (w Wording) Lines(lines ...[]Word) Script {
	var script Script
	for _, line := range lines {
		script = append(script, w.line(line)...)
	}
	return script
}

// isUnsure leaves out a word with nothing in it to doubt: mere punctuation, or one that is all unreadable.
func (w Word) isUnsure() bool {
	return w.Doubtful && strings.Trim(w.Text, unreadable+" "+sentenceEnds+pauseMarks) != ""
}

// lookAlikes are signs that the rules know under another form.
var lookAlikes = map[rune]rune{'–': '-', '‐': '-', '‑': '-', '⁄': '/', '॰': '.', '૰': '.', '₨': '₹', '૱': '₹'}

// clean makes text safe for a voice, and writes all its digits as Western ones for the number rules.
// espeak-ng obeys control characters and [[...]] as commands.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.IsSpace(r) || r == '[' || r == ']' {
			return ' '
		}
		if zero, ok := zeroOf(r); ok {
			return '0' + r - zero
		}
		if plain, ok := lookAlikes[r]; ok {
			return plain
		}
		return r
	}, norm.NFC.String(text))
}

var (
	repeatedPauses = regexp.MustCompile(`\s*,[\s,]*`)
	sentenceBreaks = regexp.MustCompile(`[\s,]*([` + sentenceEnds + `])[\s,` + sentenceEnds + `]*`)
)

// finish tidies the pauses and writes the digits in the voice's script: in any other, espeak-ng
// says them in English or not at all.
func (w Wording) finish(text string) string {
	zero, _ := utf8.DecodeRuneInString(w.book().Zero)
	text = repeatedPauses.ReplaceAllString(strings.Join(strings.Fields(text), " "), pause)
	text = sentenceBreaks.ReplaceAllString(text, "$1 ")
	return strings.Map(func(r rune) rune {
		if isDigit(r) {
			return zero + r - '0'
		}
		return r
	}, strings.Trim(text, pause))
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }
