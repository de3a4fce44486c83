package pipeline

import (
	"cmp"
	"context"
	"image"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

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

// bestAttempt reads a few lines as running writing. If they turn out to be numerals or separate
// letters, or do not read as words, it cuts the page into glyphs too and takes the better reading.
func bestAttempt(ctx context.Context, photo *page.Photo, script *language.Script, opts Options) (attempt, error) {
	const plainWords, glyphFavour = 0.6, 0.2 // confidences
	lifted := ink.Lift(photo, ink.Hints{})
	if opts.Digits || len(script.Letters) == 0 {
		return glyphAttempt(ctx, photo, lifted, script, opts)
	}
	reader, err := newLineReader(script, opts.Lang)
	if err != nil {
		return attempt{}, err
	}
	running := reader.findRunning(ctx, lifted)
	asLines, apart := attempt{photo, lifted, running}, standApart(running.texts(), script)
	if !apart && running.confidence() >= plainWords {
		return asLines, nil
	}
	asGlyphs, err := glyphAttempt(ctx, photo, lifted, script, opts)
	if err != nil || running.count() == 0 {
		return asGlyphs, err
	}
	// A joined word can be cut into good letters and read wrongly with confidence, so the glyphs
	// must stand apart by their own reading too.
	var texts []string
	for words := range asGlyphs.writing.lines(ctx, page.Shift(0, 0), image.Rectangle{}) {
		for _, word := range words {
			texts = append(texts, word.Text)
		}
	}
	needed := Sure
	if apart {
		needed = running.confidence() - glyphFavour
	}
	const charactersPerGlyph = 3 // at the most; with more, the glyphs have missed some of the writing
	if standApart(texts, script) && asGlyphs.writing.quality() >= needed && charactersPerGlyph*asGlyphs.writing.count() >= running.count() {
		return asGlyphs, nil
	}
	return asLines, nil
}

// standApart reports whether words are mostly numbers or single letters.
func standApart(words []string, script *language.Script) bool {
	const mostly = 0.6
	var apart, all float64
	for _, word := range words {
		word = strings.Map(func(r rune) rune {
			if unicode.IsPunct(r) || string(r) == Unreadable {
				return -1
			}
			return r
		}, word)
		length, digits := float64(utf8.RuneCountInString(word)), 0.0
		for _, r := range word {
			if unicode.IsDigit(r) {
				digits++
			}
		}
		// Some digits are taken for their twins among the letters.
		if all += length; script.KindOf(word) != 0 || 2*digits > length {
			apart += length
		}
	}
	return apart > mostly*all
}
