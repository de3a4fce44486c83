package scene

import (
	"image"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/synth"
)

// In ems, as synth.Font gives strokes.
const (
	baseline   = 1.3
	bodyHeight = 0.6
)

// Running says how running text is written. Lengths are in glyph heights.
type Running struct {
	Font        *synth.Font
	Pen         float64 // its width
	Signs       float64 // times their printed height that the signs above and below reach
	Slant       float64 // by which the top of a letter leads its foot
	Slope       float64 // by which the lines fall, against the rules, in each glyph height
	Wave        float64 // by which they rise and fall
	ShowThrough float64 // share of the ink's darkness that the other side's writing has
}

// Note writes text as whole words, in lines that may slope, wave and touch, and photographs it.
// It also returns the strokes of each line, in the photo's pixels.
func (s Scene) Note(text string, hand Running, rng *rand.Rand) (*image.RGBA, []synth.Strokes, error) {
	var lines []synth.Strokes
	var all synth.Strokes
	phase := synth.Between(rng, 0, 2*math.Pi)
	for words := range strings.Lines(text) {
		line, err := s.runningLine(words, hand, rng)
		if err != nil {
			return nil, nil, err
		}
		phase += synth.Between(rng, -0.4, 0.4)
		line = line.Map(func(p r2.Vec) r2.Vec {
			p.Y += float64(len(lines))*s.LinePitch + hand.Slope*p.X + hand.Wave*math.Sin(p.X/5+phase)
			return r2.Scale(float64(s.Height), p)
		})
		lines, all = append(lines, line), append(all, line...)
	}
	margin, box := float64(s.pixels(s.Margin)), all.Box()
	toSheet := func(p r2.Vec) r2.Vec { return r2.Add(r2.Sub(p, box.Min), r2.Vec{X: margin, Y: margin}) }
	paper := writtenPage{Scene: s, size: image.Pt(int(box.Size().X+2*margin)+1, int(box.Size().Y+2*margin)+1)}
	paper.ink, paper.rules = raster.NewPlane(paper.size.X, paper.size.Y), raster.NewPlane(paper.size.X, paper.size.Y)
	all.Map(toSheet).DrawOn(paper.ink, hand.Pen*float64(s.Height))
	paper.showThrough(hand.ShowThrough)
	paper.soil(rng)
	paper.RuleDrop += -box.Min.Y/float64(s.Height) - 1 // the first line's foot is not a glyph below the margin
	paper.rule(nil, 0)

	photo, toPhoto := s.expose(paper.size, paper.colourAt, rng)
	for i, line := range lines {
		lines[i] = line.Map(func(p r2.Vec) r2.Vec {
			p = toSheet(p)
			return toPhoto.Apply(r2.Vec{X: p.X, Y: p.Y + paper.sag(p.X)})
		})
	}
	return photo, lines, nil
}

// runningLine returns a level line that starts at the origin, with its feet there, in glyph heights.
func (s Scene) runningLine(words string, hand Running, rng *rand.Rand) (line synth.Strokes, err error) {
	const looseness = 0.4
	left := synth.Between(rng, 0, 0.5)
	for word := range strings.FieldsSeq(words) {
		strokes, err := hand.Font.Strokes(word, "")
		if err != nil {
			return nil, err
		}
		strokes = strokes.Vary(rng, looseness/max(1, strokes.Span()))
		start, stray := strokes.Box().Min.X, synth.Between(rng, -s.Untidy, s.Untidy)
		strokes = strokes.Map(func(p r2.Vec) r2.Vec {
			y := (p.Y - baseline) / bodyHeight
			inBody := max(-1, min(0, y))
			y = inBody + hand.Signs*(y-inBody)
			return r2.Vec{X: left + (p.X-start)/bodyHeight - hand.Slant*y, Y: y + stray}
		})
		line, left = append(line, strokes...), strokes.Box().Max.X+s.WordGap*synth.Between(rng, 0.7, 1.3)
	}
	return line, nil
}

// showThrough adds the writing again, mirrored, soft and faint.
func (s writtenPage) showThrough(share float64) {
	back := raster.Darkness(cv.Blur(s.ink.Gray(), 0.04*float64(s.Height)))
	for y := s.Height / 2; y < s.ink.H; y++ {
		for x, dark := range s.ink.Row(y) {
			s.ink.Row(y)[x] = max(dark, float32(share)*back.Row(y - s.Height/2)[back.W-1-x])
		}
	}
}
