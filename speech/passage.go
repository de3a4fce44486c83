package speech

// A line is worded from left to right. At each place the first rule that fits takes some of the text,
// which may be several words ("₹ 5 lakh") or a part of one, and says what the voice is given for it.

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// passage is a stretch of a line, with what is said for it.
type passage struct {
	span
	said   string
	number bool
}

// place is a point in a line of clean text.
type place struct {
	Wording
	before, rest string

	prose bool
	marks bool // the text is a value from an answer book

	isSum       bool // the line has an equals sign
	signsFollow bool // the line writes "40 Rs.", and not "Rs. 40"
}

// A rule returns what is said for the start of the rest, and how many bytes that is: 0 if it does not fit.
type rule func(place) (said string, length int)

// The rules, in the order in which they are tried.
var (
	numberRules = []rule{place.amount, place.telephone, place.ordinal, place.figure}
	wordRules   = []rule{place.address, place.abbreviation, place.sign, place.piece}
)

func (p place) passages() (all []passage) {
	text := p.rest
	p.isSum, p.signsFollow = strings.Contains(strings.ReplaceAll(text, "/=", ""), "="), signsFollow(text)
	afterNumber := false
	for at := 0; at < len(text); {
		p.before, p.rest = text[:at], text[at:]
		said, length := p.firstOf(numberRules)
		number := length > 0
		switch {
		case !number:
			said, length = p.firstOf(wordRules)
		case afterNumber:
			said = pause + p.setOff(said) // or twenty and five would be heard as twenty-five
		case at > 0 && all[len(all)-1].said == p.setOff(p.book().Words.Minus):
			all[len(all)-1].said = strings.TrimSuffix(all[len(all)-1].said, pause)
			said = " " + strings.TrimPrefix(p.setOff(said), pause)
		default:
			said = p.setOff(said)
		}
		afterNumber = number || afterNumber && said == " "
		all = append(all, passage{span{at, at + length}, said, number})
		at += length
	}
	return all
}

func (p place) firstOf(rules []rule) (said string, length int) {
	for _, rule := range rules {
		if said, length = rule(p); length > 0 {
			break
		}
	}
	return said, length
}

// setOff parts an item from its neighbours.
func (p place) setOff(said string) string {
	if p.prose {
		return " " + said + " "
	}
	return pause + said + pause
}

var (
	piecePattern   = regexp.MustCompile(`^(?:\x{FFFD}+|\*+|[\pL\pM\x{200C}\x{200D}]+(?:['’]\pL+)?|(?s:.))`)
	addressPattern = regexp.MustCompile(`^(?i:[a-z][\w.-]{0,63}@|www\.)[\w-]+(?:\.[\w-]+)+`)
	addressParts   = regexp.MustCompile(`\d+|[a-zA-Z]+|.`)
)

// piece words a run of letters, or one other character. It always fits. Latin letters are left as they
// are, since the voice turns to English for them.
func (p place) piece() (string, int) {
	piece := piecePattern.FindString(p.rest)
	length := len(piece)
	if piece[0] == '*' {
		piece = "*"
	}
	name, named := p.book().Names[piece]
	switch {
	case strings.HasPrefix(piece, unreadable):
		return pause + p.book().Words.Unreadable + pause, length
	case named && (!p.prose || !strings.ContainsFunc(piece, unicode.IsLetter)):
		return p.setOff(name), length
	case oneSyllable.MatchString(piece):
		return p.setOff(piece), length
	case strings.Contains(sentenceEnds, piece):
		return piece + " ", length
	case piece == "-" && p.prose && isLetter(lastRune(p.before)) && isLetter(firstRune(p.rest[1:])):
		return " ", length // a compound word
	case strings.Contains(pauseMarks, piece):
		return pause, length
	}
	return piece, length
}

// address words an address of e-mail or the web, whose dots end no sentence.
func (p place) address() (string, int) {
	address := addressPattern.FindString(p.rest)
	parts := addressParts.FindAllString(address, -1)
	for i, part := range parts {
		switch {
		case part == ".":
			parts[i] = p.book().Words.Dot
		case part == "@":
			parts[i] = p.book().Names[part]
		case allDigits(part):
			parts[i] = p.digits(part)
		case part == "-" || part == "_":
			parts[i] = p.name(rune(part[0]))
		}
	}
	return p.setOff(strings.Join(parts, " ")), len(address)
}

// sign words a sign that means something else beside a number.
func (p place) sign() (string, int) {
	sign, size := utf8.DecodeRuneInString(p.rest)
	after, words := p.rest[size:], p.book().Words
	if !startsWithNumber(after) && !signBeforeNumber.MatchString(strings.TrimPrefix(after, " ")) {
		return "", 0
	}
	switch {
	case sign == '#':
		return " " + words.Number + " ", size
	case sign == '@':
		return " " + words.Rate + " ", size
	case (sign == '*' || sign == 'x' || sign == 'X') && endsWithNumber(p.before):
		return p.setOff(words.Times), size
	case sign == '−', sign == '-' && p.isMinus(after):
		return p.setOff(words.Minus), size
	}
	return "", 0
}

// isMinus tells a minus from the dash that leads from an item to its price.
func (p place) isMinus(after string) bool {
	if p.isSum && (endsWithNumber(p.before) || strings.HasSuffix(strings.TrimSpace(p.before), "=")) {
		return true
	}
	last := lastRune(p.before)
	if after[0] == ' ' || p.before != "" && last != ' ' && last != '(' {
		return false
	}
	next := p
	next.before, next.rest = "", after
	beyond := after[len(figurePattern.FindString(after)):]
	if p.follows(signedCue) || p.cueAt(signedCue, beyond) > 0 || strings.HasPrefix(strings.TrimPrefix(beyond, " "), "°") {
		return true
	}
	_, price := next.amount()
	return price == 0 && !strings.ContainsFunc(p.nearBefore(), isLetter)
}

// A cue is a kind of word that tells what the number beside it is.
type cue string

const (
	dateCue      cue = "date"
	clockCue     cue = "clock"
	labelCue     cue = "label" // the number names a house or a page, and counts nothing
	telephoneCue cue = "telephone"
	markCue      cue = "mark"
	signedCue    cue = "signed" // the number may be below zero
	scaleCue     cue = "scale"
	rupeesCue    cue = "rupees"
)

// lookBack is how many bytes before a place can bear on it.
const lookBack = 120

var nextWord = regexp.MustCompile(`^ ?([\pL\pM]+(?:'\pL+)?)`)

func (p place) isCue(kind cue, word string) bool {
	word = strings.ToLower(word)
	return slices.Contains(p.book().Cues[kind], word) || slices.Contains(english().Cues[kind], word)
}

// follows reports whether a cue comes just before the place, or before the word "number" there.
func (p place) follows(kind cue) bool {
	words := strings.FieldsFunc(p.nearBefore(), func(r rune) bool { return strings.ContainsRune(" .:-(#", r) })
	last := len(words) - 1
	return last >= 0 && p.isCue(kind, words[last]) ||
		kind == telephoneCue && last > 0 && p.isCue(labelCue, words[last]) && p.isCue(kind, words[last-1])
}

// cueAt returns the length of the cue that a text starts with, or 0.
func (p place) cueAt(kind cue, text string) int {
	if word := nextWord.FindStringSubmatch(text); word != nil && p.isCue(kind, word[1]) {
		return len(word[0])
	}
	return 0
}

func (p place) nearBefore() string { return p.before[max(0, len(p.before)-lookBack):] }

func startsWithNumber(text string) bool {
	return unicode.IsNumber(firstRune(strings.TrimPrefix(strings.TrimPrefix(text, " "), ".")))
}

func endsWithNumber(text string) bool {
	return unicode.IsNumber(lastRune(strings.TrimSuffix(text, " ")))
}

func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

func lastRune(text string) rune {
	r, _ := utf8.DecodeLastRuneInString(text)
	return r
}
