package corpus

import (
	"image"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// junk makes what must not be read as a glyph: scribbles, struck-out glyphs, and several glyphs together.
func junk(script *language.Script, specimens []specimen) maker {
	return func(_ int, rng *rand.Rand) (*image.Gray, string) {
		some := func() synth.Strokes { return Trace(synth.Pick(rng, specimens).picture) }
		var strokes synth.Strokes
		switch choice := rng.IntN(20); {
		case choice < 7:
			strokes = synth.Scribble(rng)
		case choice < 9:
			strokes = slices.Concat(some().Place(0, 0, 1), synth.Scribble(rng).Fit(r2.Box{Max: r2.Vec{X: 1, Y: 1}}))
		case choice < 12:
			strokes = plainMark(script, rng)
		case choice < 18:
			strokes = sideBySide(rng, some(), some())
		default:
			strokes = sideBySide(rng, some(), some(), some())
		}
		return photograph(strokes.Vary(rng, 0.5), rng), ""
	}
}

// wrongCuts makes what segmentation tries before it finds the right cut: a slice of a glyph or of
// a scribble, or a glyph with part of its neighbour.
func wrongCuts(specimens []specimen) maker {
	return func(_ int, rng *rand.Rand) (*image.Gray, string) {
		some := func() synth.Strokes { return Trace(synth.Pick(rng, specimens).picture) }
		share := synth.Between(rng, 0.3, 0.55)
		var strokes synth.Strokes
		switch rng.IntN(6) {
		case 0:
			strokes = slice(some(), 0, share)
		case 1:
			strokes = slice(some(), 1-share, 1)
		case 2:
			strokes = slice(synth.Scribble(rng), share/2, 1-share/2)
		case 3, 4:
			strokes = sideBySide(rng, some(), slice(some(), 0, share+0.1))
		default:
			strokes = sideBySide(rng, slice(some(), 0.9-share, 1), some())
		}
		return photograph(strokes.Vary(rng, 0.4), rng), ""
	}
}

// slice keeps the writing between two shares of its width. It is nil for a glyph so narrow that a
// slice would still be that glyph, and for a slice that is only a crumb.
func slice(strokes synth.Strokes, from, to float64) synth.Strokes {
	box := strokes.Box()
	kept := strokes.Keep(func(p r2.Vec) bool {
		along := (p.X - box.Min.X) / box.Size().X
		return along >= from && along <= to
	})
	if len(kept) == 0 || box.Size().X < 0.55*box.Size().Y || kept.Box().Size().Y < 0.5*box.Size().Y {
		return nil
	}
	return kept
}

func sideBySide(rng *rand.Rand, glyphs ...synth.Strokes) synth.Strokes {
	var all synth.Strokes
	x := 0.0
	for _, strokes := range glyphs {
		if len(strokes) == 0 {
			return nil
		}
		placed := strokes.Place(x, synth.Between(rng, -0.12, 0.12), synth.Between(rng, 0.85, 1.15))
		all, x = append(all, placed...), placed.Box().Max.X+synth.Between(rng, -0.03, 0.45)
	}
	return all
}

// plainMark is a dash, cross, tick, colon, blot or, where it is not the digit 1, a lone stem.
func plainMark(script *language.Script, rng *rand.Rand) synth.Strokes {
	tilt := synth.Between(rng, -0.25, 0.25)
	marks := []synth.Strokes{
		{synth.Curve(0, 0, 0.5, tilt/3, 1, tilt)},
		{synth.Curve(0, 0, 1, tilt), synth.Curve(0, 0.35, 1, 0.35+tilt)},
		{synth.Curve(0, 0.5, 1, 0.5+tilt), synth.Curve(0.5, 0, 0.5+tilt, 1)},
		{synth.Curve(0, 0, 1, 1), synth.Curve(1, 0, 0, 1)},
		{synth.Curve(0, 0.6, 0.2, 1), synth.Curve(0.2, 1, 1.4, -0.2)},
		{dot(0, 0, false), dot(tilt/2, 0.5, false)},
		{blot()},
	}
	if script != language.Western {
		stem := synth.Strokes{synth.Curve(0, 0, tilt/2, 0.8, tilt/2+synth.Between(rng, 0, 0.08), 1)}
		marks = append(marks, stem, stem, stem, slices.Concat(stem, synth.Strokes{synth.Curve(-0.3, 0, 0.3, 0)}))
	}
	return synth.Pick(rng, marks)
}

// blot is a spiral too tight for any pen to leave paper between its turns.
func blot() synth.Stroke {
	var stroke synth.Stroke
	for step := range 400 {
		stroke = append(stroke, r2.Rotate(r2.Vec{X: float64(step) / 400}, float64(step)/3, r2.Vec{}))
	}
	return stroke
}
