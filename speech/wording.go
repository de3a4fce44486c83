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

// Lines words lines of a page. A doubtful word follows a soft tone and "perhaps", and an unreadable
// glyph is called unreadable. Numbers and separate letters are set off by pauses.
func (w Wording) Lines(lines ...[]Word) Script {
	var script Script
	for _, line := range lines {
		script = append(script, w.line(line, w.word)...)
	}
	return script
}

// Spell words a line one character at a time, naming each vowel sign and the halant.
func (w Wording) Spell(line []Word) Script {
	var script Script
	for _, word := range line {
		script = append(script, w.line([]Word{word}, w.spelled)...)
	}
	return script
}

func (w Wording) line(words []Word, say func(string) string) Script {
	var script Script
	var phrase strings.Builder
	endPhrase := func() {
		if text := w.finish(phrase.String()); text != "" {
			script = append(script, part{text: text, lang: w.Lang})
		}
		phrase.Reset()
	}
	for _, word := range words {
		text := clean(word.Text)
		if word.Doubtful && strings.Trim(text, unreadable+" ") != "" {
			endPhrase()
			script = append(script, part{tone: toneDoubt})
			phrase.WriteString(w.book().Words.Perhaps + pause + say(text) + pause)
			continue
		}
		phrase.WriteString(say(text) + " ")
	}
	endPhrase()
	return script
}

// clean makes text safe for a voice, and writes all its digits as Western ones for the number rules.
// espeak-ng obeys control characters and [[...]] as commands.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.IsSpace(r) || r == '[' || r == ']' {
			return ' '
		}
		for _, zero := range "૦०" {
			if r >= zero && r <= zero+9 {
				return '0' + r - zero
			}
		}
		return r
	}, norm.NFC.String(text))
}

var repeatedPauses = regexp.MustCompile(`\s*,[\s,]*`)

// finish tidies the pauses and writes the digits in the voice's script: in any other, espeak-ng
// says them in English or not at all.
func (w Wording) finish(text string) string {
	zero, _ := utf8.DecodeRuneInString(w.book().Zero)
	text = repeatedPauses.ReplaceAllString(strings.Join(strings.Fields(text), " "), pause)
	return strings.Map(func(r rune) rune {
		if isDigit(r) {
			return zero + r - '0'
		}
		return r
	}, strings.Trim(text, pause))
}

// pieces cuts a word into numerals with their separators, runs of letters, and single characters.
var pieces = regexp.MustCompile(`(?:^[-−])?\.?\x{FFFD}*\d[\d\x{FFFD}]*(?:[-.,/:][\d\x{FFFD}]+)*` +
	`|\x{FFFD}+|[\pL\pM\x{200C}\x{200D}]+(?:['’]\pL+)?|.`)

// oneSyllable matches a letter or conjunct with its signs, or signs alone.
var oneSyllable = regexp.MustCompile(`^(?:\pL[\x{094D}\x{0ACD}])*\pL?\pM*$`)

func (w Wording) word(text string) string {
	var said strings.Builder
	for _, piece := range pieces.FindAllString(text, -1) {
		name, named := w.book().Names[piece]
		switch {
		case strings.ContainsFunc(piece, isDigit):
			// ".5" is a half, but the dot of "Rs.5" belongs to the word before it.
			if said.Len() > 0 {
				piece = strings.TrimPrefix(piece, ".")
			}
			said.WriteString(pause + w.numeral(piece) + pause)
		case strings.HasPrefix(piece, unreadable):
			said.WriteString(pause + w.book().Words.Unreadable + pause)
		case named:
			said.WriteString(pause + name + pause)
		case oneSyllable.MatchString(piece):
			// Without the pauses, a row of letters runs together into a word.
			said.WriteString(pause + piece + pause)
		case strings.ContainsAny(piece, "-/:"):
			said.WriteString(pause)
		default:
			said.WriteString(piece)
		}
	}
	return said.String()
}

func (w Wording) spelled(text string) string {
	var names []string
	for _, r := range text {
		name, named := w.book().Names[string(r)]
		switch {
		case r == utf8.RuneError:
			name = w.book().Words.Unreadable
		case r == '.':
			name = w.book().Words.Point
		case !named:
			name = string(r)
		}
		names = append(names, name)
	}
	return strings.Join(names, pause)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }
