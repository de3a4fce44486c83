// Package line reads one line of running writing. A convolutional network scores every symbol at
// each frame along the line, and a search joins the scores into words.
package line

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ml/quant"
)

// Lengths are in a strip's pixels.
const (
	Height   = 48
	Channels = 1
	// FrameWidth is the width of each frame that the network scores.
	FrameWidth = 4

	stripSpread = 5.6 // makes the body of a letter 17 to 22 pixels tall
	gapKept     = 13  // of blank paper on each side of any ink
	widest      = 6000
	middle      = Height/2 + 1 // more is written above a line than below it
	faintest    = 0.08         // darkness, of the darkest ink, that still counts as ink
)

// Strip is a line as the network takes it: straight, upright, of one size and at full contrast.
type Strip struct {
	Pix   []int8
	Width int

	columns []r2.Vec // where in the ink the middle of each column lies
	down    r2.Vec   // one pixel down a column, in the ink
}

// NewStrip prepares the ink of one roughly level line. With no strokes in it, the strip has no width.
func NewStrip(ink raster.Plane) Strip {
	m, ok := measure(ink)
	if !ok {
		return Strip{}
	}
	scaleY := stripSpread / m.spread
	scaleX := min(scaleY*m.stretch, widest/float64(ink.W))
	small := ink.Resize(max(int(float64(ink.W)*scaleX+0.5), 1), max(int(float64(ink.H)*scaleY+0.5), 1))
	scaleX, scaleY = float64(small.W)/float64(ink.W), float64(small.H)/float64(ink.H)
	peak := strokeDarkness(small)

	s := Strip{down: r2.Vec{X: -m.slant / scaleY, Y: 1 / scaleY}}
	for _, x := range columnsNearInk(small, faintest*peak) {
		inkX := (float64(x) + 0.5) / scaleX
		s.columns = append(s.columns, r2.Vec{X: inkX, Y: m.centre[min(max(int(inkX), 0), ink.W-1)]})
	}
	s.Width = len(s.columns) / FrameWidth * FrameWidth
	s.Pix = make([]int8, Height*s.Width)
	gain := quant.Max / peak
	for y := range Height {
		for x := range s.Width {
			at := s.ToInk(x, y)
			darkness := small.Sample(float32(at.X*scaleX)-0.5, float32(at.Y*scaleY)-0.5)
			s.Pix[y*s.Width+x] = int8(min(max(int32(float32(darkness*gain)+0.5), 0), quant.Max))
		}
	}
	return s
}

// ToInk returns where a pixel of the strip lies in the ink that it was made from.
func (s Strip) ToInk(x, y int) r2.Vec {
	return r2.Add(s.columns[x], r2.Scale(float64(y-middle), s.down))
}

// Extent returns the box around the ink between two columns, or all between them if there is none.
func (s Strip) Extent(from, to int) (box image.Rectangle) {
	for y := range Height {
		for x := from; x < to; x++ {
			if s.Pix[y*s.Width+x] > quant.Max/3 {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	if box.Empty() {
		return image.Rect(from, 0, max(to, from+1), Height)
	}
	return box
}

// Plane returns the strip as a picture.
func (s Strip) Plane() raster.Plane {
	return raster.Plane{W: s.Width, H: Height, Pix: quant.Floats(s.Pix, 1.0/quant.Max)}
}

// strokeDarkness returns the darkness of the middle of a firm stroke.
func strokeDarkness(ink raster.Plane) float32 {
	const levels, firmShare = 64, 0.15
	darkest := float32(math.SmallestNonzeroFloat32)
	for _, v := range ink.Pix {
		if v > darkest { // max is far slower, since it minds NaN
			darkest = v
		}
	}
	var counts [levels + 1]int
	inked, palest := 0, darkest/5
	for _, v := range ink.Pix {
		if v > palest {
			counts[int(v/darkest*levels)]++
			inked++
		}
	}
	level := levels
	for darker := counts[level]; level > 1 && float64(darker) < firmShare*float64(inked); darker += counts[level] {
		level--
	}
	return darkest * float32(level) / levels
}

// columnsNearInk lists the columns within gapKept of some ink, so that wide gaps cost no time.
func columnsNearInk(ink raster.Plane, least float32) (columns []int) {
	inked := make([]bool, ink.W)
	for y := range ink.H {
		for x, v := range ink.Row(y) {
			if v > least {
				inked[x] = true
			}
		}
	}
	next := -gapKept
	for x := range inked {
		if inked[x] {
			for next = max(next, x-gapKept); next <= x+gapKept; next++ {
				columns = append(columns, next)
			}
		}
	}
	return columns
}
