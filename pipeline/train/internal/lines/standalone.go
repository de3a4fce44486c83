package lines

import (
	"slices"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
)

// standalone writes what is no syllable: a digit, a mark of punctuation, a sign or a letter of English.
func (h *hand) standalone(symbol string) form {
	var strokes synth.Strokes
	switch r, _ := utf8.DecodeRuneInString(symbol); {
	case orthography.IsLatin(r), strings.ContainsRune("&@*#", r):
		return h.latinLetter(symbol)
	case strings.ContainsRune(orthography.Fractions, r):
		strokes = h.fraction(r)
	case orthography.IsPunctuation(r), r == '₹':
		drop := h.slip(0.1)
		strokes = synth.Pick(h.rng, punctuation[symbol]).strokes().Vary(h.rng, 0.7).Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y + drop} })
	case orthography.IsDigit(r):
		ways, narrow := synth.Pick(h.rng, h.western)[(r-'0')%10], h.between(0.75, 1.1)
		if r > '9' {
			ways = h.native[r-'०']
			if h.script == language.Devanagari {
				narrow *= 0.8 // its collections are stretched square
			}
		}
		height := h.between(0.9, 1.3)
		if r == '0' || r == '०' {
			height *= h.between(0.55, 1)
		}
		strokes = synth.Pick(h.rng, ways).Vary(h.rng, h.looseness).Place(0, (1-height)*h.between(0.4, 1), height)
		strokes = strokes.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X * narrow, Y: p.Y} })
	default:
		return h.printedForm(symbol)
	}
	box := strokes.Box()
	return form{strokes: strokes, width: box.Max.X}.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X - box.Min.X, Y: p.Y} })
}

// fraction writes one of orthography.Fractions, stacked or aslant.
func (h *hand) fraction(symbol rune) synth.Strokes {
	digits := map[rune][2]int{'½': {1, 2}, '¼': {1, 4}, '¾': {3, 4}}[symbol]
	above, below := synth.Pick(h.rng, h.western[0][digits[0]]), synth.Pick(h.rng, h.western[0][digits[1]])
	if h.chance(0.4) {
		return slices.Concat(above.Place(0.1, -0.3, 0.65), synth.Strokes{synth.Curve(-0.1, 0.5, 0.65, 0.48)}, below.Place(0, 0.65, 0.6))
	}
	return slices.Concat(above.Place(0, -0.1, 0.55), synth.Strokes{synth.Curve(0.8, -0.05, 0.15, 1.1)}, below.Place(0.6, 0.55, 0.5))
}
