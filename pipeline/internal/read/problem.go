package read

// A picture is always read first, and blamed only if that goes badly: a dim or soft photo that can
// be read is read.

import "errors"

// Why a picture that decoded well gave no text.
var (
	ErrNoPage    = errors.New("no page: put the paper in view of the camera")
	ErrNoWriting = errors.New("no writing: the page looks blank")
	ErrTooDark   = errors.New("too dark: add light and try again")
	ErrBlurred   = errors.New("blurred: hold the page still and check the focus")
)

const (
	darkPaper    = 56   // brightness, of 255, below which a page that reads badly is too dark
	blackPicture = 28   // and below which even its colour says nothing
	dimSurface   = 115  // below which a bare surface is a desk
	brightPaper  = 200  // above which a coloured one is paper
	deskColour   = 0.38 // saturation above which a surface is more like wood than paper
	scrapShare   = 0.08 // of the picture, below which a pale patch with no corners is not a page

	poorQuality = 0.5 // the quality below which a page reads badly
	minSmudges  = 2   // that make a blank page a blurred one; one may be a stain
)

// problem says why the candidate gives no text, or returns nil if it gives some.
func (c candidate) problem() error {
	paper := c.photo.Paper
	poor := c.text.quality() < poorQuality
	scrap := !paper.IsSheet && paper.Share < scrapShare
	blank := c.text.count() == 0 || (poor || scrap) && !c.layer.LooksWritten()
	coloured := paper.Saturation > deskColour && paper.Brightness > blackPicture && paper.Brightness < brightPaper
	dim := paper.Brightness < dimSurface
	switch {
	case paper.Brightness < darkPaper && (poor && !coloured || !poor && c.layer.IsLostInNoise()):
		return ErrTooDark
	case !paper.IsSheet && (poor && coloured && dim || blank && (coloured || scrap)):
		return ErrNoPage
	case c.isBlurred(), blank && c.layer.Smudges >= minSmudges:
		return ErrBlurred
	case blank && dim && !paper.IsSheet:
		return ErrNoPage
	case blank:
		return ErrNoWriting
	}
	return nil
}

// isBlurred reports whether blur explains a poor reading, or is so great that a good one is chance.
func (c candidate) isBlurred() bool {
	const (
		sharpEdge = 3.2   // pixels of the photo: what a camera in focus gives
		spreadInk = 170   // darkness: blur spreads a stroke, and so pales it
		fewGlyphs = 6     // might be specks, unless
		wideEdge  = 0.008 // of the view's longer side
	)
	if c.text.count() == 0 || c.layer.Peak > spreadInk {
		return false
	}
	blur, view := c.layer.Blur(), c.layer.View
	if blur < sharpEdge*view.Zoom() || c.text.count() < fewGlyphs && blur < wideEdge*float64(max(view.Size.X, view.Size.Y)) {
		return false
	}
	// The softer the strokes, as a share of the glyph size, the better they must read.
	for _, limit := range []struct{ softness, quality float64 }{{0.17, 1}, {0.105, 0.85}, {0.065, 0.6}} {
		if blur > limit.softness*c.layer.Size && c.text.quality() <= limit.quality {
			return true
		}
	}
	return false
}
