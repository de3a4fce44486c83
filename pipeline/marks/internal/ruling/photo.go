// Package ruling finds the ruled cells in a photo, at any angle.
//
// A cell that nothing crosses is a patch of paper enclosed by ink, and most cells of a table are.
// Those say where the others should be, and each is then snapped to its own four rules, so that
// curled paper needs no model. All searching is done on a reduced picture.
package ruling

import (
	"image"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/support/stat"
)

const (
	searchPixels = 1.1e6 // in the reduced picture, which bounds the time; Finer searches more
	widestRule   = 6     // radius, in reduced pixels; anything wider is shadow
	grainSigma   = 0.7   // reduced pixels
)

// Photo is a picture with its closed cells. Coordinates are the picture's pixels, from its corner.
type Photo struct {
	Size   image.Point
	Closed []Quad  // rule centre to rule centre, starting at any corner
	Light  float64 // the brightness of the paper, from 0 to 255

	pix           []uint8
	stride, depth int         // bytes to a row and to a pixel
	step          int         // pixels to a reduced one
	gray          *image.Gray // reduced
	dark          *image.Gray // reduced: the share of the light that ink absorbs
	rule          float64     // how dark the rules typically are
	snapped       *sync.Map   // the Cell for each Quad that snapKnown has seen
}

// NewPhoto searches a picture, which must not be empty. The picture is kept, and not changed.
func NewPhoto(picture image.Image) *Photo {
	p := Unsearched(picture)
	step := int(math.Round(math.Sqrt(float64(p.Size.X) * float64(p.Size.Y) / searchPixels)))
	p.search(max(step, max(p.Size.X, p.Size.Y)/cv.MaxSide+1))
	return p
}

// Unsearched returns a photo that is good only for Crop, Render and Colour.
func Unsearched(picture image.Image) *Photo {
	p := &Photo{Size: picture.Bounds().Size(), depth: 4}
	switch given := picture.(type) {
	case *image.Gray:
		p.pix, p.stride, p.depth = given.Pix, given.Stride, 1
	case *image.RGBA:
		p.pix, p.stride = given.Pix, given.Stride
	default:
		colour := convert.OnWhite(picture, picture.Bounds())
		p.pix, p.stride = colour.Pix, colour.Stride
	}
	return p
}

// Finer searches again with more pixels, for a table that is small in the frame. It is nil if there are no more.
func (p *Photo) Finer() *Photo {
	finer, step := *p, (p.step+1)/2
	if step == p.step || max(p.Size.X, p.Size.Y)/step >= cv.MaxSide {
		return nil
	}
	finer.search(step)
	return &finer
}

// Best returns the Finer photo if that shows over a quarter more closed cells, or else this one.
func (p *Photo) Best() *Photo {
	if finer := p.Finer(); finer != nil && 4*len(finer.Closed) > 5*len(p.Closed) {
		return finer
	}
	return p
}

func (p *Photo) search(step int) {
	const (
		paperQuantile = 0.95 // of the picture's brightness
		pitch         = 7    // pixels between samples
	)
	p.step, p.rule, p.snapped = step, 0, new(sync.Map)
	p.gray = p.reduced()
	var levels stat.Histogram
	for i := 0; i < len(p.gray.Pix); i += pitch {
		levels[p.gray.Pix[i]]++
	}
	p.Light, p.dark = levels.Quantile(paperQuantile), Darkness(p.gray, widestRule)
	p.findClosed()
}

// Darkness returns the share of the light absorbed by strokes of up to a radius.
func Darkness(gray *image.Gray, radius int) *image.Gray {
	spans := make([]geometry.Span, gray.Rect.Dy())
	for y := range spans {
		spans[y].Right = gray.Rect.Dx()
	}
	return ink.NewDarkness(paper.View{Gray: gray, Paper: spans}, grainSigma, radius, false).Map
}

// Dark returns the darkness of the ink at a point, from 0 to 255. It is 0 outside the picture.
func (p *Photo) Dark(at r2.Vec) float64 {
	var dark [1]float64
	p.darkAlong(dark[:], at, r2.Vec{})
	return dark[0]
}

// darkAlong fills a profile with Dark at even strides to either side of a point.
func (p *Photo) darkAlong(profile []float64, middle, stride r2.Vec) {
	pix, width, scale := p.dark.Pix, p.dark.Stride, 1/float64(p.step)
	right, bottom := float64(p.dark.Rect.Max.X-1), float64(p.dark.Rect.Max.Y-1)
	stride = r2.Scale(scale, stride)
	at := r2.Sub(r2.Scale(scale, middle), r2.Add(r2.Scale(float64(len(profile)/2), stride), r2.Vec{X: 0.5, Y: 0.5}))
	for k := range profile {
		profile[k] = 0
		if at.X >= 0 && at.Y >= 0 && at.X < right && at.Y < bottom {
			left, top := int(at.X), int(at.Y)
			x, y, square := at.X-float64(left), at.Y-float64(top), pix[top*width+left:][:width+2]
			above, below := float64(square[0])*(1-x)+float64(square[1])*x, float64(square[width])*(1-x)+float64(square[width+1])*x
			profile[k] = above*(1-y) + below*y
		}
		at = r2.Add(at, stride)
	}
}

// Ink returns the picture that is searched, as ink on white.
func (p *Photo) Ink() *image.Gray { return ink.OnWhite(p.dark) }

// Thumbnails returns the photo's grey and the darkness of its ink, averaged down to about so many pixels.
func (p *Photo) Thumbnails(pixels float64) (gray, dark *image.Gray) {
	size := p.dark.Rect.Size()
	step := max(int(math.Round(math.Sqrt(float64(size.X*size.Y)/pixels))), 1)
	size = image.Pt(max(size.X/step, 1), max(size.Y/step, 1))
	return cv.Shrink(p.gray, size), cv.Shrink(p.dark, size)
}

// InkLevel returns the darkness above which a point is surely print or writing.
func (p *Photo) InkLevel() float64 {
	const (
		faintest = 9    // darkness: above the grain of paper
		darkest  = 30   // darkness: below any pen
		ofRule   = 0.45 // share of the typical rule's darkness
	)
	return min(max(faintest, ofRule*p.rule), darkest)
}

// Holds reports whether all of a quad is in the frame.
func (p *Photo) Holds(q Quad) bool {
	frame := QuadOf(image.Rectangle{Max: p.Size})
	return frame.Contains(q[0]) && frame.Contains(q[1]) && frame.Contains(q[2]) && frame.Contains(q[3])
}
