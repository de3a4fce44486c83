package lines

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/words"
)

// randomWords returns the symbols of a few words. Many belong to no language, so that the network
// learns to read letters and leaves guessing to the search.
func (m *Maker) randomWords(vocabulary *words.Vocabulary, rng *rand.Rand, byHand bool) []string {
	text := make([]string, 1+rng.IntN(3))
	apart := synth.Chance(rng, 0.04)
	for i := range text {
		switch choice := rng.Float64(); {
		case apart:
			text[i] = randomSyllable(rng, m.Script)
		case choice < 0.012 && byHand:
			text[i] = string(orthography.Unreadable)
		case choice < 0.115:
			text[i] = randomNumber(rng)
		case choice < 0.24:
			text[i] = randomWord(rng, m.Script)
		default:
			text[i] = vocabulary.Draw(rng)
		}
		if synth.Chance(rng, 0.17) {
			text[i] = punctuated(text[i], vocabulary.Draw(rng), m.Script, rng)
		}
	}
	return strings.Fields(strings.Join(text, " "))
}

func punctuated(word, other string, script *language.Script, rng *rand.Rand) string {
	stop := "।"
	if script == language.Gujarati {
		stop = "."
	}
	pattern := synth.Pick(rng, []string{
		"@,", "@,", "@,", "@,", "@ ,", "@" + stop, "@" + stop, "@" + stop, "@ " + stop, "@ " + stop, "@.", "@।", "@ ।।", "@?", "@ ?", "@!", "@:", "@ :", "@;", "@-#", "@-#",
		"@ - #", "@-", "(@)", "(@", "@)", `"@"`, `"@`, `@"`, "'@'", "@/#", "@ =", "@ +", "ॐ @", "@:-",
	})
	return strings.NewReplacer("@", word, "#", other).Replace(pattern)
}

func randomNumber(rng *rand.Rand) string {
	digits := func(count int) string { return strconv.FormatUint(1e19+rng.Uint64N(1e18), 10)[20-count:] }
	number := digits(1 + rng.IntN(4))
	switch choice := rng.Float64(); {
	case choice < 0.1:
		number = digits(5 + rng.IntN(6))
	case choice < 0.2:
		number = fmt.Sprintf("%[1]s%[4]s%[2]s%[4]s%[3]s", digits(2), digits(1+rng.IntN(2)), digits(2), synth.Pick(rng, []string{"/", "-", "."}))
	case choice < 0.35:
		number += synth.Pick(rng, []string{".", ",", ":", "+", "="}) + digits(2)
	case choice < 0.45:
		number += synth.Pick(rng, []string{"%", "/-", ")", "."})
	}
	if synth.Chance(rng, 0.3) {
		return number
	}
	return strings.Map(func(r rune) rune {
		if orthography.IsDigit(r) {
			return r - '0' + '०'
		}
		return r
	}, number)
}

func randomWord(rng *rand.Rand, script *language.Script) (symbols string) {
	for range 2 + rng.IntN(3) {
		symbols += randomSyllable(rng, script)
	}
	return symbols
}

func randomSyllable(rng *rand.Rand, script *language.Script) string {
	pick := func(symbols string) string { return string(synth.Pick(rng, []rune(symbols))) }
	for {
		s := orthography.Syllable{Body: pick(orthography.Consonants), Reph: synth.Chance(rng, 0.05)}
		switch choice := rng.Float64(); {
		case choice < 0.12:
			s.Body = pick("अअ" + orthography.Vowels)
		case choice < 0.22:
			s.Body = pick("कखगघचजणतथधनपबभमलवशषस") + "्" + pick("कटतथदधनपमयययरररलवस")
		case choice < 0.27:
			s.Body = synth.Pick(rng, strings.Fields("क्ष त्र ज्ञ श्र द्ध द्य द्व त्त ट्ट ट्र ह्र ह्म ङ्ग ञ्च च्छ"))
		case choice < 0.3 && script == language.Devanagari:
			s.Body = pick("कखगजजडडढढफफ") + "़"
		}
		if synth.Chance(rng, 0.7) {
			s.Signs = synth.Pick(rng, strings.Fields("ा ि ी ु ू ृ े ै ाे ाै ा ि ी ु ू े ै ाे ाै ाॅ ॅ"))
		}
		if synth.Chance(rng, 0.14) {
			s.Final = pick("ंंंंँँः")
		}
		if symbols := s.Symbols(); orthography.WellFormed(symbols, script) {
			return symbols
		}
	}
}
