package cells

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// writing is strokes, in which a digit is one unit high, and the symbols that they stand for.
type writing struct {
	strokes synth.Strokes
	symbols string
}

// then writes next on the right, after a gap, with its top at y.
func (w writing) then(next writing, gap, y, height float64) writing {
	x := 0.0
	if len(w.strokes) > 0 {
		x = w.strokes.Box().Max.X + gap
	}
	return writing{slices.Concat(w.strokes, next.strokes.Place(x, y, height)), w.symbols + next.symbols}
}

// hand writes marks with the habits of one examiner.
type hand struct {
	*Maker
	rng          *rand.Rand
	narrow, pace float64 // a digit's width beside its model's; the gap between digits
}

func (m *Maker) newHand(rng *rand.Rand) hand {
	h := hand{m, rng, synth.Between(rng, 0.7, 1.1), synth.Between(rng, -0.02, 0.3)}
	if m.Script == language.Devanagari {
		h.narrow *= 0.8 // its collections are stretched square
	}
	return h
}

func (h hand) between(low, high float64) float64 { return synth.Between(h.rng, low, high) }

func (h hand) chance(probability float64) bool { return synth.Chance(h.rng, probability) }

func (h hand) digit(value byte) writing {
	strokes := synth.Pick(h.rng, h.numerals[value-'0']).Place(0, 0, 1)
	if value != '1' && value != '0' && h.chance(0.12) {
		strokes = strokes.Curl(h.rng).Place(0, 0, 1)
	}
	box := strokes.Box()
	box.Max.X = min(box.Max.X*h.narrow, 1.1)
	strokes = strokes.Fit(box)
	if value == '5' && h.Script == language.Western && h.chance(0.12) {
		// A fast 5 is a stem and a bowl, perhaps with a hook at its foot, and then a bar.
		x := box.Max.X
		body := synth.Curve(0.15*x, 0.05, 0.1*x, 0.45, 0.6*x, 0.35, 0.8*x, 0.58, 0.4*x, 0.8, h.between(0, 0.6)*x, h.between(0.75, 1.1))
		strokes = synth.Strokes{body, synth.Curve(0.1*x, 0.12, h.between(0.8, 1.2)*x, -0.03)}
	}
	if value == '3' && h.Script == language.Western && h.chance(0.15) {
		// A fast 3 turns back at its foot, and ends like a ʒ with a hook.
		x := box.Max.X
		strokes = synth.Strokes{synth.Curve(0, 0.1, 0.6*x, 0, 0.8*x, 0.12, 0.35*x, 0.38), synth.Curve(0.35*x, 0.38, 0.85*x, 0.45, 0.7*x, 0.68, 0.2*x, 0.75, 0.15*x, 0.68, 0.45*x, 0.8, h.between(0.4, 0.9)*x, 1)}
	}
	return writing{strokes, string(value)}
}

func (h hand) digits(text string) (w writing) {
	for i := range len(text) {
		digit, gap, height := h.digit(text[i]), h.pace+h.between(-0.08, 0.1), h.between(0.85, 1.15)
		if digit.strokes.Box().Size().X < 0.3 || (i > 0 && text[i-1] == '1') {
			gap = max(gap, 0.05) + 0.12
		}
		if text[i] == '0' {
			height *= h.between(0.65, 1)
		}
		w = w.then(digit, gap, (1-height)*h.between(0.2, 0.9)+h.between(-0.08, 0.08), height)
	}
	return w
}

// number returns a mark of up to most whole digits, perhaps with a half.
func (h hand) number(most int) writing {
	text := strconv.Itoa(h.rng.IntN(10))
	switch choice := h.rng.Float64(); {
	case choice < 0.07:
		return h.withHalf(writing{})
	case choice < 0.33 && len(h.traced) > 0:
		lifted := synth.Pick(h.rng, h.traced)
		if most > 1 && lifted.symbols != "h" && h.chance(0.4) {
			tens := h.digits(text)
			// Two digits by one examiner, as most totals are.
			if other := synth.Pick(h.rng, h.traced); len(other.symbols) == 1 && other.symbols != "h" {
				tens = writing{}.then(other, 0, 0, 1)
			}
			return tens.then(lifted, h.pace+0.05, 0, 1+0.2*float64(len(lifted.symbols)-1))
		}
		return writing{}.then(lifted, 0, 0, 1+0.35*float64(strings.Count(lifted.symbols, "h")))
	case choice > 0.965 && most > 2:
		text = synth.Pick(h.rng, []string{"10" + text, "1" + strconv.Itoa(10+h.rng.IntN(90)), strconv.Itoa(1000 + h.rng.IntN(1000))[1:]})
	case choice > 0.58 && most > 1:
		text = strconv.Itoa(h.rng.IntN(synth.Pick(h.rng, []int{5, 10, 10}))) + text
	}
	if len(text) < 3 && h.chance(0.36/float64(len(text))) {
		return h.withHalf(h.digits(text))
	}
	return h.digits(text)
}

func (h hand) withHalf(whole writing) writing {
	if h.chance(0.22) {
		if whole.symbols == "" && h.chance(0.7) {
			whole = h.digits("0")
		}
		w := whole.then(h.point(), h.between(0.1, 0.3), h.between(0.45, 0.95), 0.05).then(h.digit('5'), h.between(0.1, 0.3), 0, 1)
		return writing{w.strokes, whole.symbols + "h"}
	}
	var half synth.Strokes
	switch choice := h.rng.Float64(); {
	case choice < 0.3 && len(h.halves) > 0:
		half = synth.Pick(h.rng, h.halves)
	case choice < 0.6 && h.Script == language.Western:
		half = h.cursiveHalf()
	default:
		half = h.fraction("1", "2")
	}
	height := h.between(0.8, 1.5)
	return whole.then(writing{half, "h"}, h.between(-0.05, 0.3), (1-height)*h.between(0.3, 0.9), height)
}

func (h hand) point() writing {
	return writing{strokes: synth.Strokes{synth.Curve(0, 0, h.between(0, 1), 1)}}
}

// fraction writes one number over another, with a slash or a bar.
func (h hand) fraction(above, below string) synth.Strokes {
	top, bottom := h.digits(above).strokes, h.digits(below).strokes
	if above == "1" && h.Script == language.Western && h.chance(0.75) {
		top = synth.Strokes{synth.Curve(h.between(-0.4, 0.2), 0, 0, 1)}
	}
	top = top.Place(0, 0, h.between(0.75, 1.1))
	width := top.Box().Size().X
	if h.chance(0.25) {
		bottom = bottom.Place((width-bottom.Box().Size().X)/2, h.between(1.45, 1.7), 1)
		box := slices.Concat(top, bottom).Box()
		return slices.Concat(top, bottom, synth.Strokes{synth.Curve(box.Min.X-h.between(0, 0.4), 1.28, box.Max.X+h.between(0, 0.4), h.between(1.1, 1.35))})
	}
	drop, lean, x := h.between(0.2, 1.1), h.between(0.15, 0.6), width+h.between(0.05, 0.4)
	slash := synth.Curve(x+lean*1.2, h.between(-0.25, 0.15), x-lean*drop, 1+drop+h.between(-0.1, 0.3))
	return slices.Concat(top, synth.Strokes{slash}, bottom.Place(x+lean*(0.9-drop)+h.between(0.05, 0.4), drop, h.between(0.75, 1.1)))
}

// cursiveHalf is ½ without lifting the pen: the 1 runs into the slash, and that into the 2.
func (h hand) cursiveHalf() synth.Strokes {
	two := synth.Curve(0.15, 0.62, 0.42, 0.52, 0.46, 0.66, 0.3, 0.98, 0.55, 0.95, h.between(0.7, 1.1), h.between(0.8, 1))
	return synth.Pick(h.rng, []synth.Strokes{
		{synth.Curve(0.5, 0, 0.1, 0.5, 0.15, 0.62), two},
		{synth.Curve(0.5, 0, 0.1, 0.5, 0.15, 0.62), two},
		{synth.Curve(0, 0.1, 0.1, 0.45, 0.25, 0.35), synth.Curve(0.55, 0, 0.25, 0.4, 0, 0.85), two},
		{synth.Curve(h.between(-0.3, 0.05), 0.05, 0.22, 0.55), synth.Curve(0.55, 0, 0.22, 0.55, h.between(0.05, 0.22), h.between(0.6, 1)), shifted(synth.Strokes{two}, h.between(0.1, 0.3), h.between(-0.15, 0))[0]},
		{synth.Curve(0, 0.05, 0.02, 0.35, 0.2, 0.3, 0.45, 0), synth.Curve(0.45, 0, 0.05, 0.75, 0.15, 0.62), two},
	}).Vary(h.rng, 1)
}

// single is one mark, with the things that examiners add and that change nothing.
func (h hand) single() writing {
	w := h.number(3)
	switch choice := h.rng.Float64(); {
	case choice < 0.03:
		// "18/25" is worth 18.
		score := strconv.Itoa(h.rng.IntN(60))
		return writing{h.fraction(score, strconv.Itoa(10+5*h.rng.IntN(12))).Place(0, 0, 1.6), score}
	case choice < 0.2:
		return w.then(h.point(), h.between(0.1, 0.5), h.between(0.4, 1.05), 0.05)
	}
	return w
}

// partLetter is "a)" to "e)".
func (h hand) partLetter() writing {
	bowl := synth.Curve(0.5, 0.45, 0.2, 0.42, 0, 0.75, 0.15, 1, 0.5, 0.85)
	letter := synth.Pick(h.rng, []synth.Strokes{
		{bowl, synth.Curve(0.5, 0.42, 0.5, 0.85, 0.6, 1)},
		{synth.Curve(0.05, 0, 0, 1), synth.Curve(0, 0.65, 0.3, 0.45, 0.48, 0.7, 0.3, 1, 0, 0.95)},
		{bowl},
		{bowl, synth.Curve(0.55, 0, 0.5, 1)},
		{synth.Curve(0.05, 0.72, 0.45, 0.58, 0.3, 0.4, 0, 0.7, 0.15, 1, 0.5, 0.9)},
	})
	x := h.between(0.6, 0.8)
	bracket := synth.Curve(x+0.1, -0.1, x+0.25, 0.5, x-h.between(0, 0.8), h.between(1.1, 1.8))
	return writing{strokes: append(slices.Clone(letter), bracket)}
}

// part is the mark for one part of a question, perhaps after its letter.
func (h hand) part(lettered bool) writing {
	if lettered {
		return h.partLetter().then(h.number(1), h.between(0, 0.3), 0, 1)
	}
	return h.number(1)
}

// several is two or three marks, one under another or in a row.
func (h hand) several(lettered bool) writing {
	w := h.part(lettered)
	if lettered || h.chance(0.65) {
		next := h.part(lettered)
		below := next.strokes.Place(h.between(-0.25, 0.25), w.strokes.Box().Max.Y+h.between(0.1, 0.5), next.strokes.Box().Size().Y)
		return writing{slices.Concat(w.strokes, below), w.symbols + "+" + next.symbols}
	}
	comma := h.chance(0.3)
	for range 1 + h.rng.IntN(5)/4 {
		if comma {
			w = w.then(writing{synth.Strokes{synth.Curve(0.4, 0, 0.3, 0.5, 0, 1)}, "+"}, 0.15, 0.8, 0.45)
		} else {
			w = w.then(writing{synth.Strokes{synth.Curve(0, 0.5, 1, 0.5), synth.Curve(0.5, 0, 0.5, 1)}, "+"}, 0.15, 0.22, 0.55)
		}
		w = w.then(h.part(false), 0.15, 0, 1)
	}
	return w
}

// illegible is a mark written over or struck out, a scribble, or a fraction that is not a half.
func (h hand) illegible() writing {
	w := h.number(2)
	box := w.strokes.Box()
	var over synth.Strokes
	switch choice := h.rng.Float64(); {
	case choice < 0.25:
		other := h.number(2)
		for other.symbols == w.symbols {
			other = h.number(2)
		}
		over = other.strokes.Fit(box)
		over = slices.Concat(over, over.Vary(h.rng, 0.8))
	case choice < 0.55:
		over = synth.Scribble(h.rng).Fit(box)
	case choice < 0.72:
		for range 2 + h.rng.IntN(2) {
			over = append(over, synth.Curve(box.Min.X-0.25, h.between(0.4, 1.1), box.Max.X+0.25, h.between(-0.1, 0.6)))
		}
		if h.chance(0.5) {
			over = slices.Concat(over, h.number(2).strokes.Place(box.Max.X+h.between(-0.3, 0.3), h.between(-1.2, -0.3), 1))
		}
	case choice < 0.82:
		w.strokes = synth.Scribble(h.rng).Place(0, 0, 1)
	case choice < 0.91:
		w = h.digits(strconv.Itoa(h.rng.IntN(10))).then(writing{strokes: h.fraction(synth.Pick(h.rng, []string{"1", "3"}), "4")}, 0.15, -0.1, 1.3)
	default:
		w = h.digits(strconv.Itoa(h.rng.IntN(10))).then(h.point(), 0.2, 0.9, 0.05).then(h.digits(synth.Pick(h.rng, []string{"25", "75"})), 0.2, 0, 1)
	}
	return writing{slices.Concat(w.strokes, over), "?"}
}
