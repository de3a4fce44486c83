package pipeline

import (
	"cmp"
	"context"
	"image"
	"iter"

	"vachak/pipeline/internal/ink"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/page"
)

// writing is a page's ink, cut up for one of the two readers: into glyphs, or into running lines.
type writing interface {
	count() int       // of the characters by which it is judged
	quality() float64 // their mean chance of being read right, or 0 with none
	// lines yields the words of each line, in reading order, with their boxes inside picture.
	lines(ctx context.Context, fromView page.Transform, picture image.Rectangle) iter.Seq[[]Word]
	// show hands over the pictures of its own stages, given one of the ink.
	show(marks *image.Gray, stage func(name string, picture image.Image))
}

// attempt is one reading of a photo.
type attempt struct {
	photo   *page.Photo
	lifted  ink.Lifted
	writing writing
}

// Read finds the writing in a picture and reads it: running handwriting or print, numerals, or
// separate letters. The picture may be a photo of a page on a desk, a scan or a tight crop, any way
// up. If it gives no text the error is ErrNoPage, ErrNoWriting, ErrTooDark or ErrBlurred. Read is
// safe for concurrent use.
func Read(ctx context.Context, picture image.Image, opts Options) (Page, error) {
	script, err := language.ScriptFor(opts.Lang)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return Page{}, err
	}
	if picture == nil || picture.Bounds().Empty() {
		return Page{}, ErrNoPage
	}
	best, err := bestAttempt(ctx, page.NewPhoto(picture), script, opts)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return Page{}, err
	}
	if opts.Stage != nil {
		best.show(opts.Stage)
	}
	if err := best.problem(); err != nil {
		return Page{}, err
	}
	bounds := picture.Bounds()
	toPicture := best.lifted.View.ToPhoto.Then(page.Shift(float64(bounds.Min.X), float64(bounds.Min.Y)))
	var lines []Line
	for words := range best.writing.lines(ctx, toPicture, bounds) {
		lines = append(lines, lineOf(words))
		if opts.OnLine != nil {
			opts.OnLine(lines[len(lines)-1])
		}
	}
	if err := ctx.Err(); err != nil {
		return Page{}, err
	}
	return pageOf(lines), nil
}
