package pipeline

import (
	"image"

	"vachak/pipeline/internal/layout/aim"
)

// Framing says how a page lies in a picture. The zero Framing is a page that is in view.
type Framing struct {
	// Problem is ErrTooDark, ErrNoPage, ErrNoWriting or nil. A bare desk is ErrNoPage, even a dark one.
	Problem error

	// The edges of the picture beyond which there may be writing. None is set if there is a Problem.
	Top, Right, Bottom, Left bool
}

// Aim judges how a page lies before the camera, quickly enough for a live preview. It works in grey on
// at most 640 pixels a side, so a picture already so reduced costs least. It is safe for concurrent use.
func Aim(picture image.Image) Framing {
	if picture == nil || picture.Bounds().Empty() {
		return Framing{Problem: ErrNoPage}
	}
	view := aim.Look(picture)
	switch {
	case view.Dark:
		return Framing{Problem: ErrTooDark}
	case view.Written || view.Cut != [4]bool{}:
		return Framing{Top: view.Cut[aim.Top], Right: view.Cut[aim.Right], Bottom: view.Cut[aim.Bottom], Left: view.Cut[aim.Left]}
	case view.Paper:
		return Framing{Problem: ErrNoWriting}
	}
	return Framing{Problem: ErrNoPage}
}
