package lines

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

var (
	// unit matches what is written as one shape in a cluster, with the virama that makes it a half form.
	unit = regexp.MustCompile("(क्ष|त्र|ज्ञ|श्र|.)(़?)(्र)?(्?)")
	// fused matches clusters that have a shape of their own, which only fonts hold.
	fused = regexp.MustCompile("[दहटठडङ]्[^र]|त्त|क्त|श्[वच]|न्न|[दह]्र|^र्.")
)

// body writes a syllable's consonants, or its vowel.
func (h *hand) body(symbols string) form {
	if rest, ok := strings.CutPrefix(symbols, "र्"); ok && rest != "" && h.script == language.Devanagari && h.chance(0.75) {
		return newForm(synth.Pick(h.rng, eyelashRa).strokes().Vary(h.rng, 0.8), false).widened(h.width).then(h.body(rest), h.between(-0.08, 0.06))
	}
	if utf8.RuneCountInString(symbols) > 2 && (h.chance(h.fontShare*(1-h.running.share)) || fused.MatchString(symbols) && h.chance(0.7-0.3*h.running.share) || strings.HasPrefix(symbols, "र्")) {
		if f := h.printedForm(symbols); !f.empty() {
			return f
		}
	}
	var whole form
	gap := 0.0
	units := unit.FindAllStringSubmatch(symbols, -1)
	for i, parts := range units {
		letter, nukta, rakar, half := parts[1], parts[2] != "", parts[3] != "", parts[4] != ""
		f, stemmed, last := h.letter(letter), h.hasStem(letter), i == len(units)-1
		paths := runningLetters[letter]
		runs := len(paths) > 0 && h.chance(h.running.share)
		if runs {
			path := synth.Pick(h.rng, paths)
			if f = h.runningLetter(path, half && !last); half && !last && path.stem > 0 {
				half = false // it has lost its stem already
			}
		}
		if nukta {
			f = f.with(h.dot(f.width*h.between(0.05, 0.5), h.between(1.05, 1.3)))
		}
		if rakar {
			f = f.with(h.rakar(f, stemmed))
		}
		if stemmed && !half && !runs && h.chance(0.4*h.joins) {
			f = h.withUpstroke(f)
		}
		nextGap := h.between(-0.08, 0.08)
		switch {
		case half && !last && stemmed && h.chance(0.96):
			f = f.halved()
			f = f.widened(h.between(0.85, 1.1))
		case half && !last && h.joinsWhole(letter):
			f = f.with(synth.Curve(0.75*f.width, 0.5, f.width+0.15, h.between(0.4, 0.6)))
			nextGap += 0.1
		case half:
			f, nextGap = f.with(h.virama(h.footOf(f, stemmed))), h.letterGap
		}
		whole, gap = whole.then(f, gap), nextGap
	}
	return whole
}

// joinsWhole reports whether a letter with no stem to lose still runs into the next.
func (h *hand) joinsWhole(letter string) bool {
	return letter == "क" || letter == "फ" || letter == "ज" || letter == "ह" && h.chance(0.5)
}

// hasStem looks at the last letter of a body.
func (h *hand) hasStem(body string) bool {
	body = strings.TrimRight(body, "़्")
	if base, ok := strings.CutSuffix(body, "्र"); ok {
		body = base
	}
	last, _ := utf8.DecodeLastRuneInString(body)
	return endsInStem(last, h.script)
}

func (h *hand) footOf(f form, stemmed bool) r2.Vec {
	if stemmed {
		return f.lowest(f.width - 0.25*h.width)
	}
	return f.lowest(max(f.width-0.7*h.width, 0.3*f.width))
}

// letter writes one letter, from whichever source the hand favours.
func (h *hand) letter(symbols string) form {
	const lentShare = 0.25
	if quick := quickForms[h.script][symbols]; len(quick) > 0 && h.chance(h.quickShare) {
		f := newForm(synth.Pick(h.rng, quick).strokes().Vary(h.rng, 0.5), false)
		if h.script == language.Devanagari {
			f.headline = synth.Strokes{synth.Curve(-0.1, 0, f.width+0.1, 0)}
		}
		return h.inOwnWay(f.widened(1.1))
	}
	switch written, lent := h.real[symbols], h.lent[symbols]; {
	case h.chance(h.fontShare):
	case len(lent) > 0 && h.chance(lentShare):
		f := pickForm(h.rng, lent)
		f.headline = nil
		return h.inOwnWay(f)
	case len(written) > 0:
		return h.inOwnWay(pickForm(h.rng, written))
	case symbols == "ई" && h.script == language.Devanagari:
		f := h.letter("इ")
		return f.with(h.reph(0.65 * f.width))
	}
	return h.printedForm(symbols)
}

func (h *hand) printedForm(symbols string) form {
	face := h.face
	if h.chance(0.5) {
		face = synth.Pick(h.rng, h.traced)
	}
	return h.inOwnWay(h.fromFont(symbols, face))
}

// inOwnWay gives a form the hand's proportions and its unsteadiness.
func (h *hand) inOwnWay(f form) form {
	if f.empty() {
		return f
	}
	strokes := f.strokes.Round(h.rounding)
	if h.chance(h.joins) {
		strokes = h.unlifted(strokes)
	}
	own := len(strokes)
	if h.angular {
		strokes = strokes.Sharpen(h.between(0.02, 0.07))
	} else if h.chance(0.06) {
		strokes = strokes.Curl(h.rng)
	}
	// A wide form is varied no more than a narrow one.
	strokes = slices.Concat(strokes, f.headline).Vary(h.rng, h.looseness/max(math.Sqrt(strokes.Span()), 1))
	width, sag := h.about(h.width, 0.1), h.about(h.sag, 0.1)
	strokes = strokes.Map(func(p r2.Vec) r2.Vec {
		if p.Y > 0 && p.Y < 1 {
			p.Y += p.Y * (1 - p.Y) * (1.5*(1-sag) + 2*h.fill*(p.Y-0.5))
		}
		return r2.Vec{X: p.X * width, Y: p.Y}
	})
	body := strokes[:own].Keep(func(p r2.Vec) bool { return p.Y > 0.05 && p.Y < 1 })
	if len(body) == 0 {
		return f
	}
	box := body.Box()
	return form{strokes[:own:own], strokes[own:], box.Max.X}.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X - box.Min.X, Y: p.Y} })
}
