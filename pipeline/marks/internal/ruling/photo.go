// Package ruling finds the ruled cells in a photo, at any angle.
//
// A cell that nothing crosses is a patch of paper enclosed by ink, and most cells of a table are.
// Those say where the others should be, and each is then snapped to its own four rules, so that
// curled paper needs no model. All searching is done on a reduced picture.
package ruling

import (
	"image"
	"image/draw"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/cv"
	"vachak/pipeline/internal/ink"
	"vachak/pipeline/internal/page"
	"vachak/pipeline/internal/parallel"
	"vachak/pipeline/internal/stat"
)

const (
	searchPixels = 1.1e6
	widestRule   = 6   // radius, in reduced pixels; anything wider is shadow
	grainSigma   = 0.7 // reduced pixels
)

// Photo is a picture with its closed cells. Coordinates are the picture's pixels, from its corner.
type Photo struct {
	Size   image.Point
	Closed []Quad  // rule centre to rule centre, starting at any corner
	Light  float64 // the brightness of the paper, from 0 to 255

	pix           []uint8
	stride, depth int         // bytes to a row and to a pixel
	step          int         // pixels to a reduced one
	dark          *image.Gray // reduced: the share of the light that ink absorbs
	rule          float64     // how dark the rules typically are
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
		colour := image.NewRGBA(picture.Bounds())
		draw.Draw(colour, colour.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(colour, colour.Rect, picture, colour.Rect.Min, draw.Over)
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

func (p *Photo) search(step int) {
	const paperQuantile = 0.95
	p.step, p.rule = step, 0
	gray := p.reduced()
	var levels stat.Histogram
	for i := 0; i < len(gray.Pix); i += 7 {
		levels[gray.Pix[i]]++
	}
	p.Light, p.dark = levels.Quantile(paperQuantile), Darkness(gray, widestRule)
	p.findClosed()
}

// Darkness returns the share of the light absorbed by strokes of up to a radius.
func Darkness(gray *image.Gray, radius int) *image.Gray {
	spans := make([]page.Span, gray.Rect.Dy())
	for y := range spans {
		spans[y].Right = gray.Rect.Dx()
	}
	return ink.Even(page.View{Gray: gray, Paper: spans}, grainSigma, radius, false).Dark
}

// reduced averages squares of step pixels into grey.
func (p *Photo) reduced() *image.Gray {
	wide, tall := min(p.step, p.Size.X), min(p.step, p.Size.Y)
	gray := image.NewGray(image.Rect(0, 0, p.Size.X/wide, p.Size.Y/tall))
	green, blue := p.depth/4, p.depth/2
	parallel.For(gray.Rect.Dy(), func(y int) {
		row := gray.Pix[y*gray.Stride:][:gray.Stride]
		for x := range row {
			var sum uint32
			for line := range tall {
				block := p.pix[(y*tall+line)*p.stride+x*wide*p.depth:][:wide*p.depth]
				for i := 0; i < len(block); i += p.depth {
					sum += uint32(block[i]) + 2*uint32(block[i+green]) + uint32(block[i+blue])
				}
			}
			row[x] = uint8(sum / uint32(4*wide*tall))
		}
	})
	return gray
}

// Dark returns the darkness of the ink at a point, from 0 to 255. It is 0 outside the picture.
func (p *Photo) Dark(at r2.Vec) float64 {
	x, y := at.X/float64(p.step)-0.5, at.Y/float64(p.step)-0.5
	if !(x >= 0 && y >= 0 && x < float64(p.dark.Rect.Max.X-1) && y < float64(p.dark.Rect.Max.Y-1)) {
		return 0
	}
	left, top := int(x), int(y)
	x, y = x-float64(left), y-float64(top)
	above, below := p.dark.Pix[top*p.dark.Stride+left:], p.dark.Pix[(top+1)*p.dark.Stride+left:]
	return (float64(above[0])*(1-x)+float64(above[1])*x)*(1-y) + (float64(below[0])*(1-x)+float64(below[1])*x)*y
}

// Ink returns the picture that is searched, as ink on white.
func (p *Photo) Ink() *image.Gray { return ink.OnWhite(p.dark) }

// InkLevel returns the darkness above which a point is surely print or writing.
func (p *Photo) InkLevel() float64 {
	const faintest, darkest, ofRule = 9, 30, 0.45
	return min(max(faintest, ofRule*p.rule), darkest)
}

// Holds reports whether all of a quad is in the frame.
func (p *Photo) Holds(q Quad) bool {
	frame := QuadOf(image.Rectangle{Max: p.Size})
	return frame.Contains(q[0]) && frame.Contains(q[1]) && frame.Contains(q[2]) && frame.Contains(q[3])
}
