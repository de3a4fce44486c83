package station

import (
	"bytes"
	"context"
	"fmt"
	"image/jpeg"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/store"
	"vachak/firmware/internal/trouble"
	"vachak/pipeline"
	"vachak/speech"
)

const pictureQuality = 90 // JPEG; enough to read the page again later

const (
	aimSide    = 1280 // pixels: twice what Aim works at, so that it still averages the grain away
	largeFrame = 6e6  // pixels
)

// outcome is what a scan came to.
type outcome struct {
	scan    store.Scan
	cover   *exam.Sheet // in place of scan, in marks mode
	saveErr error

	problem error         // why there is no text
	prompt  speech.Prompt // the same, for the ear

	advice  speech.Prompt // on how the page lay; empty for a file
	unasked bool          // the camera took it by itself, so it may show only the desk
}

// scanNow answers the Scan button.
func (s *Station) scanNow(ctx context.Context) {
	s.announce(speech.Scanning)
	s.startScan(func(job job) outcome {
		frame, err := job.Camera.Capture(ctx)
		if err != nil {
			return outcome{problem: err, prompt: promptFor(err, speech.CameraFault)}
		}
		return job.doAndFree(ctx, &frame)
	})
}

// scanFrame reads a hands-free page. It starts in silence, since there may be no page at all.
func (s *Station) scanFrame(ctx context.Context, frame camera.Frame) {
	s.startScan(func(job job) outcome {
		result := job.doAndFree(ctx, &frame)
		result.unasked = frame.Key == ""
		return result
	})
}

func (s *Station) startScan(work func(job) outcome) {
	done, job := make(chan outcome, 1), job{s.Parts, s.wording, s.mode.in(s.wording.Lang), s.desk, s.arrivals}
	s.scanning, s.scanStarted = done, time.Now()
	go func() { done <- work(job) }()
}

// job is what a scan needs of the station, copied so that it can run beside the loop.
type job struct {
	Parts
	wording  speech.Wording
	mode     mode
	desk     *desk
	arrivals chan<- arrival
}

// doAndFree has a large picture collected before the camera decodes the next, so that the two share their memory.
func (j job) doAndFree(ctx context.Context, frame *camera.Frame) outcome {
	large := frame.Picture != nil && frame.Picture.Bounds().Dx()*frame.Picture.Bounds().Dy() > largeFrame
	result := j.do(ctx, *frame)
	if frame.Picture, frame.JPEG = nil, nil; large {
		runtime.GC()
	}
	frame.Done()
	return result
}

func (j job) do(ctx context.Context, frame camera.Frame) outcome {
	if j.mode == marksMode {
		return j.doCover(ctx, frame)
	}
	if frame.Err != nil && frame.Key == "" {
		return j.reject(ctx, frame, frame.Err, speech.ReadFailed)
	} else if frame.Err != nil {
		return j.reject(ctx, frame, frame.Err, speech.BadFile)
	}
	page, advice, err := j.readPage(ctx, frame)
	if err != nil {
		return j.reject(ctx, frame, err, promptFor(err, speech.ReadFailed))
	}
	scan := store.Scan{Clock: j.Now(), Source: frame.Name, Lang: j.wording.Lang, Mode: string(j.mode), Page: page}
	picture, err := encoded(frame)
	if err == nil {
		scan.Number, err = j.Store.Save(scan, picture, frame.Key)
	}
	return outcome{scan: scan, saveErr: err, advice: advice}
}

// encoded comes after the reading, when the listener has lines to hear.
func encoded(frame camera.Frame) ([]byte, error) {
	if frame.JPEG != nil {
		return frame.JPEG, nil
	}
	var picture bytes.Buffer
	err := jpeg.Encode(&picture, frame.Picture, &jpeg.Options{Quality: pictureQuality})
	return picture.Bytes(), err
}

// guarded keeps one strange page from taking the station down.
func guarded(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("reading failed: %v\n%s", cause, debug.Stack())
		}
	}()
	return read()
}

// readPage hands the loop each line as it comes. It reads however the page lies.
func (j job) readPage(ctx context.Context, frame camera.Frame) (page pipeline.Page, advice speech.Prompt, err error) {
	// How the page lies is judged beside the reading, and is needed only with the first line.
	var aiming sync.WaitGroup
	var judged speech.Prompt
	if frame.Key == "" {
		aiming.Go(func() {
			_ = guarded(func() error { // a page can be read without advice
				judged = adviceFor(j.Aim(camera.Reduced(frame.Picture, aimSide)), j.Config.Camera.Top)
				return nil
			})
		})
	}
	options := pipeline.Options{Lang: j.wording.Lang, Digits: j.mode == digitsMode, OnLine: func(line pipeline.Line) {
		if isWordless(line) {
			return
		}
		aiming.Wait()
		select {
		case j.arrivals <- arrival{line, j.wording.Lang, judged}:
		case <-ctx.Done():
		}
	}}
	err = guarded(func() (err error) {
		page, err = j.Read(ctx, frame.Picture, options)
		return err
	})
	aiming.Wait()
	if err == nil && !slices.ContainsFunc(page.Lines, func(line pipeline.Line) bool { return !isWordless(line) }) {
		err = pipeline.ErrNoWriting
	}
	return page, judged, err
}

func (j job) reject(ctx context.Context, frame camera.Frame, cause error, prompt speech.Prompt) outcome {
	// A failure that was not the file's fault leaves it to be tried again after a restart.
	if frame.Key != "" && ctx.Err() == nil && prompt != speech.ReadFailed {
		_ = j.Store.MarkSeen(frame.Key) // at worst, the file is rejected again after a restart
	}
	return outcome{problem: fmt.Errorf("%s: %w", frame.Name, cause), prompt: prompt}
}

var stationPrompts = trouble.Prompts{
	camera.ErrNoNewFile: speech.NoNewFile, camera.ErrFolder: speech.FolderFault, errNoTable: speech.NoTable,
}

func promptFor(problem error, otherwise speech.Prompt) speech.Prompt {
	return stationPrompts.For(problem, trouble.Page.For(problem, otherwise))
}

func (s *Station) finishScan(result outcome) {
	// Even a scan that is passed over puts out Accepted, which was said of another book.
	s.scanning, s.accepted = nil, false
	// Lifting a page shows the bare desk, which is no reason to stop reading that page aloud.
	bare := result.prompt == speech.NoPage || result.prompt == speech.NoTable || result.prompt == speech.NoWriting && s.following
	if result.unasked && bare && !s.growing {
		return
	}
	s.record(result)
	s.missed = s.mode == marksMode
	switch {
	case result.cover != nil:
		s.hush()
		s.endOffer()
		s.finishCover(result)
	case result.problem != nil:
		s.hush()
		s.lastScan, s.growing = checkTryAgain, false
		s.guide.owed, s.guide.reminders = false, 0
		s.announce(result.prompt)
	case s.switchingOff:
		if s.saveEnded(result.saveErr); result.saveErr == nil {
			s.announce(speech.Saved)
		}
	default:
		s.finishPage(result)
	}
}
