package speech

import (
	"regexp"
	"strconv"
	"strings"
)

// longestNumber is the most digits said as one number. More make a roll number or a telephone number.
const longestNumber = 5

// phoneDigits is the fewest digits of a telephone number that is written with hyphens.
const phoneDigits = 10

var (
	datePattern    = regexp.MustCompile(`^(?:\d\d?[-./]\d\d?[-./](?:\d\d){1,2}|\d{4}[-./]\d\d?[-./]\d\d?)$`)
	markPattern    = regexp.MustCompile(`^(\d+(?:\.\d+)?)/(\d+)$`)
	groupedPattern = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{2,3}){0,2},\d{3}$`)
	phonePattern   = regexp.MustCompile(`^[06-9]\d*(?:-\d+)+$`)
	lakhsPattern   = regexp.MustCompile(`^[1-9]\d{1,3}0000$`) // a round amount, however long
	decimalPattern = regexp.MustCompile(`^([\d,\x{FFFD}]*)\.([\d\x{FFFD}]+)$`)
)

// numeral words Western digits and the separators among them, which espeak-ng would name in English.
func (w Wording) numeral(text string) string {
	words := w.book().Words
	if unsigned := strings.TrimLeft(text, "-−"); unsigned != text {
		return words.Minus + " " + w.numeral(unsigned)
	}
	if datePattern.MatchString(text) {
		return words.Date + " " + w.groups(strings.ReplaceAll(text, "/", "-"))
	}
	if phonePattern.MatchString(text) && len(text)-strings.Count(text, "-") >= phoneDigits {
		w.DigitByDigit = true
	}
	if mark := markPattern.FindStringSubmatch(text); mark != nil && atMost(mark[1], mark[2]) {
		return strings.NewReplacer("{mark}", w.numeral(mark[1]), "{maximum}", w.numeral(mark[2])).Replace(words.OutOf)
	}
	if decimal := decimalPattern.FindStringSubmatch(text); decimal != nil {
		return w.numeral(decimal[1]) + " " + words.Point + " " + w.digits(decimal[2])
	}
	if (groupedPattern.MatchString(text) || lakhsPattern.MatchString(text)) && !w.DigitByDigit {
		return strings.ReplaceAll(text, ",", "")
	}
	return w.groups(text)
}

// groups words each run of digits, with a pause for each separator.
func (w Wording) groups(text string) string {
	if at := strings.IndexAny(text, "-/:"); at >= 0 {
		return w.numeral(text[:at]) + pause + w.numeral(text[at+1:])
	}
	groups := strings.FieldsFunc(text, func(r rune) bool { return r == '.' || r == ',' })
	for i, group := range groups {
		// Beside an unreadable digit, no other digit's place value is known.
		if w.DigitByDigit || len(group) > longestNumber || group[0] == '0' || strings.Contains(group, unreadable) {
			groups[i] = w.digits(group)
		}
	}
	return strings.Join(groups, pause)
}

func (w Wording) digits(text string) string {
	spaced := strings.Join(strings.Split(text, ""), " ")
	return strings.ReplaceAll(spaced, unreadable, pause+w.book().Words.Unreadable+pause)
}

func atMost(mark, maximum string) bool {
	got, errGot := strconv.ParseFloat(mark, 64)
	limit, errLimit := strconv.ParseFloat(maximum, 64)
	return errGot == nil && errLimit == nil && got <= limit
}
