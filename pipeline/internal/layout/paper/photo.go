// Package paper finds the paper in a photo and renders flat, level views of it at any scale.
// Each view is resampled once from the photo, and knows its way back to it.
package paper

import (
	"image"
	"image/draw"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
)

// Photo is a picture, with the paper found in it. Its coordinates start at the origin.
type Photo struct {
	Paper Paper
	gray  *image.Gray
}

// View is a photo as seen through a frame.
type View struct {
	geometry.Frame
	Gray  *image.Gray
	Paper []geometry.Span // for each row, the part that is paper
}

// NewPhoto looks for paper in a picture, which must not be empty. The picture is not changed.
func NewPhoto(picture image.Image) *Photo {
	if gray, ok := picture.(*image.Gray); ok {
		gray = packed(gray, gray.Rect)
		return &Photo{findPaper(newThumbnail(gray.Pix, gray.Stride, 1, gray.Rect.Size())), gray}
	}
	colour, ok := picture.(*image.RGBA)
	if !ok {
		colour = image.NewRGBA(picture.Bounds())
		draw.Draw(colour, colour.Rect, picture, colour.Rect.Min, draw.Src)
	}
	paper := findPaper(newThumbnail(colour.Pix, colour.Stride, 4, colour.Rect.Size()))
	return &Photo{paper, convert.Ink(colour, paper.colour)}
}

// Gray returns the whole picture, in the grey that best shows its ink.
func (p *Photo) Gray() *image.Gray { return p.gray }

// Render returns the view through a frame, which must be within cv.MaxSide.
func (p *Photo) Render(frame geometry.Frame) View {
	// A warp samples without averaging, so the photo is first shrunk to near the frame's scale.
	const aliasing = 0.6 // of a photo's pixels that a frame's pixel may skip
	area := frame.ToPhoto.Bounds(image.Rectangle{Max: frame.Size}).Inset(-1).Intersect(p.gray.Rect)
	if area.Empty() || area.Dx()*area.Dy() > len(p.gray.Pix)/2 {
		area = p.gray.Rect
	}
	source := packed(p.gray, area)
	step := max(int(1/frame.Zoom()+1-aliasing), max(area.Dx(), area.Dy())/cv.MaxSide+1)
	if step > 1 {
		source = cv.Shrink(source, image.Pt(max(1, area.Dx()/step), max(1, area.Dy()/step)))
	}
	toSource := geometry.Shift(0.5, 0.5).Then(frame.ToPhoto).
		Then(geometry.Shift(-float64(area.Min.X), -float64(area.Min.Y))).
		Then(geometry.Scale(float64(source.Rect.Dx())/float64(area.Dx()), float64(source.Rect.Dy())/float64(area.Dy()))).
		Then(geometry.Shift(-0.5, -0.5))
	return View{frame, cv.Warp(source, toSource, frame.Size), p.Spans(frame)}
}

// Spans returns the part of each row of a frame that is paper.
func (p *Photo) Spans(frame geometry.Frame) []geometry.Span {
	return p.Paper.outline.Mapped(frame.ToPhoto.Inverse()).Spans(frame.Size)
}

// packed returns a part of a picture with its corner at the origin, copying only if it must.
func packed(picture *image.Gray, part image.Rectangle) *image.Gray {
	bounds := image.Rectangle{Max: part.Size()}
	if part == picture.Rect && picture.Stride == bounds.Dx() {
		return &image.Gray{Pix: picture.Pix[:bounds.Dx()*bounds.Dy()], Stride: picture.Stride, Rect: bounds}
	}
	crop := image.NewGray(bounds)
	for y := range bounds.Dy() {
		copy(crop.Pix[y*crop.Stride:][:crop.Stride], picture.Pix[picture.PixOffset(part.Min.X, part.Min.Y+y):])
	}
	return crop
}

// Whole returns the photo with all of it taken as paper.
func (p *Photo) Whole() *Photo {
	whole := *p
	whole.Paper.Flat, whole.Paper.outline, whole.Paper.Share = geometry.Frame{Size: p.gray.Rect.Size(), ToPhoto: geometry.Scale(1, 1)}, geometry.Corners(p.gray.Rect), 1
	return &whole
}
