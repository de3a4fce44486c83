package marks

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/language"
)

// Two values of a cell are not numbers.
const (
	Struck    = "x" // a dash, slash or cross for "not attempted"
	Illegible = "?"
)

const longestValue = 64 // bytes as typed

var (
	typedStrikes = strings.Fields(`x X × - – — / \`)

	plainMark = regexp.MustCompile(`^\d{1,3}(\.\d{1,2})?$`)
	typedHalf = regexp.MustCompile(`^(\d*) ?½$|^(?:(\d+) )?1[/⁄]2$`)
)

// Points returns what a cell's value is worth: 0 if it is blank or struck out, and the sum if it
// holds several marks. It reports false if the value is none of these.
func Points(value string) (float64, bool) {
	hundredths, ok := hundredthsOf(value)
	return float64(hundredths) / 100, ok
}

// hundredthsOf counts in whole numbers so that sums are exact.
func hundredthsOf(value string) (int, bool) {
	if value == "" {
		return 0, true
	}
	sum := 0
	for part := range strings.SplitSeq(value, "+") {
		if part == Struck {
			continue
		}
		if !plainMark.MatchString(part) {
			return 0, false
		}
		whole, fraction, _ := strings.Cut(part, ".")
		hundredths, _ := strconv.Atoi(whole + (fraction + "00")[:2])
		sum += hundredths
	}
	return sum, true
}

func decimal(hundredths int) string { return strconv.FormatFloat(float64(hundredths)/100, 'f', -1, 64) }

// written is false for a cell that gives no mark, not even 0.
func written(value string) bool { return strings.Trim(value, Struck+"+") != "" }

// CleanValue turns a mark as a person types it, such as "૨½", "2 1/2", "02.50", "-" or "3 + 1",
// into a cell's value. What could be taken two ways, such as "2,5" or "21/2", is refused.
func CleanValue(typed string) (string, error) {
	if len(typed) > longestValue {
		return "", fmt.Errorf("a mark is at most %d characters long", longestValue)
	}
	text := strings.Join(strings.Fields(language.WesternDigits(typed)), " ")
	if text == "" {
		return "", nil
	}
	parts := strings.Split(text, "+")
	for i, part := range parts {
		part = strings.TrimSpace(part)
		if slices.Contains(typedStrikes, part) {
			parts[i] = Struck
			continue
		}
		if half := typedHalf.FindStringSubmatch(part); half != nil {
			part = half[1] + half[2] + ".5"
		}
		if strings.HasPrefix(part, ".") {
			part = "0" + part
		}
		hundredths, ok := hundredthsOf(part)
		if !ok || part == "" {
			return "", fmt.Errorf("%q is not a mark: type a number such as 7 or 2.5, 3+1 for several, or x for not attempted", typed)
		}
		parts[i] = decimal(hundredths)
	}
	return strings.Join(parts, "+"), nil
}
