package pipeline

import "vachak/pipeline/internal/read"

// Why a picture that decoded well gave no text. Test for them with errors.Is.
var (
	ErrNoPage    = read.ErrNoPage
	ErrNoWriting = read.ErrNoWriting
	ErrTooDark   = read.ErrTooDark
	ErrBlurred   = read.ErrBlurred
)
