package pipeline

// A picture is always read first, and blamed only if that goes badly: a dim or soft photo that can
// be read is read.

const (
	darkPaper    = 56   // brightness, of 255, below which a page that reads badly is too dark
	blackPicture = 28   // and below which even its colour says nothing
	dimSurface   = 115  // below which a blank surface with no edges is a desk
	deskColour   = 0.42 // saturation, above which one is too

	poorQuality = 0.5
	softEdge    = 0.115 // width of a stroke's edge, in glyph sizes, at which reading suffers
	meltedEdge  = 0.2   // and at which any reading is chance
	minSoftEdge = 3.2   // pixels of the photo: a narrower edge is as sharp as a camera gives
	minSmudges  = 2
)

// problem says why the attempt gives no text, or returns nil if it gives some.
func (a attempt) problem() error {
	paper := a.photo.Paper
	blank, poor := a.layout.count() == 0, a.layout.quality() < poorQuality
	coloured := paper.Saturation > deskColour && paper.Brightness > blackPicture
	dim := paper.Brightness < dimSurface
	desk := coloured && dim || !paper.HasEdges && (coloured || dim && blank)
	switch {
	case !poor && !a.isBlurred():
		return nil
	case poor && paper.Brightness < darkPaper && !coloured:
		return ErrTooDark
	case a.layout.quality() < poorQuality/2 && desk, poor && desk && coloured && dim:
		return ErrNoPage
	case a.isBlurred(), blank && a.lifted.Smudges >= minSmudges:
		return ErrBlurred
	case blank:
		return ErrNoWriting
	}
	return nil
}

func (a attempt) isBlurred() bool {
	if len(a.lifted.Marks) == 0 || a.lifted.Edge < minSoftEdge*a.lifted.View.Zoom() {
		return false
	}
	softness := a.lifted.Edge / a.lifted.Size
	return softness > meltedEdge || softness > softEdge && a.layout.quality() < poorQuality
}
