package station

import (
	"context"
	"errors"
	"math"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

func (s *station) press(ctx context.Context, event panel.Event) {
	switch {
	case event.Action == panel.Down:
		s.cutOff = s.narrating()
		s.hush()
	case event.Action == panel.Quit:
		s.quitting = true
	case s.scanning != nil:
		s.announce(speech.StillBusy)
	case s.mode == marksMode && s.pressInMarksMode(event):
	case event.Action == panel.Short:
		s.shortPress(ctx, event.Button)
	default:
		s.longPress(event.Button)
	}
}

func (s *station) shortPress(ctx context.Context, button panel.Button) {
	switch button {
	case panel.Scan:
		s.paused = false
		s.scanNow(ctx)
	case panel.Repeat:
		s.withPage(s.pauseOrRepeat)
	case panel.Back:
		s.withPage(func() { s.stepLine(-1, speech.TopOfPage) })
	case panel.Next:
		s.withPage(func() { s.stepLine(+1, speech.EndOfPage) })
	case panel.Mode:
		s.setMode(s.nextMode())
	}
}

func (s *station) longPress(button panel.Button) {
	switch button {
	case panel.Scan:
		s.toggleHandsFree()
	case panel.Repeat:
		s.withPage(func() { s.say(utterance{s.pageWording().Spell(s.words(s.line)), notALine}) })
	case panel.Back:
		s.withPage(func() { s.recall(s.store.Before, s.pageNumber(), speech.NoOlderScan) })
	case panel.Next:
		s.withPage(func() { s.recall(s.store.After, s.pageNumber(), speech.NoNewerScan) })
	case panel.Mode:
		s.announce(speech.Help)
	}
}

func (s *station) toggleHandsFree() {
	s.handsFree = !s.handsFree
	s.camera.SetHandsFree(s.handsFree)
	s.log.Printf("hands-free: %v", s.handsFree)
	if s.handsFree {
		s.announce(speech.HandsFreeOn)
	} else {
		s.announce(speech.HandsFreeOff)
	}
}

// withPage does an action on the open scan. With none open, as after a restart, it opens the newest.
func (s *station) withPage(action func()) {
	if len(s.page.Page.Lines) == 0 {
		s.recall(s.store.Before, math.MaxInt64, speech.NoScanYet)
		return
	}
	action()
}

func (s *station) pauseOrRepeat() {
	switch {
	case s.cutOff:
		s.paused = true
		s.announce(speech.Paused)
	case s.paused:
		s.readLines(s.line, len(s.page.Page.Lines))
	default:
		s.open(s.page)
	}
}

// stepLine reads on from a neighbouring line if the page was being read, and otherwise just that line.
// Back at the top reads the first line again.
func (s *station) stepLine(step int, edge speech.Prompt) {
	line, end := s.line+step, len(s.page.Page.Lines)
	if line < 0 || line >= end {
		s.announce(edge)
	}
	if line >= end {
		s.paused = false
		return
	}
	line = max(line, 0)
	if s.cutOff {
		s.readLines(line, end)
		return
	}
	paused := s.paused
	s.readLines(line, line+1)
	s.paused = paused
}

// pageNumber places a scan that could not be saved after all those that were.
func (s *station) pageNumber() int64 {
	if s.page.Number == 0 {
		return math.MaxInt64
	}
	return s.page.Number
}

func (s *station) recall(find func(int64) (store.Scan, error), from int64, none speech.Prompt) {
	scan, err := find(from)
	switch {
	case errors.Is(err, store.ErrNotFound):
		s.announce(none)
	case err != nil:
		s.log.Printf("storage: %v", err)
		s.announce(speech.DiskFault)
	default:
		s.announce(speech.ScanNumber, scan.Number)
		s.open(scan)
	}
}
