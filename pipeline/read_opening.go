package pipeline

// A listener need not wait for the whole of a full page to be lifted. Its head is lifted first, and if
// the lines there plainly read as words, they open the text.

import (
	"context"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/page"
	"vachak/pipeline/internal/layout/textline"
	"vachak/pipeline/internal/support/parallel"
)

const (
	headDepth    = 10 // glyph sizes: a top margin and a few lines
	openingLines = 2  // since the first may be only a date
)

// opening is the first lines of a page, or none.
type opening struct {
	attempt
	running runningPage
}

func (r lineReader) findOpening(ctx context.Context, photo *page.Photo, survey ink.Survey, script *language.Script) opening {
	for _, quarters := range likelyTurns(survey.Writing, survey.Seen)[:2] {
		head, uncut, ok := survey.Head(quarters, headDepth)
		if !ok || head.Pattern || ctx.Err() != nil {
			break
		}
		var first runningPage
		for _, found := range textline.Find(head, quarters) {
			if len(first.cut) == openingLines || !found.Bounds().In(uncut) {
				break
			}
			first.cut = append(first.cut, r.lazily(found))
		}
		first.probe = first.cut
		parallel.For(len(first.cut), func(i int) { first.cut[i].read() })
		if !first.isSurelyUpright() {
			continue
		}
		o := opening{attempt{photo, head, first}, first}
		if apart, _ := standApart(first.texts(), script); !apart && (first.confidence() >= plainWords || areJoined(first.texts())) && o.problem() == nil {
			return o
		}
		break
	}
	return opening{}
}

// transcript gathers a page's lines, and hands each over as it comes.
type transcript struct {
	bounds  image.Rectangle // of the picture
	onLine  func(Line)
	lines   []Line
	opening opening // whose lines it has already
}

func (t *transcript) open(ctx context.Context, o opening) {
	if o.writing != nil {
		t.add(ctx, o.attempt)
		t.opening = o
	}
}

func (t *transcript) toPicture(a attempt) page.Transform {
	return a.lifted.View.ToPhoto.Then(page.Shift(float64(t.bounds.Min.X), float64(t.bounds.Min.Y)))
}

// add takes the lines of an attempt. Of one that is mostly in the opening, it takes only the words that were missed there.
func (t *transcript) add(ctx context.Context, a attempt) {
	for words := range a.writing.lines(ctx, t.toPicture(a), t.bounds) {
		if fresh := slices.DeleteFunc(slices.Clone(words), t.has); 2*len(fresh) <= len(words) {
			words = fresh
		}
		if len(words) == 0 {
			continue
		}
		if t.lines = append(t.lines, lineOf(words)); t.onLine != nil {
			t.onLine(t.lines[len(t.lines)-1])
		}
	}
}

func (t *transcript) has(word Word) bool {
	middle := r2.Vec{X: float64(word.Box[0]+word.Box[2]) / 2, Y: float64(word.Box[1]+word.Box[3]) / 2}
	return slices.ContainsFunc(t.opening.running.cut, func(l runningLine) bool {
		return l.Holds(t.toPicture(t.opening.attempt).Inverse().Apply(middle))
	})
}
