package corpus

import (
	"cmp"
	"image"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/synth"
)

// signsOnA are the Gujarati vowels that are written as અ with a sign.
var signsOnA = map[string]string{"અ": "", "આ": "ા", "એ": "ે", "ઐ": "ૈ", "ઓ": "ો", "ઔ": "ૌ", "અં": "ં", "અઃ": "ઃ"}

// withSigns makes syllables from real consonants.
func withSigns(consonants []specimen) maker {
	return func(_ int, rng *rand.Rand) (*image.Gray, string) {
		s, sign := synth.Pick(rng, consonants), synth.Pick(rng, language.Gujarati.Signs)
		return photograph(addSign(Trace(s.picture), sign, rng).Vary(rng, 0.7), rng), s.text + sign
	}
}

func vowelsOnA(letters []specimen, fonts []printed) maker {
	var written, fromFont []synth.Strokes
	for _, s := range only(letters, func(text string) bool { return text == "અ" }) {
		written = append(written, Trace(s.picture))
	}
	for _, p := range fonts {
		if p.text == "અ" {
			fromFont = append(fromFont, p.strokes)
		}
	}
	vowels := slices.DeleteFunc(slices.Clone(language.Gujarati.Vowels()), func(v string) bool { return signsOnA[v] == "" })
	bases := slices.Concat(written, written, written, fromFont)
	return func(_ int, rng *rand.Rand) (*image.Gray, string) {
		vowel := synth.Pick(rng, vowels)
		return photograph(addSign(synth.Pick(rng, bases), signsOnA[vowel], rng).Vary(rng, 0.8), rng), vowel
	}
}

// addSign writes a Gujarati vowel sign on a letter. Lengths are in letter heights.
func addSign(letter synth.Strokes, sign string, rng *rand.Rand) synth.Strokes {
	if len(letter) == 0 {
		return nil
	}
	letter = letter.Place(0, 0, 1)
	between := func(low, high float64) float64 { return synth.Between(rng, low, high) }
	right, gap, rise := letter.Box().Max.X, between(0.12, 0.45), between(0.35, 0.75)
	stemX, over := right+gap, right-between(0, 0.35)
	stem := synth.Curve(stemX, between(-0.1, 0.25), stemX, 0.6, stemX+between(0, 0.08), between(0.85, 1.1))
	lean, lift := between(0, 0.45), between(0.02, 0.25)
	flag := func(x float64) synth.Stroke {
		return synth.Curve(x-lean, -lift-rise, x-lean*between(0.2, 0.5), -lift-rise/2, x, -lift)
	}
	var marks synth.Strokes
	switch sign {
	case "ા":
		marks = synth.Strokes{stem}
	case "િ":
		end := right * between(0.4, 1)
		marks = synth.Strokes{synth.Curve(-gap, 1, -gap, 0.4, -gap, -0.1, (end-gap)*0.3, -rise, end, -rise*between(0.2, 0.9))}
	case "ી":
		marks = synth.Strokes{synth.Curve(over, -lift/2, over-0.08, -rise*0.7, (over+stemX)/2, -rise, stemX, -0.1, stemX, 0.5, stemX, 1)}
	case "ુ":
		marks = synth.Strokes{synth.Curve(over, 0.98, over+0.2, 1+rise*0.4, over, 1+rise*0.8, over-0.35, 1+rise*0.7, over-between(0.5, 0.8), 1+rise*0.3)}
	case "ૂ":
		marks = synth.Strokes{synth.Curve(over, 0.98, over-0.05, 1+rise*0.5, over-0.28, 1+rise*0.5, over-0.22, 1+rise*0.2, over+0.1, 1+rise*0.3, over+between(0.25, 0.5), 1+rise)}
	case "ે":
		marks = synth.Strokes{flag(over)}
	case "ૈ":
		marks = synth.Strokes{flag(over), flag(over - between(0.15, 0.3))}
	case "ો":
		marks = synth.Strokes{stem, flag(stemX)}
	case "ૌ":
		marks = synth.Strokes{stem, flag(stemX), flag(stemX - between(0.15, 0.35))}
	case "ં":
		marks = synth.Strokes{dot(over, -lift-0.2, rng.IntN(3) == 0)}
	case "ઃ":
		ring := rng.IntN(3) == 0
		marks = synth.Strokes{dot(stemX, between(0.15, 0.35), ring), dot(stemX, between(0.65, 0.9), ring)}
	}
	return slices.Concat(letter, marks)
}

func dot(x, y float64, ring bool) synth.Stroke {
	r := 0.02
	if ring {
		r = 0.09
	}
	return synth.Curve(x+r, y, x, y+r, x-r, y, x, y-r, x+r, y)
}

// stripSigns makes bare consonants of the real syllables whose sign stands clear of its letter.
func stripSigns(syllables []specimen) []specimen {
	var bare []specimen
	for _, s := range syllables {
		base, sign, _ := language.Gujarati.Split(s.text)
		ink := raster.Darkness(s.picture)
		mask := glyph.Strokes(ink, 2)
		body, ok := withoutSign(mask.Components(), sign)
		if !ok {
			continue
		}
		kept := raster.NewMask(ink.W, ink.H)
		for _, part := range body {
			for _, i := range part.Pixels {
				kept.Pix[i] = true
			}
		}
		for i, away := range kept.Distance().Pix {
			if away > 1.5 {
				ink.Pix[i] = 0
			}
		}
		bare = append(bare, specimen{ink.Gray(), base})
	}
	return bare
}

// detachedPieces counts a sign's pieces above its letter and to the right of it.
var detachedPieces = map[string]struct{ above, right int }{
	"ા": {0, 1}, "ે": {1, 0}, "ૈ": {2, 0}, "ો": {1, 1}, "ૌ": {2, 1}, "ં": {1, 0}, "ઃ": {0, 2},
}

func withoutSign(parts []raster.Component, sign string) ([]raster.Component, bool) {
	pieces, ok := detachedPieces[sign]
	if !ok || len(parts) <= pieces.above+pieces.right {
		return nil, false
	}
	slices.SortFunc(parts, func(a, b raster.Component) int { return cmp.Compare(a.Box.Max.Y, b.Box.Max.Y) })
	above, parts := parts[:pieces.above], parts[pieces.above:]
	slices.SortFunc(parts, func(a, b raster.Component) int { return cmp.Compare(b.Box.Min.X, a.Box.Min.X) })
	right, parts := parts[:pieces.right], parts[pieces.right:]
	var body image.Rectangle
	for _, part := range parts {
		body = body.Union(part.Box)
	}
	slack := body.Dy() / 6
	misplaced := slices.ContainsFunc(above, func(p raster.Component) bool { return p.Box.Max.Y > body.Min.Y+slack }) ||
		slices.ContainsFunc(right, func(p raster.Component) bool {
			return p.Box.Min.X < body.Max.X-slack || 2*p.Box.Dx() > body.Dy()
		})
	return parts, !misplaced
}

// WithoutFeet cuts off the curl with which print ends a Gujarati stem, and most hands do not.
func WithoutFeet(strokes synth.Strokes) synth.Strokes {
	box := strokes.Box()
	out := slices.Clone(strokes)
	for i, stroke := range out {
		if stroke[0].Y > stroke[len(stroke)-1].Y {
			stroke = slices.Clone(stroke)
			slices.Reverse(stroke)
		}
		end := stroke[len(stroke)-1]
		if end.Y < box.Max.Y-0.1*box.Size().Y {
			continue
		}
		// Walk back up from the end to where the stem is upright and stays so.
		for k := len(stroke) - 1; k >= stemPoints && r2.Norm(r2.Sub(stroke[k], end)) < footLength; k-- {
			if run := r2.Sub(stroke[k], stroke[k-stemPoints]); run.Y > 0.9*stroke[k-stemPoints:k+1].Length() && max(run.X, -run.X) < 0.08*run.Y {
				out[i] = append(stroke[:k:k], r2.Vec{X: stroke[k].X, Y: end.Y})
				break
			}
		}
	}
	return out
}

const (
	footLength = 0.22 // ems
	stemPoints = 10   // of a traced font: about a sixth of an em
)
