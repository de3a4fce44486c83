package corpus

import (
	"image"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// Glyphs that pass for one of another script or kind, and so lend it their many writers.
var (
	headlessAsGujarati = map[string]string{
		"ग": "ગ", "घ": "ઘ", "ट": "ટ", "ठ": "ઠ", "ड": "ડ", "ढ": "ઢ", "त": "ત", "न": "ન",
		"प": "પ", "म": "મ", "य": "ય", "व": "વ", "ष": "ષ", "त्र": "ત્ર", "ज्ञ": "જ્ઞ",
	}
	asGujarati = map[string]string{
		"०": "૦", "२": "૨", "४": "૪", "७": "૭", "૨": "ર", "૫": "પ", "0": "૦", "3": "૩",
	}
	// Some Gujarati hands write these as Nepal does.
	alsoGujarati = map[string]string{"६": "૬", "८": "૮"}
	// India's ५ and ८ are written as Gujarat's are, not as Nepal's.
	asDevanagari = map[string]string{"૦": "०", "૨": "२", "૩": "३", "૪": "४", "૫": "५", "૭": "७", "૮": "८"}
)

func trainingRecipes(s *stock) []recipe {
	gu, deva, west := language.Gujarati, language.Devanagari, language.Western
	guDigits := s.real("gu-digits-goel", "gu-digits-mistry", "gu-digits-jesalpura")
	guWritten := s.real("gu-letters-borad", "gu-letters-desai", "gu-syllables-patel")
	guLetters, guSigned := only(guWritten, gu.IsLetter), only(guWritten, isKind(gu, language.Signed))
	guStripped := stripSigns(guSigned)
	guBare := slices.Concat(guLetters, guStripped)
	nhcd, dhcd, mnist := s.real("ne-nhcd"), s.real("ne-dhcd"), s.real("en-digits-mnist")
	lenders := slices.Concat(nhcd, dhcd, s.real("gu-digits-goel"), mnist[:len(mnist)/10])
	return []recipe{
		{"gu-digits-goel", gu, 4, 15000, rewritten(s.real("gu-digits-goel"))},
		{"gu-digits-mistry", gu, 2, 14000, rewritten(s.real("gu-digits-mistry"))},
		{"gu-digits-jesalpura", gu, 0.7, 3000, rewritten(s.real("gu-digits-jesalpura"))},
		{"gu real letters", gu, 10, 40000, rewritten(guLetters)},
		{"gu real syllables", gu, 6, 24000, rewritten(guSigned)},
		{"gu syllables less their signs", gu, 5, 20000, rewritten(guStripped)},
		{"gu letters with signs added", gu, 4, 24000, withSigns(only(guBare, gu.IsConsonant))},
		{"gu vowels built on અ", gu, 1.2, 6000, vowelsOnA(guLetters, s.fonts[gu])},
		{"gu font letters", gu, 11, 60000, fromFonts(s.fonts[gu], isKind(gu, language.Digit|language.Letter))},
		{"gu font syllables", gu, 3, 20000, fromFonts(s.fonts[gu], isKind(gu, language.Signed))},
		{"gu headless Devanagari", gu, 2, 10000, headless(relabel(slices.Concat(nhcd, dhcd), headlessAsGujarati))},
		{"gu borrowed", gu, 1, 5000, rewritten(relabel(lenders, asGujarati))},
		{"gu mannered digits", gu, 3, 9000, mannered(shuffled(slices.Concat(s.real("gu-digits-goel"), guDigits[:len(guDigits)/8], relabel(nhcd, alsoGujarati))))},
		{"gu mannered letters", gu, 3, 8000, mannered(guBare)},
		{"gu junk", gu, 2.5, 14000, junk(gu, slices.Concat(guDigits[:len(guDigits)/10], guBare))},
		{"gu wrong cuts", gu, 1.2, 7000, wrongCuts(slices.Concat(guDigits[:len(guDigits)/7], guLetters))},

		{"ne-nhcd", deva, 10, 34000, rewritten(nhcd)},
		{"ne-dhcd", deva, 18, 90000, rewritten(dhcd)},
		{"ne fonts", deva, 2.2, 14000, fromFonts(s.fonts[deva], deva.IsLetter)},
		{"ne font digits", deva, 1.5, 8000, fromFonts(s.fonts[deva], deva.IsDigit)},
		{"ne headless", deva, 0.5, 3000, headless(only(nhcd, keepsShapeWithoutHeadline))},
		{"ne borrowed", deva, 0.8, 4000, rewritten(relabel(lenders, asDevanagari))},
		{"ne mannered digits", deva, 1.5, 6000, mannered(shuffled(only(slices.Concat(nhcd, dhcd[:len(dhcd)/6]), deva.IsDigit)))},
		{"ne mannered letters", deva, 3, 9000, mannered(only(nhcd, deva.IsLetter))},
		{"ne junk", deva, 1.5, 9000, junk(deva, nhcd)},
		{"ne wrong cuts", deva, 0.8, 5000, wrongCuts(nhcd)},

		{"en-digits-mnist", west, 11, 64000, rewritten(mnist)},
		{"en-digits-pen", west, 2, 12000, rewritten(s.real("en-digits-pen"))},
		{"en fonts", west, 0.2, 1500, fromFonts(s.fonts[west], west.IsDigit)},
		{"en junk", west, 0.8, 5000, junk(west, slices.Concat(mnist[:len(mnist)/8], s.real("en-digits-pen")))},
		{"en wrong cuts", west, 0.4, 3000, wrongCuts(s.real("en-digits-pen"))},
	}
}

func validationRecipes(s *stock) []recipe {
	var recipes []recipe
	held := map[*language.Script][]specimen{}
	for _, c := range collections {
		specimens := s.held[c.name]
		recipes = append(recipes, recipe{c.name, c.script, 1, len(specimens), rewritten(specimens)})
		held[c.script] = append(held[c.script], specimens...)
	}
	for _, script := range language.Scripts {
		recipes = append(recipes, recipe{script.Name + " junk", script, 1, 200, junk(script, held[script])})
	}
	return recipes
}

func (s *stock) real(names ...string) []specimen {
	var all []specimen
	for _, name := range names {
		all = append(all, s.train[name]...)
	}
	return shuffled(all)
}

func shuffled(all []specimen) []specimen {
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

func isKind(script *language.Script, kinds language.Kind) func(string) bool {
	return func(text string) bool { return script.KindOf(text)&kinds != 0 }
}

func only(all []specimen, wanted func(text string) bool) []specimen {
	return slices.DeleteFunc(slices.Clone(all), func(s specimen) bool { return !wanted(s.text) })
}

func relabel(all []specimen, labels map[string]string) []specimen {
	var out []specimen
	for _, s := range all {
		if text, ok := labels[s.text]; ok {
			out = append(out, specimen{s.picture, text})
		}
	}
	return shuffled(out)
}

// rewritten gives each specimen once as it is, and after that in other hands and pens.
func rewritten(specimens []specimen) maker {
	return func(i int, rng *rand.Rand) (*image.Gray, string) {
		s := specimens[i%len(specimens)]
		if i < len(specimens) {
			return s.picture, s.text
		}
		if rng.IntN(4) == 0 {
			return rephotograph(s.picture, rng), s.text
		}
		return photograph(Trace(s.picture).Vary(rng, synth.Between(rng, 0.4, 1)), rng), s.text
	}
}

// mannered rewrites specimens in hands that the collections lack: angular, curling, or steeply slanted.
func mannered(specimens []specimen) maker {
	return func(i int, rng *rand.Rand) (*image.Gray, string) {
		s := specimens[i%len(specimens)]
		strokes := Trace(s.picture)
		switch rng.IntN(3) {
		case 0:
			strokes = strokes.Sharpen(synth.Between(rng, 0.04, 0.13)).Vary(rng, 0.8)
		case 1:
			strokes = strokes.Curl(rng).Vary(rng, 0.8)
		default:
			strokes = strokes.Vary(rng, 1.5)
		}
		return photograph(strokes, rng), s.text
	}
}

func fromFonts(all []printed, wanted func(text string) bool) maker {
	all = slices.DeleteFunc(slices.Clone(all), func(p printed) bool { return !wanted(p.text) })
	return func(_ int, rng *rand.Rand) (*image.Gray, string) {
		p := synth.Pick(rng, all)
		return photograph(byHand(p.strokes, rng), rng), p.text
	}
}

// byHand takes the print out of a font's strokes.
func byHand(strokes synth.Strokes, rng *rand.Rand) synth.Strokes {
	if rng.IntN(2) == 0 {
		strokes = WithoutFeet(strokes)
	}
	return strokes.Round(rng.IntN(4)*rng.IntN(5)).Vary(rng, synth.Between(rng, 0.6, 1.35))
}
