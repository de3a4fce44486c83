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

// examiner writes marks with the habits of one examiner.
type examiner struct {
	*Maker
	rng          *rand.Rand
	narrow, pace float64 // a digit's width beside its model's; the gap between digits
}

func (m *Maker) newExaminer(rng *rand.Rand) examiner {
	e := examiner{m, rng, synth.Between(rng, 0.7, 1.1), synth.Between(rng, -0.02, 0.3)}
	if m.Script == language.Devanagari {
		e.narrow *= 0.8 // its collections are stretched square
	}
	return e
}

func (e examiner) between(low, high float64) float64 { return synth.Between(e.rng, low, high) }

func (e examiner) chance(probability float64) bool { return synth.Chance(e.rng, probability) }

func (e examiner) digit(value byte) writing {
	strokes := synth.Pick(e.rng, e.numerals[value-'0']).Place(0, 0, 1)
	if value != '1' && value != '0' && e.chance(0.12) {
		strokes = strokes.Curl(e.rng).Place(0, 0, 1)
	}
	box := strokes.Box()
	box.Max.X = min(box.Max.X*e.narrow, 1.1)
	strokes = strokes.Fit(box)
	if value == '5' && e.Script == language.Western && e.chance(0.12) {
		// A fast 5 is a stem and a bowl, perhaps with a hook at its foot, and then a bar.
		x := box.Max.X
		body := synth.Curve(0.15*x, 0.05, 0.1*x, 0.45, 0.6*x, 0.35, 0.8*x, 0.58, 0.4*x, 0.8, e.between(0, 0.6)*x, e.between(0.75, 1.1))
		strokes = synth.Strokes{body, synth.Curve(0.1*x, 0.12, e.between(0.8, 1.2)*x, -0.03)}
	}
	if value == '3' && e.Script == language.Western && e.chance(0.15) {
		// A fast 3 turns back at its foot, and ends like a ʒ with a hook.
		x := box.Max.X
		strokes = synth.Strokes{synth.Curve(0, 0.1, 0.6*x, 0, 0.8*x, 0.12, 0.35*x, 0.38), synth.Curve(0.35*x, 0.38, 0.85*x, 0.45, 0.7*x, 0.68, 0.2*x, 0.75, 0.15*x, 0.68, 0.45*x, 0.8, e.between(0.4, 0.9)*x, 1)}
	}
	return writing{strokes, string(value)}
}

func (e examiner) digits(text string) (w writing) {
	for i := range len(text) {
		digit, gap, height := e.digit(text[i]), e.pace+e.between(-0.08, 0.1), e.between(0.85, 1.15)
		if digit.strokes.Box().Size().X < 0.3 || (i > 0 && text[i-1] == '1') {
			gap = max(gap, 0.05) + 0.12
		}
		if text[i] == '0' {
			height *= e.between(0.65, 1)
		}
		w = w.then(digit, gap, (1-height)*e.between(0.2, 0.9)+e.between(-0.08, 0.08), height)
	}
	return w
}

// number returns a mark of up to most whole digits, perhaps with a half.
func (e examiner) number(most int) writing {
	text := strconv.Itoa(e.rng.IntN(10))
	switch choice := e.rng.Float64(); {
	case choice < 0.07:
		return e.withHalf(writing{})
	case choice < 0.33 && len(e.traced) > 0:
		copied := synth.Pick(e.rng, e.traced)
		if most > 1 && copied.symbols != "h" && e.chance(0.4) {
			tens := e.digits(text)
			// Two digits by one examiner, as most totals are.
			if other := synth.Pick(e.rng, e.traced); len(other.symbols) == 1 && other.symbols != "h" {
				tens = writing{}.then(other, 0, 0, 1)
			}
			return tens.then(copied, e.pace+0.05, 0, 1+0.2*float64(len(copied.symbols)-1))
		}
		return writing{}.then(copied, 0, 0, 1+0.35*float64(strings.Count(copied.symbols, "h")))
	case choice > 0.965 && most > 2:
		text = synth.Pick(e.rng, []string{"10" + text, "1" + strconv.Itoa(10+e.rng.IntN(90)), strconv.Itoa(1000 + e.rng.IntN(1000))[1:]})
	case choice > 0.58 && most > 1:
		text = strconv.Itoa(e.rng.IntN(synth.Pick(e.rng, []int{5, 10, 10}))) + text
	}
	if len(text) < 3 && e.chance(0.36/float64(len(text))) {
		return e.withHalf(e.digits(text))
	}
	return e.digits(text)
}

func (e examiner) withHalf(whole writing) writing {
	if e.chance(0.22) {
		if whole.symbols == "" && e.chance(0.7) {
			whole = e.digits("0")
		}
		w := whole.then(e.point(), e.between(0.1, 0.3), e.between(0.45, 0.95), 0.05).then(e.digit('5'), e.between(0.1, 0.3), 0, 1)
		return writing{w.strokes, whole.symbols + "h"}
	}
	var half synth.Strokes
	switch choice := e.rng.Float64(); {
	case choice < 0.3 && len(e.halves) > 0:
		half = synth.Pick(e.rng, e.halves)
	case choice < 0.6 && e.Script == language.Western:
		half = e.cursiveHalf()
	default:
		half = e.fraction("1", "2")
	}
	height := e.between(0.8, 1.5)
	return whole.then(writing{half, "h"}, e.between(-0.05, 0.3), (1-height)*e.between(0.3, 0.9), height)
}

func (e examiner) point() writing {
	return writing{strokes: synth.Strokes{synth.Curve(0, 0, e.between(0, 1), 1)}}
}

// fraction writes one number over another, with a slash or a bar.
func (e examiner) fraction(above, below string) synth.Strokes {
	top, bottom := e.digits(above).strokes, e.digits(below).strokes
	if above == "1" && e.Script == language.Western && e.chance(0.75) {
		top = synth.Strokes{synth.Curve(e.between(-0.4, 0.2), 0, 0, 1)}
	}
	top = top.Place(0, 0, e.between(0.75, 1.1))
	width := top.Box().Size().X
	if e.chance(0.25) {
		bottom = bottom.Place((width-bottom.Box().Size().X)/2, e.between(1.45, 1.7), 1)
		box := slices.Concat(top, bottom).Box()
		return slices.Concat(top, bottom, synth.Strokes{synth.Curve(box.Min.X-e.between(0, 0.4), 1.28, box.Max.X+e.between(0, 0.4), e.between(1.1, 1.35))})
	}
	drop, lean, x := e.between(0.2, 1.1), e.between(0.15, 0.6), width+e.between(0.05, 0.4)
	slash := synth.Curve(x+lean*1.2, e.between(-0.25, 0.15), x-lean*drop, 1+drop+e.between(-0.1, 0.3))
	return slices.Concat(top, synth.Strokes{slash}, bottom.Place(x+lean*(0.9-drop)+e.between(0.05, 0.4), drop, e.between(0.75, 1.1)))
}

// cursiveHalf is ½ without lifting the pen: the 1 runs into the slash, and that into the 2.
func (e examiner) cursiveHalf() synth.Strokes {
	two := synth.Curve(0.15, 0.62, 0.42, 0.52, 0.46, 0.66, 0.3, 0.98, 0.55, 0.95, e.between(0.7, 1.1), e.between(0.8, 1))
	return synth.Pick(e.rng, []synth.Strokes{
		{synth.Curve(0.5, 0, 0.1, 0.5, 0.15, 0.62), two},
		{synth.Curve(0.5, 0, 0.1, 0.5, 0.15, 0.62), two},
		{synth.Curve(0, 0.1, 0.1, 0.45, 0.25, 0.35), synth.Curve(0.55, 0, 0.25, 0.4, 0, 0.85), two},
		{synth.Curve(e.between(-0.3, 0.05), 0.05, 0.22, 0.55), synth.Curve(0.55, 0, 0.22, 0.55, e.between(0.05, 0.22), e.between(0.6, 1)), shifted(synth.Strokes{two}, e.between(0.1, 0.3), e.between(-0.15, 0))[0]},
		{synth.Curve(0, 0.05, 0.02, 0.35, 0.2, 0.3, 0.45, 0), synth.Curve(0.45, 0, 0.05, 0.75, 0.15, 0.62), two},
	}).Vary(e.rng, 1)
}

// single is one mark, with the things that examiners add and that change nothing.
func (e examiner) single() writing {
	w := e.number(3)
	switch choice := e.rng.Float64(); {
	case choice < 0.03:
		// "18/25" is worth 18.
		score := strconv.Itoa(e.rng.IntN(60))
		return writing{e.fraction(score, strconv.Itoa(10+5*e.rng.IntN(12))).Place(0, 0, 1.6), score}
	case choice < 0.2:
		return w.then(e.point(), e.between(0.1, 0.5), e.between(0.4, 1.05), 0.05)
	}
	return w
}

// partLetter is "a)" to "e)".
func (e examiner) partLetter() writing {
	bowl := synth.Curve(0.5, 0.45, 0.2, 0.42, 0, 0.75, 0.15, 1, 0.5, 0.85)
	letter := synth.Pick(e.rng, []synth.Strokes{
		{bowl, synth.Curve(0.5, 0.42, 0.5, 0.85, 0.6, 1)},
		{synth.Curve(0.05, 0, 0, 1), synth.Curve(0, 0.65, 0.3, 0.45, 0.48, 0.7, 0.3, 1, 0, 0.95)},
		{bowl},
		{bowl, synth.Curve(0.55, 0, 0.5, 1)},
		{synth.Curve(0.05, 0.72, 0.45, 0.58, 0.3, 0.4, 0, 0.7, 0.15, 1, 0.5, 0.9)},
	})
	x := e.between(0.6, 0.8)
	bracket := synth.Curve(x+0.1, -0.1, x+0.25, 0.5, x-e.between(0, 0.8), e.between(1.1, 1.8))
	return writing{strokes: append(slices.Clone(letter), bracket)}
}

// part is the mark for one part of a question, perhaps after its letter.
func (e examiner) part(lettered bool) writing {
	if lettered {
		return e.partLetter().then(e.number(1), e.between(0, 0.3), 0, 1)
	}
	return e.number(1)
}

// several is two or three marks, one under another or in a row.
func (e examiner) several(lettered bool) writing {
	w := e.part(lettered)
	if lettered || e.chance(0.65) {
		next := e.part(lettered)
		below := next.strokes.Place(e.between(-0.25, 0.25), w.strokes.Box().Max.Y+e.between(0.1, 0.5), next.strokes.Box().Size().Y)
		return writing{slices.Concat(w.strokes, below), w.symbols + "+" + next.symbols}
	}
	comma := e.chance(0.3)
	for range 1 + e.rng.IntN(5)/4 {
		if comma {
			w = w.then(writing{synth.Strokes{synth.Curve(0.4, 0, 0.3, 0.5, 0, 1)}, "+"}, 0.15, 0.8, 0.45)
		} else {
			w = w.then(writing{synth.Strokes{synth.Curve(0, 0.5, 1, 0.5), synth.Curve(0.5, 0, 0.5, 1)}, "+"}, 0.15, 0.22, 0.55)
		}
		w = w.then(e.part(false), 0.15, 0, 1)
	}
	return w
}

// illegible is a mark written over or struck out, a scribble, or a fraction that is not a half.
func (e examiner) illegible() writing {
	w := e.number(2)
	box := w.strokes.Box()
	var over synth.Strokes
	switch choice := e.rng.Float64(); {
	case choice < 0.25:
		other := e.number(2)
		for other.symbols == w.symbols {
			other = e.number(2)
		}
		over = other.strokes.Fit(box)
		over = slices.Concat(over, over.Vary(e.rng, 0.8))
	case choice < 0.55:
		over = synth.Scribble(e.rng).Fit(box)
	case choice < 0.72:
		for range 2 + e.rng.IntN(2) {
			over = append(over, synth.Curve(box.Min.X-0.25, e.between(0.4, 1.1), box.Max.X+0.25, e.between(-0.1, 0.6)))
		}
		if e.chance(0.5) {
			over = slices.Concat(over, e.number(2).strokes.Place(box.Max.X+e.between(-0.3, 0.3), e.between(-1.2, -0.3), 1))
		}
	case choice < 0.82:
		w.strokes = synth.Scribble(e.rng).Place(0, 0, 1)
	case choice < 0.91:
		w = e.digits(strconv.Itoa(e.rng.IntN(10))).then(writing{strokes: e.fraction(synth.Pick(e.rng, []string{"1", "3"}), "4")}, 0.15, -0.1, 1.3)
	default:
		w = e.digits(strconv.Itoa(e.rng.IntN(10))).then(e.point(), 0.2, 0.9, 0.05).then(e.digits(synth.Pick(e.rng, []string{"25", "75"})), 0.2, 0, 1)
	}
	return writing{slices.Concat(w.strokes, over), "?"}
}
