package scene

import (
	"image"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
)

// Ruling is what is printed on the paper.
type Ruling int

// The rulings.
const (
	Plain   Ruling = iota
	Ruled          // a rule for each line, and a margin
	Squared        // squares half a line high
	Grid           // a table with a word in each cell
	Boxes          // a separate box around each word
)

// writtenPage is the written paper, seen square on.
type writtenPage struct {
	Scene
	size       image.Point
	ink, rules raster.Plane
	words      []image.Rectangle
}

func (s Scene) pixels(length float64) int { return int(math.Round(length * float64(s.Height))) }

func (s Scene) write(text Text, rng *rand.Rand) writtenPage {
	cell := 0 // the width given to every word, in a table
	if s.Ruling == Grid || s.Ruling == Boxes {
		for _, line := range text {
			for _, word := range line {
				cell = max(cell, s.width(word)+s.pixels(s.WordGap))
			}
		}
	}
	stray := func() int { return s.pixels(s.Untidy * (2*rng.Float64() - 1)) }
	margin := s.pixels(s.Margin)
	paper := writtenPage{Scene: s}
	placed := map[*image.Gray]image.Rectangle{}
	var written image.Rectangle
	for row, line := range text {
		x := margin
		for column, word := range line {
			if cell > 0 {
				x = margin + column*cell + (cell-s.width(word))/2
			}
			var box image.Rectangle
			for _, glyph := range word {
				at := glyph.Rect.Sub(glyph.Rect.Min).Add(image.Pt(x+stray(), s.middle(row)-glyph.Rect.Dy()/2+stray()))
				placed[new(*glyph)], box = at, box.Union(at)
				x += glyph.Rect.Dx() + s.pixels(s.GlyphGap)
			}
			x += s.pixels(s.WordGap) - s.pixels(s.GlyphGap)
			paper.words, written = append(paper.words, box), written.Union(box)
			written.Max.X = max(written.Max.X, margin+(column+1)*cell)
		}
	}
	paper.size = image.Pt(max(written.Max.X, margin+s.Height/4)+margin, max(written.Max.Y, s.middle(len(text)-1)+s.Height/2, 1)+margin)
	paper.ink, paper.rules = raster.NewPlane(paper.size.X, paper.size.Y), raster.NewPlane(paper.size.X, paper.size.Y)
	for glyph, at := range placed {
		paper.stamp(glyph, at)
	}
	paper.soil(rng)
	paper.rule(text, cell)
	return paper
}

// middle returns the row through the middle of a line's glyphs.
func (s Scene) middle(line int) int { return s.pixels(s.Margin + 0.5 + float64(line)*s.LinePitch) }

func (s Scene) width(word Word) int {
	width := (len(word) - 1) * s.pixels(s.GlyphGap)
	for _, glyph := range word {
		width += glyph.Rect.Dx()
	}
	return width
}

func (s writtenPage) stamp(glyph *image.Gray, at image.Rectangle) {
	shown := at.Intersect(s.ink.Bounds())
	for y := shown.Min.Y; y < shown.Max.Y; y++ {
		for x := shown.Min.X; x < shown.Max.X; x++ {
			dark := 1 - float32(glyph.Pix[(y-at.Min.Y)*glyph.Stride+x-at.Min.X])/255
			s.ink.Row(y)[x] = max(s.ink.Row(y)[x], dark)
		}
	}
}

// soil gives the ink its grain, and scatters dust.
func (s writtenPage) soil(rng *rand.Rand) {
	for i, dark := range s.ink.Pix {
		if dark > 0 {
			fading := 0.5 + 0.5*math.Sin(float64(i%s.ink.W)/5)*math.Sin(float64(i/s.ink.W)/4)
			s.ink.Pix[i] *= float32(1 - s.Grain*(fading+rng.Float64())/2)
		}
	}
	for range s.Specks {
		x, y, side := rng.Float64()*float64(s.size.X), rng.Float64()*float64(s.size.Y), (0.02+0.03*rng.Float64())*float64(s.Height)
		fill(s.ink, x, y, x+side, y+side)
	}
}

func (s writtenPage) rule(text Text, cell int) {
	height, w, h := float64(s.Height), float64(s.size.X), float64(s.size.Y)
	half, pitch, margin := s.RuleWidth*height/2, s.LinePitch*height, float64(s.pixels(s.Margin))
	line := func(x0, y0, x1, y1 float64) { fill(s.rules, x0-half, y0-half, x1+half, y1+half) }
	switch s.Ruling {
	case Ruled, Squared:
		if s.Ruling == Squared {
			pitch /= 2
			for x := pitch / 3; x < w; x += pitch {
				line(x, 0, x, h)
			}
		} else {
			line(0.7*margin, 0, 0.7*margin, h)
		}
		for y := math.Mod(margin+(1+s.RuleDrop)*height, pitch); y < h; y += pitch {
			line(0, y, w, y)
		}
	case Grid, Boxes:
		inset := 0.0
		if s.Ruling == Boxes {
			inset = height / 8
		}
		for row, words := range text {
			for column := range words {
				x0, y0 := margin+float64(column*cell)+inset, float64(s.middle(0))+(float64(row)-0.5)*pitch+inset
				x1, y1 := x0+float64(cell)-2*inset, y0+pitch-2*inset
				line(x0, y0, x1, y0)
				line(x0, y1, x1, y1)
				line(x0, y0, x0, y1)
				line(x1, y0, x1, y1)
			}
		}
	}
}

// fill inks a rectangle whose sides may fall between pixels.
func fill(plane raster.Plane, x0, y0, x1, y1 float64) {
	cover := func(pixel int, from, to float64) float64 {
		return min(float64(pixel+1), to) - max(float64(pixel), from)
	}
	for y := max(0, int(y0)); y < min(plane.H, int(y1)+1); y++ {
		for x := max(0, int(x0)); x < min(plane.W, int(x1)+1); x++ {
			plane.Row(y)[x] = max(plane.Row(y)[x], float32(cover(x, x0, x1)*cover(y, y0, y1)))
		}
	}
}

// sag returns the pixels by which the curl of the page lowers a column.
func (s writtenPage) sag(x float64) float64 {
	across := x / float64(s.size.X)
	return 4 * across * (1 - across) * s.Curl * float64(s.Height)
}

func (s writtenPage) colourAt(p r2.Vec) (colour Colour, onSheet bool) {
	if p.X < 0 || p.Y < 0 || p.X >= float64(s.size.X) || p.Y >= float64(s.size.Y) {
		return colour, false
	}
	x, y := float32(p.X-0.5), float32(p.Y-0.5-s.sag(p.X))
	ink, rule := float64(s.ink.Sample(x, y)), float64(s.rules.Sample(x, y))
	for c := range colour {
		printed := s.Paper[c] + rule*(s.Rule[c]-s.Paper[c])
		colour[c] = min(printed, printed+ink*(s.Ink[c]-printed))
	}
	return colour, true
}
