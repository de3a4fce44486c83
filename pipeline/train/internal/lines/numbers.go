package lines

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
)

// randomNumber returns a count, an amount, a date, a time or a telephone number.
func randomNumber(rng *rand.Rand, western bool) string {
	digits := func(count int) string { return strconv.FormatUint(1e19+rng.Uint64N(1e18), 10)[20-count:] }
	number := digits(synth.Pick(rng, []int{1, 1, 2, 2, 3, 4}))
	switch choice := rng.Float64(); {
	case choice < 0.14:
		number = digits(5 + rng.IntN(6))
	case choice < 0.22:
		number = fmt.Sprintf("%[1]s%[4]s%[2]s%[4]s%[3]s", digits(2), digits(1+rng.IntN(2)), digits(2+2*rng.IntN(2)), synth.Pick(rng, []string{"/", "/", "-", "."}))
	case choice < 0.3:
		number = digits(1+rng.IntN(2)) + ":" + digits(2)
	case choice < 0.42:
		number += synth.Pick(rng, []string{".", ".", ",", "/", "-", "+", "="}) + digits(1+rng.IntN(3))
	case choice < 0.49:
		number += synth.Pick(rng, []string{"%", "/-", ")", "."})
	case choice < 0.54:
		number += synth.Pick(rng, []string{"0", "00", "000", ",000"})
	case choice < 0.58:
		number = digits(rng.IntN(2)) + string(synth.Pick(rng, []rune("½½"+orthography.Fractions)))
	}
	if synth.Chance(rng, 0.14) {
		number = synth.Pick(rng, []string{"₹", "₹", "₹ "}) + number
	}
	if western {
		return number
	}
	return strings.Map(func(r rune) rune {
		if orthography.IsDigit(r) {
			return r - '0' + '०'
		}
		return r
	}, number)
}
