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

// ownShapes are syllables in which the sign changes the letter, or sits in a place of its own.
var ownShapes = map[*language.Script][]string{
	language.Devanagari: {"रु", "रू", "हृ"},
	language.Gujarati:   {"रू", "हृ", "दृ", "जा", "जी", "जाे", "जाै"},
}

// syllable writes a body with all that it carries.
func (h *hand) syllable(s orthography.Syllable) form {
	f, over := h.wholeSyllable(s), 0.0
	if f.empty() {
		f, over = h.withSigns(h.body(s.Body), s)
	} else {
		over = f.width - 0.1
	}
	if strings.ContainsAny(s.Signs, "िीेैॅ") {
		over += h.between(0.1, 0.35)
	}
	if s.Reph {
		f, over = f.with(h.reph(over)), over+0.2
	}
	switch y := -h.between(0.2, 0.35+0.4*h.signSize); s.Final {
	case "ं":
		f = f.with(h.dot(over+h.between(-0.2, 0.15), y))
	case "ँ":
		x := over + h.between(-0.2, 0.1)
		f = f.with(h.cup(x), h.dot(x+h.slip(0.05), -0.3-0.45*h.signSize))
	case "ः":
		x := f.width + h.between(0.2, 0.35)
		f = f.with(h.dot(x, h.between(0.25, 0.4)), h.dot(x, h.between(0.7, 0.9)))
		f.width = x
	}
	return f
}

// wholeSyllable returns a body and its vowel sign as a real writer or a font has them, or nothing.
func (h *hand) wholeSyllable(s orthography.Syllable) form {
	const realShare = 0.3
	if s.Signs == "" {
		return form{}
	}
	symbols := orthography.Syllable{Body: s.Body, Signs: s.Signs}.Symbols()
	special := slices.Contains(ownShapes[h.script], symbols)
	switch written, running := h.real[symbols], h.chance(h.running.share); {
	case running && len(runningLetters[symbols]) > 0:
		return h.runningLetter(synth.Pick(h.rng, runningLetters[symbols]), false)
	case running && symbols == "जाे":
		f := h.runningLetter(runningLetters["जा"][0], false)
		return f.with(h.flag(f.width, 1))
	case running && !special:
	case len(written) > 0 && (h.chance(realShare*(1-h.fontShare)) || special && h.chance(0.5)):
		return h.inOwnWay(pickForm(h.rng, written))
	case h.script == language.Devanagari && (symbols == "रु" || symbols == "रू") && h.chance(0.5):
		return h.sideSign(h.letter("र"), s.Signs == "ू")
	case special, utf8.RuneCountInString(s.Body) == 1 && h.chance(0.5*h.fontShare):
		return h.printedForm(symbols)
	}
	return form{}
}

// withSigns also returns the x above which a further sign would go.
func (h *hand) withSigns(f form, s orthography.Syllable) (form, float64) {
	stemmed := h.hasStem(s.Body)
	foot, over := h.footOf(f, stemmed), f.width-h.between(0, 0.1)
	if !stemmed {
		over = f.width - h.width*h.between(0.15, 0.45)
	}
	for _, sign := range s.Signs {
		switch sign {
		case 'ा', 'ी':
			x := f.width + h.about(h.stemGap, 0.15)
			stem := h.stem(x)
			f = f.with(stem)
			if sign == 'ी' {
				f = f.with(h.longI(over, stem[0]))
			}
			if (stemmed || h.script == language.Gujarati) && h.chance(h.joins) {
				f = f.with(h.join(foot, r2.Add(stem[0], r2.Vec{Y: h.between(0, 0.3)})))
			}
			f = h.withHeadlineOver(f, f.width, x)
			f.width, over = x, x
		case 'ि':
			gap := h.about(h.stemGap, 0.15) * 0.85
			stem := h.stem(0)
			f, over = form{strokes: synth.Strokes{stem}}.then(f, gap), over+gap
			f = h.withHeadlineOver(f.with(h.shortI(stem[0], over)), -0.1, gap)
		case 'े':
			f = f.with(h.flag(over, 1))
		case 'ै':
			f = f.with(h.flag(over+0.05, 0.75), h.flag(over-h.between(0, 0.22), 1.5))
		case 'ॅ':
			f = f.with(h.cup(over - h.between(0, 0.2)))
		default:
			f = f.with(h.below(sign, foot))
		}
	}
	return f, over
}

func (h *hand) withHeadlineOver(f form, from, to float64) form {
	if h.script == language.Devanagari {
		f.headline = append(slices.Clip(f.headline), synth.Curve(from, h.slip(0.04), to+0.1, h.slip(0.04)))
	}
	return f
}

// stem runs from the top down.
func (h *hand) stem(x float64) synth.Stroke {
	top, bottom, lean := h.slip(0.07), h.stemLength+h.slip(0.14), h.slip(0.06)
	if h.chance(h.running.share) {
		top, bottom = top+h.between(0, 0.2), h.about(h.running.stemDepth, 0.15)
	}
	if h.foot > 0 {
		return synth.Curve(x+lean, top, x, 0.5, x-lean, bottom-0.15, x+h.foot/2-lean, bottom, x+h.foot, bottom-0.06)
	}
	return synth.Curve(x+lean, top, x+h.slip(0.025), 0.5, x-lean, bottom)
}

// sign places a shape that is given in sign sizes about its anchor.
func (h *hand) sign(x, y, width float64, shapes drawing) synth.Stroke {
	size := h.about(h.signSize, 0.15)
	width *= h.about(size, 0.15)
	shape := synth.Strokes{synth.Curve(synth.Pick(h.rng, shapes)...)}.Vary(h.rng, 0.8)
	return shape.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: x + p.X*width, Y: y + p.Y*size} })[0]
}

func (h *hand) flag(x, lean float64) synth.Stroke {
	if lean == 1 && h.chance(h.running.lowSigns) {
		return h.lowFlag(x)
	}
	lift := max(h.between(-0.15, 0.15), 0)
	if h.script == language.Gujarati {
		lift = h.between(0.02, 0.3)
	}
	return h.sign(x+h.slip(0.12), -lift, lean*h.signLean, drawing{
		{-1, -1, 0, 0}, {-1, -1, -.45, -.6, 0, 0}, {-1, -.9, -.6, -.9, -.2, -.5, 0, 0}, {-.8, -1, -.55, -.45, 0, 0},
		{-.75, -.7, -1, -.8, -.85, -1, -.4, -.7, 0, 0},
	})
}

// shortI arches from the top of its stem towards the x over its consonant.
func (h *hand) shortI(top r2.Vec, over float64) synth.Stroke {
	if h.chance(h.running.lowSigns) {
		return h.lowArch(top, min(over-top.X, h.between(0.4, 1)))
	}
	reach, rise := (over-top.X)*h.between(0.55, 1.25), h.about(h.signSize, 0.15)*0.9
	shape := synth.Pick(h.rng, drawing{
		{0, 0, -.05, -.6, .3, -1, .75, -.65, 1, 0}, {0, 0, 0, -.6, .35, -1, .8, -.8, 1, -.45},
		{0, 0, -.2, -.5, .1, -1, .6, -.75, 1, -.1}, {0, 0, .1, -.6, .5, -.95, 1, -1}, {0, 0, -.1, -.7, .15, -1, .45, -.6, .55, 0},
	})
	return stretched(shape, top, reach, rise)
}

// longI arches back from the top of its stem.
func (h *hand) longI(over float64, top r2.Vec) synth.Stroke {
	if h.chance(h.running.lowSigns) {
		return h.lowArch(top, -max(top.X-over, 0.35))
	}
	reach, rise := max(top.X-over, 0.3)*h.between(0.8, 1.3), h.about(h.signSize, 0.15)*0.9
	shape := synth.Pick(h.rng, drawing{
		{0, 0, .15, -.65, .6, -1, 1.05, -.6, 1, 0}, {0, 0, .3, -.65, .95, -1, 1.35, -.6, 1, 0},
		{0, 0, 0, -.65, .45, -1, .95, -.75, .95, -.3}, {0, 0, -.15, -.7, .2, -1, .7, -.6, 1, .05}, {0, 0, .05, -.7, .5, -1, .9, -.65, .5, -.25, 0, -.3},
	})
	return stretched(shape, top, -reach, rise)
}

func stretched(points []float64, origin r2.Vec, width, height float64) synth.Stroke {
	return synth.Strokes{synth.Curve(points...)}.Map(func(p r2.Vec) r2.Vec { return r2.Add(origin, r2.Vec{X: p.X * width, Y: p.Y * height}) })[0]
}

var signsBelow = map[rune]drawing{
	'ु': {{0, 0, .3, .2, .25, .55, -.2, .65, -.8, .2}, {-.2, .2, .1, .05, .3, .35, 0, .7, -.5, .55, -.9, .1}, {0, 0, .2, .35, -.1, .6, -.55, .45}, {0, 0, -.2, .2, .05, .15, .25, .4, -.1, .7, -.7, .4}},
	'ू': {{0, 0, -.05, .45, -.35, .5, -.3, .15, .15, .2, .7, .8}, {-.1, .55, -.4, .45, -.25, .1, .2, .2, .65, .75}, {0, 0, -.3, .2, -.25, .5, 0, .3, .15, .1, .45, .35, .7, .8}},
	'ृ': {{0, 0, -.35, .2, -.3, .55, .2, .6}, {0, 0, 0, .15, -.3, .35, -.1, .65, .35, .5}},
}

func (h *hand) below(sign rune, foot r2.Vec) synth.Stroke {
	return h.sign(foot.X+h.slip(0.05), foot.Y+h.between(-0.1, 0.08), 1, signsBelow[sign])
}

// sideSign makes रु or रू.
func (h *hand) sideSign(ra form, long bool) form {
	shape := []float64{0, 0, .5, -.15, 1, .3, .8, .8, .45, .7}
	if long {
		shape = []float64{0, 0, .6, -.2, 1, .3, .7, .75, .4, .45, .8, .2, 1.2, .9}
	}
	start := r2.Vec{X: ra.width * h.between(0.3, 0.6), Y: h.between(0.38, 0.5)}
	width := h.width * h.between(0.45, 0.7)
	ra = h.withHeadlineOver(ra.with(stretched(shape, start, width, h.between(0.35, 0.55))), ra.width, start.X+width)
	ra.width = max(ra.width, start.X+width)
	return ra
}

func (h *hand) reph(x float64) synth.Stroke {
	return h.sign(x+h.slip(0.06), -max(h.between(-0.1, 0.15), 0), 1, drawing{
		{0, 0, -.25, -.45, -.05, -.85, .3, -.75}, {0, 0, -.15, -.5, .1, -.9, .5, -.9}, {.1, -.05, -.25, -.3, -.15, -.75, .2, -.8, .25, -.6},
	})
}

func (h *hand) cup(x float64) synth.Stroke {
	return h.sign(x, -h.between(0.1, 0.25), 1, drawing{{-.4, -.45, -.25, -.08, .1, 0, .4, -.45}, {-.35, -.35, 0, 0, .5, -.55}})
}

func (h *hand) virama(foot r2.Vec) synth.Stroke {
	return h.sign(foot.X+h.between(-0.1, 0.08), foot.Y+h.between(0, 0.15), 1, drawing{{0, 0, .5, .45}, {-.1, .05, .2, .1, .55, .5}, {0, 0, .7, .3}})
}

func (h *hand) rakar(f form, stemmed bool) synth.Stroke {
	foot := h.footOf(f, stemmed)
	if stemmed && h.chance(h.running.share/3) { // the stem runs on into it
		return synth.Curve(foot.X, foot.Y-0.2, foot.X-0.25, foot.Y-h.between(0.1, 0.3), foot.X-h.between(0.45, 0.7), foot.Y+h.between(0, 0.2))
	}
	if stemmed || h.script == language.Devanagari && foot.X < 0.62*f.width {
		return synth.Curve(foot.X, h.between(0.5, 0.72), foot.X-h.width*h.between(0.3, 0.6), h.between(0.9, 1.15))
	}
	if h.chance(0.4) {
		return synth.Curve(foot.X, 0.7, foot.X-0.5, 1.15)
	}
	return synth.Stroke{{X: foot.X - 0.3, Y: foot.Y + 0.35}, foot, {X: foot.X + 0.3, Y: foot.Y + 0.35}}
}

// dot may be a point, a tick or a ring.
func (h *hand) dot(x, y float64) synth.Stroke {
	switch choice := h.rng.Float64(); {
	case choice < 0.12+0.2*h.running.loops:
		r := h.between(0.06, 0.11+0.05*h.running.loops)
		return synth.Curve(x+r, y, x, y+r, x-r, y, x, y-r, x+r, y)
	case choice < 0.45:
		return synth.Stroke{{X: x, Y: y}, {X: x + h.between(-0.1, 0.1), Y: y + h.between(0, 0.12)}}
	}
	return synth.Stroke{{X: x, Y: y}, {X: x + 0.03, Y: y + 0.02}}
}
