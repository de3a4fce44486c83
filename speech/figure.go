package speech

// A figure is digits with the signs among them. Its shape and the words beside it tell whether it is
// a date, a time, a fraction, a range or a telephone number. Where they do not, it is said neutrally.

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

const (
	// phoneDigits is the fewest digits of a telephone number that nothing but its hyphens gives away.
	phoneDigits = 10
	// shortestPhone is the fewest digits after a word such as "phone" that make a telephone number.
	shortestPhone = 3

	vulgarFractions = "½¼¾⅓⅔"
)

var (
	figurePattern = regexp.MustCompile(`^(?:\d{1,4} ?[।|] ?\d\d? ?[।|] ?\d{1,4}\b` + // a date with dandas
		`|\d\d?:\d\d ?- ?\d\d?:\d\d\b` +
		`|\d\d? (?:1/[234]|2/3|3/4)(?:$| )` +
		`|(?:\d+ ?)?[` + vulgarFractions + `](?:-\d*[\d` + vulgarFractions + `])*` +
		`|\.?\x{FFFD}*\d[\d\x{FFFD}]*(?:[-.,/:।|][\d\x{FFFD}]+)*[` + vulgarFractions + `]?)`)

	datePattern     = regexp.MustCompile(`^(\d{1,4}) ?([-./।|]) ?(\d\d?) ?([-./।|]) ?(\d{1,4})$`)
	dayMonthPattern = regexp.MustCompile(`^(\d\d?)[/।|](\d\d?)$`)
	timePattern     = regexp.MustCompile(`^([01]?\d|2[0-4])([:.])([0-5]\d)$`)
	meridiemPattern = regexp.MustCompile(`^ ?(?i:[ap]\.?m)\b`)
	fractionPattern = regexp.MustCompile(`^(?:([1-9]\d{0,4}) +)?(\d/\d)$`)
	markPattern     = regexp.MustCompile(`^(\d+(?:\.\d+)?)/(\d+)$`)
	yearsPattern    = regexp.MustCompile(`^(?:19|20)\d\d-(?:19|20)?\d\d$`)
	ordinalPattern  = regexp.MustCompile(`^([1-9]\d{0,2})(?:st|nd|rd|th)\b`)

	// With a country or area code, a mobile number in two halves, and a free number.
	phonePattern = regexp.MustCompile(`^(?:\+\d{1,3}(?:[ -]?\d){8,10}|0\d{1,4}[ -]\d{6,8}|[6-9]\d{4}[ -]\d{5}|1800[ -]\d{3,4}[ -]\d{3,4})\b`)
	hyphenated   = regexp.MustCompile(`^[06-9]\d*(?:-\d+)+$`)
	digitGroups  = regexp.MustCompile(`^\d+(?:[ -]\d{3,})*\b`)
	roundPair    = regexp.MustCompile(`^\d+000[ -]\d+000$`)

	slashedFractions = strings.NewReplacer("½", " 1/2", "¼", " 1/4", "¾", " 3/4", "⅓", " 1/3", "⅔", " 2/3")
)

// figureText returns the figure that starts here, if any.
func (p place) figureText() string {
	text := strings.TrimSuffix(figurePattern.FindString(p.rest), " ")
	if strings.HasPrefix(text, ".") && isLetter(lastRune(p.before)) {
		return "" // ".5" is a half, but the dot of "p.5" belongs to the word before it
	}
	if whole, _, mixed := strings.Cut(text, " "); mixed && allDigits(whole) && p.follows(labelCue) {
		return whole
	}
	return text
}

func (p place) figure() (string, int) {
	text := p.figureText()
	if text == "" {
		return "", 0
	}
	after := p.rest[len(text):]
	if said, ok := p.date(text); ok && p.follows(dateCue) {
		return said, len(text)
	} else if ok {
		return p.book().Words.Date + " " + said, len(text)
	}
	if said, length := p.times(text, after); length > 0 {
		return said, length
	}
	if mark := markPattern.FindStringSubmatch(text); mark != nil && valueOf(mark[1]) <= valueOf(mark[2]) &&
		(p.marks || p.follows(markCue) || p.cueAt(markCue, after) > 0) {
		return fill(p.book().Words.OutOf, "{mark}", p.numeral(mark[1]), "{maximum}", p.numeral(mark[2])), len(text)
	}
	if p.isSum && !p.marks {
		terms := strings.Split(text, "-")
		for i, term := range terms {
			terms[i] = p.quantity(term)
		}
		return strings.Join(terms, " "+p.book().Words.Minus+" "), len(text)
	}
	if from, to, ok := rangeOf(text); ok && !p.marks && !p.follows(labelCue) {
		return p.fromTo(p.quantity(from), p.quantity(to)), len(text)
	}
	return p.quantity(text), len(text)
}

func (w Wording) fromTo(from, to string) string {
	return fill(w.book().Words.Range, "{from}", from, "{to}", to)
}

// quantity words a number, which may be or end in a common fraction.
func (p place) quantity(text string) string {
	if from, to, several := strings.Cut(text, "-"); several {
		return p.quantity(from) + pause + p.quantity(to) // such as a dose, ½-0-½
	}
	slashed := strings.TrimSpace(slashedFractions.Replace(text))
	parts := fractionPattern.FindStringSubmatch(slashed)
	if parts == nil || p.book().Fractions[parts[2]] == "" || slashed == text && (p.marks || p.follows(labelCue)) {
		if number := strings.TrimRight(text, vulgarFractions); number != text {
			return p.numeral(number) + pause + p.quantity(text[len(number):])
		}
		return p.numeral(text)
	}
	whole, fraction := parts[1], parts[2]
	if whole == "" {
		return p.book().Fractions[fraction]
	}
	mixed := cmp.Or(p.book().Mixed[whole+" "+fraction], p.book().Mixed[fraction])
	return fill(mixed, "{whole}", p.numeral(whole), "{next}", p.numeral(strconv.Itoa(int(valueOf(whole))+1)))
}

// rangeOf parts a figure that runs from a smaller quantity to a larger.
func rangeOf(text string) (from, to string, ok bool) {
	from, to, ok = strings.Cut(text, "-")
	if !ok || isPadded(from) || isPadded(to) {
		return "", "", false
	}
	if yearsPattern.MatchString(text) {
		return from, to, to > from[len(from)-len(to):]
	}
	// 2345-6789 is more likely a code.
	isCode := allDigits(to) && len(to) >= 4 && (!strings.HasSuffix(to, "0") || !strings.HasSuffix(from, "0"))
	return from, to, !isCode && sizeOf(from) < sizeOf(to)
}

func isPadded(text string) bool { return len(text) > 1 && text[0] == '0' && isDigit(rune(text[1])) }

// sizeOf is valueOf for a quantity.
func sizeOf(text string) float64 {
	parts := fractionPattern.FindStringSubmatch(strings.TrimSpace(slashedFractions.Replace(text)))
	if parts == nil || english().Fractions[parts[2]] == "" {
		return valueOf(text)
	}
	return valueOf("0"+parts[1]) + valueOf(parts[2][:1])/valueOf(parts[2][2:])
}

// date words a date, or two with a dash between. Months stay numbers, since the calendar is not known:
// in Nepal the fifth is not May.
func (p place) date(text string) (string, bool) {
	if parts := dayMonthPattern.FindStringSubmatch(text); parts != nil && p.follows(dateCue) {
		return unpadded(parts[1]) + pause + unpadded(parts[2]), true
	}
	if first, last, two := strings.Cut(text, "-"); two && datePattern.MatchString(first) {
		from, isFrom := p.date(first)
		to, isTo := p.date(last)
		return p.fromTo(from, to), isFrom && isTo
	}
	parts := datePattern.FindStringSubmatch(text)
	if parts == nil || parts[2] != parts[4] {
		return "", false
	}
	first, month, last := parts[1], parts[3], parts[5]
	yearFirst := len(first) >= 3 && isDay(last, month) // Nepal writes 2081 as 081 too
	yearLast := len(last) >= 2 && (isDay(first, month) || len(last) == 4 && isDay(month, first))
	return p.numeral(unpadded(first)) + pause + p.numeral(unpadded(month)) + pause + p.numeral(unpadded(last)), yearFirst || yearLast
}

func isDay(day, month string) bool {
	const longestMonth, months = 32, 12 // in the Nepali calendar
	return valueOf(day) >= 1 && valueOf(day) <= longestMonth && valueOf(month) >= 1 && valueOf(month) <= months
}

// times words a time of day, or two with a dash between, with any word for "o'clock" that follows.
func (p place) times(text, after string) (string, int) {
	clockWord, meridiem := p.cueAt(clockCue, after), meridiemPattern.MatchString(after)
	words, ends := p.book().Words, strings.Split(text, "-")
	length, found := len(text), false
	for i, end := range ends {
		end = strings.TrimSpace(end)
		parts := timePattern.FindStringSubmatch(end)
		if parts == nil && len(end) <= 2 && allDigits(end) {
			continue // the bare hour of 9-10:30
		}
		if parts == nil || len(ends) > 2 || p.marks || parts[2] == "." && clockWord == 0 && !meridiem {
			return "", 0
		}
		isLast, phrase := i == len(ends)-1, words.Time
		switch minute := parts[3]; {
		case minute == "00" && (!isLast || clockWord > 0 || meridiem):
			phrase = "{hour}"
		case minute == "00":
			phrase = words.Hour
		case minute[0] == '0':
			phrase = cmp.Or(words.EarlyTime, phrase)
		}
		if isLast && phrase != "{hour}" {
			length += clockWord
		}
		ends[i], found = fill(phrase, "{hour}", unpadded(parts[1]), "{minute}", unpadded(parts[3])), true
	}
	switch {
	case !found:
		return "", 0
	case len(ends) == 2:
		return p.fromTo(ends[0], ends[1]), length
	}
	return ends[0], length
}

// telephone says a telephone number digit by digit, in the groups in which it is written.
func (p place) telephone() (string, int) {
	figure := figurePattern.FindString(p.rest)
	text := phonePattern.FindString(p.rest)
	if text == "" && hyphenated.MatchString(figure) && len(figure)-strings.Count(figure, "-") >= phoneDigits {
		text = figure
	}
	if roundPair.MatchString(text) {
		text = ""
	}
	if text == "" && figure != "" && p.follows(telephoneCue) {
		text = digitGroups.FindString(p.rest)
	}
	if len(text) < max(len(figure), shortestPhone) {
		return "", 0
	}
	p.DigitByDigit = true
	if national, ok := strings.CutPrefix(text, "+"); ok {
		return p.book().Names["+"] + " " + p.numeral(national), len(text)
	}
	return p.numeral(text), len(text)
}

// ordinal words 1st and its like. Only the English voice knows them as they are written.
func (p place) ordinal() (string, int) {
	parts := ordinalPattern.FindStringSubmatch(p.rest)
	if parts == nil {
		return "", 0
	}
	if p.book() == english() {
		return parts[0], len(parts[0])
	}
	if names, number := english().Words.Ordinals, int(valueOf(parts[1])); number <= len(names) {
		return names[number-1], len(parts[0])
	}
	return parts[1], len(parts[0])
}
