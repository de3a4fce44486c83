package language

import "strings"

// WesternDigits replaces Gujarati, Devanagari and full-width digits with 0 to 9.
func WesternDigits(text string) string {
	return strings.Map(func(r rune) rune {
		for _, zero := range []rune{'૦', '०', '０'} {
			if r >= zero && r <= zero+9 {
				return '0' + r - zero
			}
		}
		return r
	}, text)
}
