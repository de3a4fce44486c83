package lines

import (
	"math/rand/v2"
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
	apart, western := synth.Chance(rng, 0.03), synth.Chance(rng, 0.5)
	englishShare := synth.Pick(rng, []float64{0, 0, 0, 0, 0, 0.4, 1, 1})
	if byHand && synth.Chance(rng, 0.88) {
		englishShare = 0
	}
	for i := range text {
		draw, stop := vocabulary.Draw, fullStop(m.Script)
		english := synth.Chance(rng, englishShare)
		if english {
			draw, stop = m.stock.english.randomWord, "."
		}
		switch choice := rng.Float64(); {
		case apart:
			text[i] = randomSyllable(rng, m.Script)
		case choice < 0.01 && byHand:
			text[i] = string(orthography.Unreadable)
		case choice < 0.16:
			if text[i] = randomNumber(rng, western || english); !english && synth.Chance(rng, 0.06) {
				text[i] += randomSyllable(rng, m.Script) // as in ૧૦મી
			}
		case choice < 0.27 && !english:
			text[i] = randomWord(rng, m.Script)
		case choice < 0.3 && !english && vocabulary.Lang == "ne":
			text[i] = randomSyllable(rng, m.Script) + "र्य" + synth.Pick(rng, []string{"ाे", "ाे", "ाै", "ा", "ायाे"}) // an eyelash ra
		default:
			text[i] = draw(rng)
		}
		if synth.Chance(rng, 0.17) {
			text[i] = punctuated(text[i], draw(rng), stop, rng)
		}
	}
	return strings.Fields(strings.Join(text, " "))
}

func fullStop(script *language.Script) string {
	if script == language.Gujarati {
		return "."
	}
	return "।"
}

func punctuated(word, other, stop string, rng *rand.Rand) string {
	pattern := synth.Pick(rng, []string{
		"@,", "@,", "@,", "@,", "@ ,", "@" + stop, "@" + stop, "@" + stop, "@ " + stop, "@ " + stop, "@.", "@" + stop, "@ " + stop + stop, "@?", "@ ?", "@!", "@:", "@ :", "@;", "@-#", "@-#",
		"@ - #", "@-", "(@)", "(@", "@)", `"@"`, `"@`, `@"`, "'@'", "@/#", "@ =", "@ +", "@:-",
	})
	if synth.Chance(rng, 0.015) {
		pattern = "ॐ @"
	}
	return strings.NewReplacer("@", word, "#", other).Replace(pattern)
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
