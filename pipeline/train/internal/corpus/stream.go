package corpus

import (
	"bufio"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/raster"
	"vachak/pipeline/internal/recognise"
	"vachak/pipeline/internal/synth"
)

// noLabel marks a label that does not apply to a sample.
const noLabel = 255

// Stream writes count jittered training samples as fit_network.py reads them: the image's bytes,
// then one byte each for the script, the class, the base letter and the vowel sign.
func (c *Corpus) Stream(w io.Writer, count int, seed uint64) error {
	rng := rand.New(rand.NewPCG(seed, 0))
	var total float64
	for _, source := range c.Train {
		total += source.Share
	}
	out := bufio.NewWriterSize(w, 1<<20)
	next := make([]int, len(c.Train))
	record := make([]byte, len(glyph.Image{})+4)
	for range count {
		which := 0
		for at := total*rng.Float64() - c.Train[0].Share; at > 0 && which < len(c.Train)-1; at -= c.Train[which].Share {
			which++
		}
		source := c.Train[which]
		if len(source.Samples) == 0 {
			continue
		}
		// Each pass over a source takes every sample once, in a new order.
		i := next[which] % len(source.Samples)
		j := i + rng.IntN(len(source.Samples)-i)
		source.Samples[i], source.Samples[j] = source.Samples[j], source.Samples[i]
		next[which]++
		jitter(record, source.Samples[i].Image, rng)
		copy(record[len(glyph.Image{}):], labels(source.Script, source.Samples[i].Text))
		if _, err := out.Write(record); err != nil {
			return err
		}
	}
	return out.Flush()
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
func jitter(dst []byte, g *glyph.Image, rng *rand.Rand) {
	const knots = 4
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
	const step = float32(knots-1) / (glyph.Side - 1)
	for i := range glyph.Side * glyph.Side {
		u, v := float32(i%glyph.Side)*step, float32(i/glyph.Side)*step
		x, y := fromX.Sample(u, v), fromY.Sample(u, v)
		dst[i*glyph.Channels+glyph.Redrawn] = byte(glyph.Full*redrawn.Sample(x, y) + 0.5)
		dst[i*glyph.Channels+glyph.Written] = byte(gain*written.Sample(x, y) + 0.5)
	}
}
