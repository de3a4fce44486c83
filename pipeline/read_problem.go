package pipeline

// A picture is always read first, and blamed only if that goes badly: a dim or soft photo that can
// be read is read.

const (
	darkPaper    = 56   // brightness, of 255, below which a page that reads badly is too dark
	blackPicture = 28   // and below which even its colour says nothing
	dimSurface   = 115  // below which a bare surface is a desk
	brightPaper  = 200  // above which a coloured one is paper
	deskColour   = 0.38 // saturation
	scrapShare   = 0.08 // of the picture, below which a pale patch with no corners is not a page

	poorQuality = 0.5
	minSmudges  = 2
)

// problem says why the attempt gives no text, or returns nil if it gives some.
func (a attempt) problem() error {
	paper := a.photo.Paper
	poor := a.writing.quality() < poorQuality
	scrap := !paper.IsSheet && paper.Share < scrapShare
	blank := a.writing.count() == 0 || (poor || scrap) && !a.lifted.LooksWritten()
	coloured := paper.Saturation > deskColour && paper.Brightness > blackPicture && paper.Brightness < brightPaper
	dim := paper.Brightness < dimSurface
	switch {
	case paper.Brightness < darkPaper && (poor && !coloured || !poor && a.lifted.IsLostInNoise()):
		return ErrTooDark
	case !paper.IsSheet && (poor && coloured && dim || blank && (coloured || scrap)):
		return ErrNoPage
	case a.isBlurred(), blank && a.lifted.Smudges >= minSmudges:
		return ErrBlurred
	case blank && dim && !paper.IsSheet:
		return ErrNoPage
	case blank:
		return ErrNoWriting
	}
	return nil
}

// isBlurred reports whether blur explains a poor reading, or is so great that a good one is chance.
func (a attempt) isBlurred() bool {
	const (
		sharpEdge = 3.2   // pixels of the photo: what a camera in focus gives
		spreadInk = 170   // darkness: blur spreads a stroke, and so pales it
		fewGlyphs = 6     // might be specks, unless
		wideEdge  = 0.008 // of the view's longer side
	)
	if a.writing.count() == 0 || a.lifted.Peak > spreadInk {
		return false
	}
	blur, view := a.lifted.Blur(), a.lifted.View
	if blur < sharpEdge*view.Zoom() || a.writing.count() < fewGlyphs && blur < wideEdge*float64(max(view.Size.X, view.Size.Y)) {
		return false
	}
	// The softer the strokes, as a share of the glyph size, the better they must read.
	for _, limit := range []struct{ softness, quality float64 }{{0.17, 1}, {0.105, 0.85}, {0.065, 0.6}} {
		if blur > limit.softness*a.lifted.Size && a.writing.quality() <= limit.quality {
			return true
		}
	}
	return false
}
