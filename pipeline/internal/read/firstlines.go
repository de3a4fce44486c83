package read

// A listener need not wait for the whole of a full page. The ink at its top is extracted first, and if
// the lines there clearly read as words, they are handed over at once.

import (
	"context"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/support/parallel"
)

const (
	topDepth       = 10 // glyph sizes: a top margin and a few lines
	firstLineCount = 2  // since the first may be only a date
)

// firstLines are the top lines of a page. The zero value has none.
type firstLines struct {
	candidate
	running runningPage
}

// readFirstLines returns none unless it is sure which way is up, and that the page holds words.
func (r lineReader) readFirstLines(ctx context.Context, photo *paper.Photo, survey ink.Survey, script *language.Script) firstLines {
	for _, quarters := range likelyTurns(survey.Writing, survey.ViewSize)[:2] {
		layer, uncut, ok := survey.ExtractTop(quarters, topDepth)
		if !ok || layer.IsPattern || ctx.Err() != nil {
			break
		}
		top := inkedPhoto{photo, layer}
		var running runningPage
		for _, found := range top.findLines(quarters) {
			if len(running.cut) == firstLineCount || !found.Bounds().In(uncut) {
				break
			}
			running.cut = append(running.cut, r.lazily(found))
		}
		running.sample = running.cut
		parallel.For(len(running.cut), func(i int) { running.cut[i].read() })
		if !running.isSurelyUpright() {
			continue
		}
		if slices.ContainsFunc(running.cut, func(l runningLine) bool { return l.read().lattice.NeedsDigitEvidence() }) {
			break
		}
		first := firstLines{candidate{top, running}, running}
		apart, _ := standApart(running.texts(), script)
		if !apart && (running.confidence() >= clearWords || areJoined(running.texts())) && first.problem() == nil {
			return first
		}
		break
	}
	return firstLines{}
}
