package speech

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// longestNumber is the most digits said as one number. More make a roll number or a telephone number.
const longestNumber = 5

// longestAmount is the most digits that every voice can say as one number.
const longestAmount = 11

var (
	// Indian or Western grouping.
	groupedPattern = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{2,3}){0,3},\d{3}$`)
	lakhsPattern   = regexp.MustCompile(`^[1-9]\d{2,4}000$`) // a round amount, however long
	inLakhsPattern = regexp.MustCompile(`,\d\d,\d{3}$`)
	decimalPattern = regexp.MustCompile(`^([\d,\x{FFFD}]*)\.([\d\x{FFFD}]+)$`)
)

// numeral words Western digits and the separators among them, which espeak-ng would name in English.
// It takes them for nothing more than numbers.
func (w Wording) numeral(text string) string {
	if at := strings.IndexAny(text, "-/:।|"); at >= 0 {
		separator, size := utf8.DecodeRuneInString(text[at:])
		between := pause
		if separator == '/' {
			between = " " + w.book().Words.Slash + " "
		}
		return w.numeral(text[:at]) + between + w.numeral(text[at+size:])
	}
	if decimal := decimalPattern.FindStringSubmatch(text); decimal != nil {
		return w.numeral(decimal[1]) + " " + w.book().Words.Point + " " + w.digits(decimal[2])
	}
	if whole, ok := w.whole(text); ok && inLakhsPattern.MatchString(text) {
		return w.inLakhs(whole)
	} else if ok && (whole != text || lakhsPattern.MatchString(text)) {
		return whole
	}
	groups := strings.FieldsFunc(text, func(r rune) bool { return r == '.' || r == ',' || r == ' ' })
	for i, group := range groups {
		// Beside an unreadable digit, no other digit's place value is known.
		if w.DigitByDigit || len(group) > longestNumber || group[0] == '0' || strings.Contains(text, unreadable) {
			groups[i] = w.digits(group)
		}
	}
	return strings.Join(groups, pause)
}

// whole returns a number without its commas, if it can be said as one.
func (w Wording) whole(text string) (string, bool) {
	if groupedPattern.MatchString(text) {
		text = strings.ReplaceAll(text, ",", "")
	}
	return text, !w.DigitByDigit && allDigits(text) && text[0] != '0' && len(text) <= longestAmount
}

// inLakhs words a whole number in lakhs and crores, for a voice that would count in millions.
func (w Wording) inLakhs(digits string) string {
	words := w.book().Words
	if words.Lakh == "" || len(digits) <= longestNumber {
		return digits
	}
	var said []string
	for _, unit := range []struct {
		zeros int
		name  string
	}{{7, words.Crore}, {5, words.Lakh}, {3, words.Thousand}, {0, ""}} {
		cut := max(0, len(digits)-unit.zeros)
		if count := strings.TrimLeft(digits[:cut], "0"); count != "" {
			said = append(said, count, unit.name)
		}
		digits = digits[cut:]
	}
	return strings.TrimSpace(strings.Join(said, " "))
}

func (w Wording) digits(text string) string {
	spaced := strings.Join(strings.Split(text, ""), " ")
	return strings.ReplaceAll(spaced, unreadable, pause+w.book().Words.Unreadable+pause)
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// valueOf is NaN for what is not one number, so that it is neither less nor more than another.
func valueOf(text string) float64 {
	if value, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64); err == nil {
		return value
	}
	return math.NaN()
}

// unpadded drops the leading zero of a day, a month or a minute.
func unpadded(digits string) string { return cmp.Or(strings.TrimLeft(digits, "0"), "0") }
