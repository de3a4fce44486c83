package corpus

import (
	"image"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/synth"
)

// squareOdds is one in how many glyphs are stretched to a square, as some collectors store them.
const squareOdds = 6

// Trace recovers a real glyph's strokes, at a size that keeps their curves.
func Trace(picture *image.Gray) synth.Strokes {
	const span = 80 // pixels along the longer side
	ink := raster.Darkness(picture)
	extent := glyph.Strokes(ink, 2).Extent()
	if extent.Empty() {
		return nil
	}
	ink = ink.Crop(extent.Inset(-1))
	long := max(ink.W, ink.H)
	return synth.Trace(glyph.Strokes(ink.Resize(max(ink.W*span/long, 1), max(ink.H*span/long, 1)), 6))
}

// photograph draws strokes with a random pen, at a random size and sharpness.
func photograph(strokes synth.Strokes, rng *rand.Rand) *image.Gray {
	if len(strokes) == 0 {
		return nil
	}
	if size := strokes.Box().Size(); rng.IntN(squareOdds) == 0 && 3*min(size.X, size.Y) > max(size.X, size.Y) {
		strokes = strokes.Fit(r2.Box{Max: r2.Vec{X: 1, Y: 1}})
	}
	span := synth.LogBetween(rng, 22, 80)
	// A glyph with much in it cannot be written with a broad pen.
	var length float64
	for _, stroke := range strokes {
		length += stroke.Length() / strokes.Span()
	}
	pen := span * synth.LogBetween(rng, 0.022, min(0.15, max(0.3/max(length, 1), 0.04)))
	if rng.IntN(12) == 0 {
		strokes = append(strokes[:len(strokes):len(strokes)], smudge(strokes, rng))
	}
	return weather(strokes.Draw(span/strokes.Span(), max(pen, 1)), rng).Gray()
}

// smudge is a stray dot beside or below the glyph; above it, a dot would be a vowel sign.
func smudge(strokes synth.Strokes, rng *rand.Rand) synth.Stroke {
	box := strokes.Box()
	return synth.Stroke{{
		X: box.Min.X + box.Size().X*synth.Between(rng, -0.15, 1.15),
		Y: box.Min.Y + box.Size().Y*synth.Between(rng, 0.3, 1.15),
	}}
}

// rephotograph shows real ink at another aspect, weight and sharpness.
func rephotograph(picture *image.Gray, rng *rand.Rand) *image.Gray {
	ink := raster.Darkness(picture)
	scale := synth.LogBetween(rng, 0.7, 1.4)
	ink = ink.Resize(int(2*float64(ink.W)*scale), int(2*float64(ink.H)/scale))
	if rng.IntN(3) == 0 {
		ink = ink.Crop(ink.Bounds().Inset(-1)).LocalMax(1)
	}
	return weather(ink, rng).Gray()
}

// weather varies the pen's pressure across the glyph, and may soften or roughen the picture.
func weather(ink raster.Plane, rng *rand.Rand) raster.Plane {
	coarse := raster.NewPlane(5, 5)
	lightest := synth.Between(rng, 0.3, 1)
	for i := range coarse.Pix {
		coarse.Pix[i] = float32(synth.Between(rng, lightest, 1))
	}
	grain := float32(0.3 * rng.Float64() * rng.Float64())
	for i, pressure := range coarse.Resize(ink.W, ink.H).Pix {
		if ink.Pix[i] > 0 {
			ink.Pix[i] *= pressure * (1 - grain*rng.Float32())
		}
	}
	if long := max(ink.W, ink.H); long > 40 && rng.IntN(4) == 0 {
		reduced := 26 + rng.IntN(14)
		return ink.Resize(max(ink.W*reduced/long, 1), max(ink.H*reduced/long, 1))
	}
	return ink
}
