package station

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/firmware/internal/trouble"
	"vachak/pipeline"
	"vachak/speech"
)

const pictureQuality = 90 // JPEG; enough to read the page again later

// outcome is what a scan came to.
type outcome struct {
	scan    store.Scan
	cover   *exam.Sheet // in place of scan, in marks mode
	saveErr error

	problem error         // why there is no text
	prompt  speech.Prompt // the same, for the ear

	unasked bool // the camera took it by itself, so it may show only the desk
}

// scanNow answers the Scan button.
func (s *station) scanNow(ctx context.Context) {
	s.announce(speech.Scanning)
	s.startScan(func(job job) outcome {
		frame, err := s.camera.Capture(ctx)
		if err != nil {
			return outcome{problem: err, prompt: promptFor(err, speech.CameraFault)}
		}
		return job.do(ctx, frame)
	})
}

// scanFrame reads a hands-free page. It starts in silence, since there may be no page at all.
func (s *station) scanFrame(ctx context.Context, frame camera.Frame) {
	s.startScan(func(job job) outcome {
		result := job.do(ctx, frame)
		result.unasked = frame.Key == ""
		return result
	})
}

func (s *station) startScan(work func(job) outcome) {
	done, job := make(chan outcome, 1), job{s.parts, s.mode, s.desk}
	s.scanning, s.scanStarted = done, time.Now()
	go func() { done <- work(job) }()
}

// job is what a scan needs of the station, copied so that it can run beside the loop.
type job struct {
	parts
	mode mode
	desk *desk
}

func (j job) do(ctx context.Context, frame camera.Frame) outcome {
	if j.mode == marksMode {
		return j.doCover(ctx, frame)
	}
	if frame.Err != nil {
		return j.reject(ctx, frame, frame.Err, speech.BadFile)
	}
	// Encoding the picture beside the reading takes it off the listener's wait.
	var picture bytes.Buffer
	var encodeErr error
	var encoding sync.WaitGroup
	encoding.Go(func() { encodeErr = jpeg.Encode(&picture, frame.Picture, &jpeg.Options{Quality: pictureQuality}) })
	page, err := j.readPage(ctx, frame.Picture)
	encoding.Wait()
	if err != nil {
		return j.reject(ctx, frame, err, promptFor(err, speech.ReadFailed))
	}
	scan := store.Scan{Clock: time.Now(), Source: frame.Name, Lang: j.wording.Lang, Mode: string(j.mode), Page: page}
	if err = encodeErr; err == nil {
		scan.Number, err = j.store.Save(scan, picture.Bytes(), frame.Key)
	}
	return outcome{scan: scan, saveErr: err}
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

func (j job) readPage(ctx context.Context, picture image.Image) (page pipeline.Page, err error) {
	err = guarded(func() (err error) {
		page, err = j.read(ctx, picture, pipeline.Options{Lang: j.wording.Lang, Digits: j.mode == digitsMode})
		return err
	})
	if err == nil && len(page.Lines) == 0 {
		err = pipeline.ErrNoWriting
	}
	return page, err
}

func (j job) reject(ctx context.Context, frame camera.Frame, cause error, prompt speech.Prompt) outcome {
	// A failure that was not the file's fault leaves it to be tried again after a restart.
	if frame.Key != "" && ctx.Err() == nil && prompt != speech.ReadFailed {
		_ = j.store.MarkSeen(frame.Key) // at worst, the file is rejected again after a restart
	}
	return outcome{problem: fmt.Errorf("%s: %w", frame.Name, cause), prompt: prompt}
}

var stationPrompts = trouble.Prompts{
	camera.ErrNoNewFile: speech.NoNewFile, camera.ErrFolder: speech.FolderFault, errNoTable: speech.NoTable,
}

func promptFor(problem error, otherwise speech.Prompt) speech.Prompt {
	return stationPrompts.For(problem, trouble.Page.For(problem, otherwise))
}

func (s *station) finishScan(result outcome) {
	// Even a scan that is passed over puts out Accepted, which was said of another book.
	s.scanning, s.accepted = nil, false
	// Lifting a page shows the bare desk, which is no reason to stop reading that page aloud.
	if result.unasked && (result.prompt == speech.NoPage || result.prompt == speech.NoTable || result.prompt == speech.NoWriting && s.narrating()) {
		return
	}
	s.record(result)
	s.hush()
	s.missed = s.mode == marksMode
	if result.cover != nil {
		s.finishCover(result)
		return
	}
	if result.problem != nil {
		s.lastScan = checkTryAgain
		s.announce(result.prompt)
		return
	}
	s.lastScan = panel.Off
	verdict := speech.Saved
	if hasDoubt(result.scan.Page) {
		s.lastScan, verdict = checkDoubt, speech.SavedInDoubt
	}
	s.saveEnded(result.saveErr)
	if result.saveErr == nil {
		s.announce(verdict)
	}
	s.open(result.scan)
}

func hasDoubt(page pipeline.Page) bool {
	return slices.ContainsFunc(page.Lines, func(line pipeline.Line) bool { return slices.ContainsFunc(line.Words, doubtful) })
}
