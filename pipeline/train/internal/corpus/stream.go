package corpus

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/feed"
)

// noLabel marks a label that does not apply to a sample.
const noLabel = 255

// Batches returns an endless supply of jittered training glyphs, drawn from each source by its share.
// The labels are the script, the class, the base letter and the vowel sign.
func (c *Corpus) Batches(rng *rand.Rand) func() feed.Batch {
	const batchSize = 128
	var shares []float64
	for _, source := range c.Train {
		shares = append(shares, source.Share*float64(min(len(source.Samples), 1)))
	}
	choice, drawn := distuv.NewCategorical(shares, rng), make([]int, len(c.Train))
	return func() feed.Batch {
		batch := feed.Batch{Width: glyph.Side}
		for range batchSize {
			which := int(choice.Rand())
			source := c.Train[which]
			// Each pass over a source takes every sample once, in a new order.
			i := drawn[which] % len(source.Samples)
			j := i + rng.IntN(len(source.Samples)-i)
			source.Samples[i], source.Samples[j] = source.Samples[j], source.Samples[i]
			drawn[which]++
			batch.Add(jitter(source.Samples[i].Image, rng), labels(source.Script, source.Samples[i].Text))
		}
		return batch
	}
}

func labels(script *language.Script, text string) []byte {
	out := []byte{byte(slices.Index(language.Scripts, script)), byte(recognise.ClassOf(script, text)), noLabel, noLabel}
	base, sign, ok := script.Split(text)
	if !ok || len(script.Signs) == 0 || script.IsDigit(base) {
		return out
	}
	if onA, ok := signsOnA[text]; ok {
		base, sign = "અ", onA
	}
	out[2], out[3] = byte(slices.Index(script.Letters, base)), byte(slices.Index(script.Signs, sign)+1)
	return out
}

// jitter bends a normalised glyph a little, so that no sample is seen twice alike. It sometimes
// hides the ink as written, so that the network does not lean on the look of one collection's pen.
func jitter(g *glyph.Image, rng *rand.Rand) []int8 {
	const knots = 4 // along each side of the grid that is bent
	strength := synth.Between(rng, 0.2, 1.3)
	normal := func(deviation float64) float64 { return strength * deviation * rng.NormFloat64() }
	turn, slant := normal(0.09), normal(0.11)
	zoomX, zoomY, shiftX, shiftY := math.Exp(normal(0.07)+0.02), math.Exp(normal(0.06)+0.02), normal(1), normal(1)
	fromX, fromY := raster.NewPlane(knots, knots), raster.NewPlane(knots, knots)
	for i := range fromX.Pix {
		x, y := (float64(i%knots)/(knots-1)-0.5)*(glyph.Side-1), (float64(i/knots)/(knots-1)-0.5)*(glyph.Side-1)
		fromX.Pix[i] = float32((glyph.Side-1)/2.0 + zoomX*(x+(slant-turn)*y) + shiftX + normal(1.5))
		fromY.Pix[i] = float32((glyph.Side-1)/2.0 + zoomY*(y+turn*x) + shiftY + normal(1.5))
	}
	redrawn, written := g.Plane(glyph.Redrawn), g.Plane(glyph.Written)
	gain := float32(glyph.Full * synth.Between(rng, 0.7, 1))
	if rng.IntN(8) == 0 {
		gain = 0
	}
	dst := make([]int8, len(g))
	const step = float32(knots-1) / (glyph.Side - 1)
	for i := range glyph.Side * glyph.Side {
		u, v := float32(i%glyph.Side)*step, float32(i/glyph.Side)*step
		x, y := fromX.Sample(u, v), fromY.Sample(u, v)
		dst[i*glyph.Channels+glyph.Redrawn] = int8(glyph.Full*redrawn.Sample(x, y) + 0.5)
		dst[i*glyph.Channels+glyph.Written] = int8(gain*written.Sample(x, y) + 0.5)
	}
	return dst
}
