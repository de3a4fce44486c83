package pipeline

import (
	"context"
	"image"

	"vachak/pipeline/internal/read"
)

// Read finds the writing in a picture and reads it: running handwriting or print, numerals, or
// separate letters. The picture may be a photo of a page on a desk, a scan or a tight crop, any way
// up. If it gives no text the error is ErrNoPage, ErrNoWriting, ErrTooDark or ErrBlurred. Read is
// safe for concurrent use.
func Read(ctx context.Context, picture image.Image, opts Options) (Page, error) {
	inner := read.Options{Lang: opts.Lang, Digits: opts.Digits, Profile: opts.Profile, Stage: opts.Stage}
	if opts.Model != nil {
		inner.Model = &opts.Model.loaded
	}
	if opts.OnLine != nil {
		inner.OnLine = func(line read.Line) { opts.OnLine(lineOf(line)) }
	}
	lines, err := read.Page(ctx, picture, inner)
	if err != nil {
		return Page{}, err
	}
	return pageOf(lines), nil
}
