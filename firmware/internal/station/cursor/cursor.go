// Package cursor is the listener's place in the open page. It makes no sound: each move returns a Step,
// which is what to say for it. A page is played a line at a time, so that speech can start before the
// last line has been recognised, and so that the place is known when the listener interrupts.
package cursor

import (
	"slices"

	"vachak/firmware/internal/store"
	"vachak/pipeline"
)

// Step is the outcome of a move. The zero Step has nothing to say.
type Step struct {
	Boundary Boundary        // that the move ran into
	Words    []pipeline.Word // to say, after any word about the boundary
}

// Boundary is a limit of the page.
type Boundary int

// The boundaries.
const (
	Top     Boundary = iota + 1
	End              // of a page that is complete
	Pending          // the next line has not been recognised yet
)

// Cursor is a place in a page. The zero Cursor has no page, and only one that has a page may be moved.
type Cursor struct {
	scan    store.Scan // with no wordless line, so that every place in it can be said
	growing bool
	clipped bool

	line, word int
	wordSaid   bool // the word at the cursor has been said by itself
	midway     bool
	playing    bool
	paused     bool
}

// Open returns a cursor at the top of a complete page. A scan with no words keeps only its number.
func Open(scan store.Scan) Cursor { return Cursor{scan: withoutWordless(scan)} }

// Begin returns a cursor at the top of a page that is still being recognised.
func Begin(lang string, clipped bool) Cursor {
	return Cursor{scan: store.Scan{Lang: lang}, growing: true, clipped: clipped}
}

// Append adds a line that has just been recognised.
func (c *Cursor) Append(line pipeline.Line) {
	if HasWords(line) {
		c.scan.Page.Lines = append(c.scan.Page.Lines, line)
	}
}

// Complete puts the finished scan in place of the lines so far, and keeps the place if it still exists.
func (c *Cursor) Complete(scan store.Scan) {
	c.scan, c.growing = withoutWordless(scan), false
	if lines := c.Lines(); c.line >= len(lines) || c.word >= len(lines[c.line].Words) {
		c.moveTo(0, 0)
	}
}

// Truncate ends a page whose recognition failed at the lines that it has.
func (c *Cursor) Truncate() { c.growing = false }

// HasWords reports whether a line has anything to say.
func HasWords(line pipeline.Line) bool { return len(line.Words) > 0 }

func withoutWordless(scan store.Scan) store.Scan {
	scan.Page.Lines = slices.DeleteFunc(slices.Clone(scan.Page.Lines), func(line pipeline.Line) bool { return !HasWords(line) })
	return scan
}

// HasPage reports whether there is anything to say.
func (c *Cursor) HasPage() bool { return len(c.Lines()) > 0 }

// Lines returns the page's lines, each of which has words. They must not be changed.
func (c *Cursor) Lines() []pipeline.Line { return c.scan.Page.Lines }

// Ahead returns up to count lines that will be played after the one at the cursor.
func (c *Cursor) Ahead(count int) []pipeline.Line {
	if !c.playing {
		return nil
	}
	rest := c.Lines()[min(c.line+1, len(c.Lines())):]
	return rest[:min(count, len(rest))]
}

// Number returns the scan's number in the store, or 0 if it is not saved.
func (c *Cursor) Number() int64 { return c.scan.Number }

// Lang returns the language that the page was scanned in.
func (c *Cursor) Lang() string { return c.scan.Lang }

// Growing reports whether more lines may yet arrive.
func (c *Cursor) Growing() bool { return c.growing }

// Clipped reports whether some of the writing may have been out of the camera's view.
func (c *Cursor) Clipped() bool { return c.clipped }

// Playing reports whether the page is being said on to its end.
func (c *Cursor) Playing() bool { return c.playing }

// Paused reports whether the listener has paused the page, and means to go on.
func (c *Cursor) Paused() bool { return c.paused }

// Midway reports whether the listener has started on the page, and has not reached its end.
func (c *Cursor) Midway() bool { return c.midway }

// Stop ends the playing, and keeps the place.
func (c *Cursor) Stop() { c.playing = false }

// Pause stops at the listener's wish.
func (c *Cursor) Pause() { c.playing, c.paused = false, true }

// CancelPause is for a listener who has turned to something else.
func (c *Cursor) CancelPause() { c.paused = false }

// PlayFromTop plays the whole page.
func (c *Cursor) PlayFromTop() Step { return c.playFrom(0, 0) }

// Resume plays from the cursor.
func (c *Cursor) Resume() Step { return c.playFrom(c.line, c.word) }

// Advance goes on to the next line, if the page is playing and that line has arrived.
func (c *Cursor) Advance() Step {
	switch {
	case !c.playing:
	case c.line+1 < len(c.Lines()):
		return c.playFrom(c.line+1, 0)
	case !c.growing:
		return c.passEnd(false)
	}
	return Step{}
}

// StepLine moves by -1 or +1 lines, and says that line, or with play set, the page from there.
// A step back from the first line says it again.
func (c *Cursor) StepLine(by int, play bool) (step Step) {
	line := c.line + by
	if line >= len(c.Lines()) {
		return c.passEnd(play)
	}
	if line < 0 {
		line, step.Boundary = 0, Top
	}
	c.moveTo(line, 0)
	if play {
		c.Resume()
	}
	step.Words = c.words()
	return step
}

// StepWord moves by -1 or +1 words, across the ends of lines. The first step forward says the word at
// the cursor. With play set, a step beyond the lines so far plays the page once more of it arrives.
func (c *Cursor) StepWord(by int, play bool) (step Step) {
	lines := c.Lines()
	line, word := c.line, c.word
	if c.wordSaid || by < 0 {
		word += by
	}
	switch {
	case word < 0 && line == 0:
		word, step.Boundary = 0, Top
	case word < 0:
		line, word = line-1, len(lines[line-1].Words)-1
	case word < len(lines[line].Words):
	case line+1 < len(lines):
		line, word = line+1, 0
	default:
		return c.passEnd(play)
	}
	c.moveTo(line, word)
	step.Words = []pipeline.Word{c.SelectWord()}
	return step
}

// SelectWord returns the word at the cursor, to be said by itself. The next step forward leaves it.
func (c *Cursor) SelectWord() pipeline.Word {
	c.wordSaid, c.midway = true, true
	return c.words()[c.word]
}

func (c *Cursor) playFrom(line, word int) Step {
	c.playing, c.paused = true, false
	c.moveTo(line, word)
	return Step{Words: c.words()[word:]}
}

func (c *Cursor) passEnd(play bool) Step {
	if c.growing {
		c.playing = play
		return Step{Boundary: Pending}
	}
	c.playing, c.paused, c.midway = false, false, false
	return Step{Boundary: End}
}

func (c *Cursor) moveTo(line, word int) {
	c.line, c.word, c.wordSaid, c.midway = line, word, false, true
}

func (c *Cursor) words() []pipeline.Word { return c.Lines()[c.line].Words }
