// Package read takes a photo to text. Page calls the stages in turn, and no stage calls an earlier one:
//
//	paper         layout/paper                      find the sheet, and square it up
//	ink           layout/ink                        even out the light, erase rules, keep the pen's blobs
//	segmentation  layout/textline, layout/segment   cut the ink into lines of running text, or into glyphs
//	recognition   ocr/line, ocr/recognise           turn each line or glyph into text, with a confidence
//	diagnosis     problem.go                        if that went badly, say why
//	transcript    transcript.go                     hand the lines over in reading order
//
// Which way is up, and whether the page holds words or separate glyphs, show only in how well it reads.
// So this package tries the candidates on a sample, and reads the whole page with the best.
package read

import (
	"cmp"
	"context"
	"image"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/ocr/namer"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/internal/support/parallel"
)

// Sure is the confidence below which a word is given as doubtful.
const Sure = 0.8

// Options are those of pipeline.Options.
type Options struct {
	Lang    string
	Digits  bool
	Model   *namer.Model
	Profile *taught.Profile
	OnLine  func(Line)
	Stage   func(name string, picture image.Image)
}

// Word is what is written between two spaces.
type Word struct {
	Text       string
	Confidence float64
	Box        image.Rectangle // in the picture
}

// Line is the words of one line. It has at least one.
type Line []Word

// Page returns the lines of a picture in reading order, or one of this package's errors if it gives no text.
func Page(ctx context.Context, picture image.Image, opts Options) ([]Line, error) {
	script, err := language.ScriptFor(opts.Lang)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if picture == nil || picture.Bounds().Empty() {
		return nil, ErrNoPage
	}

	// Find the paper and survey its ink, while the models load.
	var (
		photo  *paper.Photo
		survey ink.Survey
		reader *lineReader // nil for a script that has only digits
	)
	parallel.Do(func() {
		photo = paper.NewPhoto(picture)
		survey = ink.TakeSurvey(photo, ink.Hints{})
	}, func() {
		if len(script.Letters) > 0 {
			reader, err = newLineReader(opts.Lang)
		}
	})
	if err != nil {
		return nil, err
	}

	// Read the first lines of a full page early, so that speech can start.
	text := transcript{bounds: picture.Bounds(), onLine: opts.OnLine}
	if reader != nil && !opts.Digits && survey.FullPage {
		text.begin(ctx, reader.readFirstLines(ctx, photo, survey, script))
	}

	// Extract all the ink, and find the way of segmenting it that reads best.
	best, err := bestCandidate(ctx, inkedPhoto{photo, survey.Extract()}, reader, script, opts)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	problem := best.problem()
	if reader != nil && !opts.Digits {
		if crop, ok := reader.asCrop(best); ok {
			best, problem = crop, nil
		}
	}
	if opts.Stage != nil {
		best.show(opts.Stage)
	}
	if problem != nil && len(text.lines) == 0 {
		return nil, problem
	}

	// Recognise the rest of its lines.
	text.add(ctx, best)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return text.lines, nil
}
