package station

import (
	"context"
	"errors"
	"math"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/station/cursor"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

// The stored scans: stepping through them, deleting, exporting and expiring them.

const (
	afterNewest = math.MaxInt64 // as a scan number, after all that there are

	wordsToIdentify = 5                // the first words, by which a page is known before it is deleted
	expireEvery     = 10 * time.Minute // soon enough for a limit that is set in days
)

// withPage does an action on the open scan. With none open, as after a restart, it opens the newest.
func (s *Station) withPage(action func()) {
	if !s.cursor.HasPage() {
		s.recall(s.Store.Before, afterNewest, speech.NoScanYet)
		return
	}
	action()
}

// findPage opens the newest scan in silence, if none is open.
func (s *Station) findPage() {
	if s.cursor.HasPage() {
		return
	}
	if scan, err := s.Store.Before(afterNewest); err == nil {
		s.turnTo(cursor.Open(scan))
	}
}

// stepPage goes on from the open scan, even if that has just been deleted. One that could not be saved
// comes after all that were.
func (s *Station) stepPage(find func(int64) (store.Scan, error), none speech.Prompt) {
	if s.cursor.Number() != 0 {
		s.recall(find, s.cursor.Number(), none)
		return
	}
	s.withPage(func() { s.recall(find, afterNewest, none) })
}

// recall plays the next scan that find gives and that has words.
func (s *Station) recall(find func(int64) (store.Scan, error), from int64, none speech.Prompt) {
	scan, err := find(from)
	page := cursor.Open(scan)
	switch {
	case errors.Is(err, store.ErrNotFound):
		s.narrator.Announce(none)
	case err != nil:
		s.Log.Printf("storage: %v", err)
		s.narrator.Announce(speech.DiskFault)
	case !page.HasPage():
		s.recall(find, scan.Number, none)
	default:
		s.narrator.Announce(speech.ScanNumber, scan.Number)
		s.turnTo(page)
		s.playFromTop()
	}
}

func (s *Station) askDelete() {
	s.focus = onConfirm
	s.narrator.Announce(speech.AskDelete, s.cursor.Number())
	words := s.cursor.Lines()[0].Words
	s.sayWords(words[:min(len(words), wordsToIdentify)])
	s.narrator.Announce(speech.ConfirmDelete)
}

// answerDelete takes only a long press for yes, which a slip or a second press cannot be.
func (s *Station) answerDelete(event panel.Event) {
	if event != (panel.Event{Button: panel.Next, Action: panel.Long}) {
		s.closeMenu()
		return
	}
	number := s.cursor.Number()
	if err := s.Store.Delete(number); err != nil && !errors.Is(err, store.ErrNotFound) {
		s.Log.Printf("scan %d: NOT deleted: %v", number, err)
		s.narrator.Announce(diskPrompt(err))
		s.closeMenu()
		return
	}
	s.Log.Printf("scan %d: deleted", number)
	s.turnTo(cursor.Open(store.Scan{Number: number}))
	s.focus, s.lastResult = onLines, panel.Off
	s.narrator.Announce(speech.Deleted, number)
}

// exportResult is what an export came to.
type exportResult struct {
	number int64
	err    error
}

// startExport copies the open scan in the background, since the voice takes a while over a page.
func (s *Station) startExport(ctx context.Context) {
	s.narrator.Announce(speech.Exporting)
	if s.exporting != nil {
		return
	}
	done, result := make(chan exportResult, 1), exportResult{number: s.cursor.Number()}
	export := store.TextExport{
		Dir: s.Config.Storage.ExportFolder, From: result.number, To: result.number, Audio: readout.Audio(ctx, s.exportVoice(), s.narrator.Wording()),
		Report: func(_ string, problem error) { result.err = errors.Join(result.err, problem) },
	}
	s.exporting = done
	s.background.Go(func() {
		count, err := s.Store.ExportText(ctx, export)
		if err == nil && count == 0 {
			err = store.ErrNotFound
		}
		done <- exportResult{result.number, errors.Join(result.err, err)}
	})
}

// exportVoice leaves the volume to whatever plays the file.
func (s *Station) exportVoice() speech.Voice {
	voice := s.narrator.VoiceSettings()
	return speech.Voice{Speed: voice.Speed, Command: voice.Command}
}

func (s *Station) finishExport(result exportResult) {
	s.exporting = nil
	if result.err == nil {
		s.Log.Printf("scan %d: exported to %s", result.number, s.Config.Storage.ExportFolder)
		s.narrator.Announce(speech.Exported, result.number)
		return
	}
	s.Log.Printf("scan %d: NOT exported: %v", result.number, result.err)
	if errors.Is(result.err, store.ErrEdited) {
		s.narrator.Announce(speech.ExportDiffers)
	} else {
		s.narrator.Announce(speech.ExportFailed)
	}
}

// expire deletes the scans that have been kept long enough, until ctx ends. It runs beside the loop.
func (p *Parts) expire(ctx context.Context) {
	keep := time.Duration(p.Config.Storage.KeepDays) * 24 * time.Hour
	for passed := (store.Elapsed{Clock: time.Now()}); keep > 0; {
		if deleted, err := p.Store.Expire(keep, passed); err != nil {
			p.Log.Printf("storage.keep_days: %v", err)
		} else if deleted > 0 {
			p.Log.Printf("storage.keep_days: scans deleted: %d", deleted)
		}
		select {
		case <-time.After(expireEvery):
			passed = store.Elapsed{Clock: time.Now(), Running: expireEvery}
		case <-ctx.Done():
			return
		}
	}
}
