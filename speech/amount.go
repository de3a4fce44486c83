package speech

import (
	"regexp"
	"strings"
)

// rupeeSign is any short way to write "rupees", in any script.
const rupeeSign = `(?:₹|(?:ने\. ?)?र[ुू]|ર[ુૂ]|R[sS]|rs|NRs|INR|NPR)`

var (
	signBeforeNumber = regexp.MustCompile(`^(` + rupeeSign + `[.:]? ?(?:- ?)?)\x{FFFD}*[\d` + vulgarFractions + `]`)
	signAfterNumber  = regexp.MustCompile(`^( ?` + rupeeSign + `\.?)(?:$|[^\pL\pM])`)
	anySign          = regexp.MustCompile(`(?:^|[^\pL\pM])(` + rupeeSign + `)(?:$|[^\pL\pM])`)
	paiseAfterSign   = regexp.MustCompile(`^ ?\d\d? ?(?:पैस|પૈસ|pais)`)
	closingStroke    = regexp.MustCompile(`^ ?/ ?[-=—]`)
	paisePattern     = regexp.MustCompile(`^([\d,]+)\.(\d\d)$`)
)

// signsFollow reports whether a line's last rupee sign has no number after it. In "2 Rs. 40", the 2 is
// then a price too; otherwise it is a count.
func signsFollow(line string) bool {
	signs := anySign.FindAllStringSubmatchIndex(line, -1)
	return len(signs) > 0 && !signBeforeNumber.MatchString(line[signs[len(signs)-1][2]:])
}

// amount words a sum of money. However the rupees are written, they are said once, after the number.
func (p place) amount() (string, int) {
	all := p.rest
	sign := signBeforeNumber.FindStringSubmatch(all)
	if sign != nil {
		p.before, p.rest = "", all[len(sign[1]):]
	}
	text := p.figureText()
	if text == "" || p.marks {
		return "", 0
	}
	after := p.rest[len(text):]
	scale := after[:p.cueAt(scaleCue, after)]
	after = after[len(scale):]
	stroke := closingStroke.FindString(after)
	after = after[len(stroke):]
	unit := p.rupeesAt(after, sign != nil)
	if sign == nil && stroke == "" && unit == 0 {
		return "", 0
	}
	said := p.rupees(text, scale)
	if after = after[unit:]; strings.HasPrefix(after, "/") && isLetter(firstRune(after[1:])) {
		said, after = said+" "+p.book().Words.Per, after[1:]
	}
	return said, len(all) - len(after)
}

// rupeesAt returns the length of the word or sign for rupees that ends an amount, or 0.
func (p place) rupeesAt(text string, signed bool) int {
	if length := p.cueAt(rupeesCue, text); length > 0 {
		return length
	}
	sign := signAfterNumber.FindStringSubmatch(text)
	if sign == nil {
		return 0
	}
	startsNext := signBeforeNumber.MatchString(strings.TrimPrefix(text, " ")) && !paiseAfterSign.MatchString(text[len(sign[1]):])
	if startsNext && (signed || !p.signsFollow) {
		return 0
	}
	return len(sign[1])
}

// rupees words a figure as money. Scale is a word such as " lakh", or empty.
func (p place) rupees(text, scale string) string {
	words := p.book().Words
	if from, to, ok := rangeOf(text); ok {
		return p.fromTo(p.sum(from), p.sum(to)) + " " + scale + " " + words.Rupees
	}
	if parts := paisePattern.FindStringSubmatch(text); parts != nil && scale == "" {
		paise := p.numeral(unpadded(parts[2])) + " " + words.Paise
		switch {
		case parts[2] == "00":
			return p.rupees(parts[1], "")
		case parts[1] == "0":
			return paise
		}
		return p.rupees(parts[1], "") + " " + paise
	}
	if text == "1" && scale == "" {
		return text + " " + words.Rupee
	}
	return p.sum(text) + " " + scale + " " + words.Rupees
}

// sum says a whole number as one, however long it is.
func (p place) sum(text string) string {
	if whole, ok := p.whole(text); ok {
		return p.inLakhs(whole)
	}
	return p.quantity(text)
}
