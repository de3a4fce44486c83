package station

import (
	"context"
	"errors"
	"math"
	"time"

	"vachak/firmware/internal/notes"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

const (
	newest = math.MaxInt64 // as a scan number, after all that there are

	openingWords = 5 // by which a page is known before it is deleted
	expireEvery  = 10 * time.Minute
)

// withPage does an action on the open scan. With none open, as after a restart, it opens the newest.
func (s *Station) withPage(action func()) {
	if !s.hasPage() {
		s.recall(s.Store.Before, newest, speech.NoScanYet)
		return
	}
	action()
}

// findPage opens the newest scan in silence, if none is open.
func (s *Station) findPage() {
	if s.hasPage() {
		return
	}
	if scan, err := s.Store.Before(newest); err == nil {
		s.reading = reading{page: spoken(scan)}
	}
}

// stepPage goes on from the open scan, even if that has just been deleted. One that could not be saved
// comes after all that were.
func (s *Station) stepPage(find func(int64) (store.Scan, error), none speech.Prompt) {
	if s.page.Number != 0 {
		s.recall(find, s.page.Number, none)
		return
	}
	s.withPage(func() { s.recall(find, newest, none) })
}

func (s *Station) recall(find func(int64) (store.Scan, error), from int64, none speech.Prompt) {
	scan, err := find(from)
	switch scan = spoken(scan); {
	case errors.Is(err, store.ErrNotFound):
		s.announce(none)
	case err != nil:
		s.Log.Printf("storage: %v", err)
		s.announce(speech.DiskFault)
	case len(scan.Page.Lines) == 0:
		s.recall(find, scan.Number, none)
	default:
		s.announce(speech.ScanNumber, scan.Number)
		s.open(scan)
	}
}

func (s *Station) askDelete() {
	s.focus = onConfirm
	s.announce(speech.AskDelete, s.page.Number)
	words := s.page.Page.Lines[0].Words
	s.sayWords(words[:min(len(words), openingWords)]...)
	s.announce(speech.ConfirmDelete)
}

// answerDelete takes only a long press for yes, which a slip or a second press cannot be.
func (s *Station) answerDelete(event panel.Event) {
	if event != (panel.Event{Button: panel.Next, Action: panel.Long}) {
		s.closeMenu()
		return
	}
	number := s.page.Number
	if err := s.Store.Delete(number); err != nil && !errors.Is(err, store.ErrNotFound) {
		s.Log.Printf("scan %d: NOT deleted: %v", number, err)
		s.announce(diskPrompt(err))
		s.closeMenu()
		return
	}
	s.Log.Printf("scan %d: deleted", number)
	s.reading, s.focus, s.lastScan = reading{page: store.Scan{Number: number}}, onLines, panel.Off
	s.announce(speech.Deleted, number)
}

// exported is what an export came to.
type exported struct {
	number int64
	err    error
}

// startExport copies the open scan in the background, since the voice takes a while over a page.
func (s *Station) startExport(ctx context.Context) {
	s.announce(speech.Exporting)
	if s.exporting != nil {
		return
	}
	done, result := make(chan exported, 1), exported{number: s.page.Number}
	export := store.TextExport{
		Dir: s.Config.Storage.ExportFolder, From: result.number, To: result.number, Audio: notes.Audio(ctx, s.exportVoice(), s.wording),
		Report: func(_ string, problem error) { result.err = errors.Join(result.err, problem) },
	}
	s.exporting = done
	s.background.Go(func() {
		count, err := s.Store.ExportText(ctx, export)
		if err == nil && count == 0 {
			err = store.ErrNotFound
		}
		done <- exported{result.number, errors.Join(result.err, err)}
	})
}

func (s *Station) finishExport(result exported) {
	s.exporting = nil
	if result.err == nil {
		s.Log.Printf("scan %d: exported to %s", result.number, s.Config.Storage.ExportFolder)
		s.announce(speech.Exported, result.number)
		return
	}
	s.Log.Printf("scan %d: NOT exported: %v", result.number, result.err)
	if errors.Is(result.err, store.ErrEdited) {
		s.announce(speech.ExportDiffers)
	} else {
		s.announce(speech.ExportFailed)
	}
}

// expire deletes the scans that have been kept long enough, until ctx ends. It runs beside the loop.
func (p Parts) expire(ctx context.Context) {
	keep := time.Duration(p.Config.Storage.KeepDays) * 24 * time.Hour
	for passed := (store.Passage{Clock: time.Now()}); keep > 0; {
		if deleted, err := p.Store.Expire(keep, passed); err != nil {
			p.Log.Printf("storage.keep_days: %v", err)
		} else if deleted > 0 {
			p.Log.Printf("storage.keep_days: scans deleted: %d", deleted)
		}
		select {
		case <-time.After(expireEvery):
			passed = store.Passage{Clock: time.Now(), Running: expireEvery}
		case <-ctx.Done():
			return
		}
	}
}
