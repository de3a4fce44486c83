package textline

import (
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/support/parallel"
)

// Block is an ink layer, turned so that its lines should run across.
type Block struct {
	ink.Layer
	turn
	quarters  int
	fromPhoto geometry.Transform // to the view in which its lines are given

	inked  raster.Mask // the blobs, in the view
	shapes []*shape
	body   float64 // pixels: the height of a letter with no signs
}

// turn maps a view to the same after some clockwise quarter turns.
type turn struct {
	size                 image.Point // once turned
	origin, right, below image.Point // in the view: the first turned pixel, and the steps to its neighbours
}

func newTurn(view image.Point, quarters int) turn {
	t := turn{size: view, right: image.Pt(1, 0), below: image.Pt(0, 1)}
	for range quarters & 3 {
		t = turn{image.Pt(t.size.Y, t.size.X), t.toView(image.Pt(0, t.size.Y-1)), t.below.Mul(-1), t.right}
	}
	return t
}

func (t turn) toView(p image.Point) image.Point {
	return t.origin.Add(t.right.Mul(p.X)).Add(t.below.Mul(p.Y))
}

func (t turn) fromView(p image.Point) image.Point {
	p = p.Sub(t.origin)
	return image.Pt(p.X*t.right.X+p.Y*t.right.Y, p.X*t.below.X+p.Y*t.below.Y)
}

// undoing returns toView for points between pixels.
func (t turn) undoing() geometry.Transform {
	const centre = 0.5 // of a pixel
	return geometry.Shift(-centre, -centre).
		Then(geometry.Transform{float64(t.right.X), float64(t.below.X), 0, float64(t.right.Y), float64(t.below.Y), 0, 0, 0, 1}).
		Then(geometry.Shift(float64(t.origin.X)+centre, float64(t.origin.Y)+centre))
}

// point is a pixel of the turned view.
type point struct{ x, y int16 }

// edge is a pixel at the side of a stroke. Its weight is 1 if the stroke is upright, and 0 if it is level.
type edge struct {
	point
	weight float32
}

// shape is a blob, or the part of one that belongs to a line.
type shape struct {
	box      image.Rectangle
	pixels   []point
	edges    []edge
	stems    float64 // pixels of upright stroke that the edges amount to
	stroke   float64 // pixels across its strokes
	atBorder bool    // it touches the edge of the paper or the picture
	streak   bool    // it is only straight strokes that run one way
}

func (s *shape) add(p point) {
	s.pixels = append(s.pixels, p)
	s.box = s.box.Union(image.Rect(int(p.x), int(p.y), int(p.x)+1, int(p.y)+1))
}

func (s *shape) middle() (x, y float64) {
	return float64(s.box.Min.X+s.box.Max.X) / 2, float64(s.box.Min.Y+s.box.Max.Y) / 2
}

// NewBlock measures an ink layer after some clockwise quarter turns. A layer that is blank, or has more
// blobs than any writing, gives an empty block.
func NewBlock(layer ink.Layer, quarters int) *Block {
	if len(layer.Blobs) == 0 || len(layer.Blobs) > maxBlobs {
		return &Block{}
	}
	layer.Writing = layer.WithoutShowThrough()
	view := layer.View.Size
	s := &Block{Layer: layer, turn: newTurn(view, quarters), quarters: quarters, fromPhoto: layer.View.ToPhoto.Inverse(), inked: raster.NewMask(view.X, view.Y)}
	for _, blob := range layer.Blobs {
		s.inked.Paint(blob.Component)
	}
	blobs := slices.DeleteFunc(slices.Clone(layer.Blobs), func(m ink.Blob) bool { return isBlot(m, layer) || len(m.Pixels) > maxBlobPixels })
	s.shapes = make([]*shape, len(blobs))
	parallel.For(len(blobs), func(i int) { s.shapes[i] = s.shapeOf(blobs[i]) })
	s.body = bodyHeight(s.shapes, layer.Size, layer.Stroke)
	return s
}

// isBlot reports whether a blob is far too solid for the page's pen: a ring of a binding, a clip or a hole.
func isBlot(blob ink.Blob, layer ink.Layer) bool {
	const (
		solid    = 2.5 // pen widths
		roundest = 6   // times its own thickness, past which it is a thick stroke
	)
	return blob.Stroke > solid*layer.Stroke && blob.Span() > layer.Size/2 && blob.Span() < roundest*blob.Stroke
}

func (s *Block) shapeOf(blob ink.Blob) *shape {
	out := &shape{pixels: make([]point, 0, len(blob.Pixels)), stroke: blob.Stroke, atBorder: blob.AtBorder(), streak: blob.IsStreak()}
	first, last := s.fromView(blob.Box.Min), s.fromView(blob.Box.Max.Sub(image.Pt(1, 1)))
	out.box = image.Rectangle{first, last}.Canon()
	out.box.Max = out.box.Max.Add(image.Pt(1, 1))
	isInk := func(p image.Point) bool { return s.inked.At(p.X, p.Y) }
	rise := func(p, step image.Point) float32 {
		return float32(s.Darkness.Map.GrayAt(p.X+step.X, p.Y+step.Y).Y) - float32(s.Darkness.Map.GrayAt(p.X-step.X, p.Y-step.Y).Y)
	}
	for _, i := range blob.Pixels {
		at := image.Pt(int(i)%s.inked.W, int(i)/s.inked.W)
		turned := s.fromView(at)
		p := point{int16(turned.X), int16(turned.Y)}
		out.pixels = append(out.pixels, p)
		if !isInk(at.Add(s.right)) || !isInk(at.Sub(s.right)) {
			dx, dy := rise(at, s.right), rise(at, s.below)
			weight := (dx*dx + 1) / (dx*dx + dy*dy + 1)
			out.edges = append(out.edges, edge{p, weight})
			out.stems += float64(weight) / 2
		}
	}
	return out
}

func extentOf(shapes []*shape) (extent image.Rectangle) {
	for _, s := range shapes {
		extent = extent.Union(s.box)
	}
	return extent
}

// bodyHeight measures the bands in which upright edges crowd. Moved down by half its height, a band
// overlaps half of itself, however many signs it carries and whatever they touch.
func bodyHeight(shapes []*shape, size, stroke float64) float64 {
	const (
		binsPerSize = 20  // rows of the edge map
		stripWidth  = 1.5 // glyph sizes
		thinnest    = 2.5 // stroke widths
	)
	bin := max(1, size/binsPerSize)
	strips := newEdgeMap(shapes, stripWidth*size, bin, 0)
	overlaps := make([]float64, 2*binsPerSize)
	for x := range strips.H {
		column := strips.Row(x)
		for y, here := range column {
			for lag := 0; here > 0 && lag < min(len(overlaps), len(column)-y); lag++ {
				overlaps[lag] += float64(here * column[y+lag])
			}
		}
	}
	// The overlap at no lag holds the noise of counting too.
	half := (2*overlaps[1] - overlaps[2] + slices.Min(overlaps)) / 2
	for lag := 2; lag < len(overlaps); lag++ {
		if overlaps[lag] < half {
			past := math.Min(1, (half-overlaps[lag])/math.Abs(overlaps[lag-1]-overlaps[lag]))
			return max(2*bin*(float64(lag)-past), thinnest*stroke)
		}
	}
	return size
}
