package pipeline

import "errors"

// Why a picture that decoded well gave no text. Test for them with errors.Is.
var (
	ErrNoPage    = errors.New("no page: put the paper in view of the camera")
	ErrNoWriting = errors.New("no writing: the page looks blank")
	ErrTooDark   = errors.New("too dark: add light and try again")
	ErrBlurred   = errors.New("blurred: hold the page still and check the focus")
)
