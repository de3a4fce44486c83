package station

import (
	"context"
	"errors"
	"fmt"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/station/marking"
	"vachak/speech"
)

// scanning is the scan under way.
type scanning struct {
	done      chan scanResult // nil if there is none
	startedAt time.Time
	arrivals  chan arrival
	handsFree bool // no press began it
}

// task is what a scan is to do.
type task struct {
	mode mode
	lang string
	exam *marking.ActiveExam
}

func (s *Station) nextTask() task {
	return task{s.mode.in(s.language()), s.language(), s.marking.Active()}
}

func (s *Station) isScanning() bool { return s.scanning.done != nil }

// scanNow answers the Scan button.
func (s *Station) scanNow(ctx context.Context) {
	s.narrator.Announce(speech.Scanning)
	s.scanning.handsFree = false
	s.startScan(func(job job) scanResult {
		frame, err := job.Camera.Capture(ctx)
		if err != nil {
			return scanResult{problem: err, prompt: promptFor(err, speech.CameraFault)}
		}
		return job.run(ctx, &frame, false)
	})
}

// scanFrame reads a hands-free page. It starts in silence, since there may be no page at all.
func (s *Station) scanFrame(ctx context.Context, frame camera.Frame) {
	s.scanning.handsFree = true
	s.startScan(func(job job) scanResult { return job.run(ctx, &frame, frame.Key == "") })
}

func (s *Station) startScan(work func(job) scanResult) {
	done, job := make(chan scanResult, 1), job{&s.Parts, s.nextTask(), s.scanning.arrivals}
	s.scanning.done, s.scanning.startedAt = done, time.Now()
	go func() { done <- work(job) }()
}

func (s *Station) finishScan(result scanResult) {
	s.scanning.done = nil
	s.marking.ViewChanged()
	if s.showsBareDesk(result) {
		return
	}
	s.record(result)
	s.marking.ScanEnded(s.mode == marksMode)
	switch {
	case result.sheet != nil:
		s.interrupt()
		s.endOffer()
		s.finishCover(*result.sheet, result.saveErr)
	case result.problem != nil:
		s.interrupt()
		s.cursor.Truncate()
		s.guide.ScanFailed()
		s.lastResult = checkTryAgain
		s.narrator.Announce(result.prompt)
	case s.switchingOff:
		s.saveEnded(result.saveErr)
		if result.saveErr == nil {
			s.narrator.Announce(speech.Saved)
		}
	default:
		s.finishPage(result)
	}
}

// showsBareDesk reports whether a hands-free scan only saw that a page was taken away, which is no reason
// to complain, or to stop reading that page aloud.
func (s *Station) showsBareDesk(result scanResult) bool {
	bare := result.prompt == speech.NoPage || result.prompt == speech.NoTable || result.prompt == speech.NoWriting && s.cursor.Playing()
	return result.unasked && bare && !s.cursor.Growing()
}

// record prints a scan's text and logs what became of it.
func (s *Station) record(result scanResult) {
	switch {
	case errors.Is(result.problem, context.Canceled):
	case result.problem != nil:
		s.Log.Print(result.problem)
	case result.sheet == nil:
		fmt.Fprintln(s.Text, result.scan.Page.Text)
		s.logSave(result.scan.Source, "scan", result.scan.Number, result.saveErr)
	default:
		if result.saveErr == nil {
			fmt.Fprintln(s.Text, marking.Summary(*result.sheet))
		}
		s.logSave(result.sheet.Source, "sheet", result.sheet.Number, result.saveErr)
	}
}

func (s *Station) logSave(source, kind string, number int64, err error) {
	if err != nil {
		s.Log.Printf("%s: NOT saved: %v", source, err)
	} else {
		s.Log.Printf("%s: saved as %s %d", source, kind, number)
	}
}
