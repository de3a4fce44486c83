package pipeline

import (
	"cmp"
	"context"
	"image"
	"iter"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/page"
	"vachak/pipeline/internal/support/parallel"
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
	var (
		photo  *page.Photo
		survey ink.Survey
		reader *lineReader
	)
	parallel.Do(func() {
		photo = page.NewPhoto(picture)
		survey = ink.TakeSurvey(photo, ink.Hints{})
	}, func() {
		if !opts.Digits && len(script.Letters) > 0 {
			reader, err = newLineReader(script, opts.Lang)
		}
	})
	if err != nil {
		return Page{}, err
	}
	text := transcript{bounds: picture.Bounds(), onLine: opts.OnLine}
	if reader != nil && survey.Full {
		text.open(ctx, reader.findOpening(ctx, photo, survey, script))
	}
	best, err := bestAttempt(ctx, photo, survey.Lift(), reader, script, opts)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return Page{}, err
	}
	if opts.Stage != nil {
		best.show(opts.Stage)
	}
	if err := best.problem(); err != nil && len(text.lines) == 0 {
		return Page{}, err
	}
	text.add(ctx, best)
	if err := ctx.Err(); err != nil {
		return Page{}, err
	}
	return pageOf(text.lines), nil
}
