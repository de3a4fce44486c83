package station

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/jpeg"
	"runtime"
	"slices"
	"sync"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/station/cursor"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/station/panics"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

const (
	pictureQuality = 90   // JPEG; enough to read the page again later
	aimSide        = 1280 // pixels: twice what Aim works at, so that it still averages the noise away
	largeFrame     = 6e6  // pixels, above which two frames at once would not fit a 512 MB Pi
)

// job is one scan, from frame to store. It runs beside the loop, so it holds nothing that the loop changes.
type job struct {
	*Parts
	task
	arrivals chan<- arrival
}

// arrival is a line of the scan under way.
type arrival struct {
	line   pipeline.Line
	lang   string
	advice speech.Prompt // on how the page lay; empty for a file
}

// scanResult is what a job came to.
type scanResult struct {
	scan    store.Scan
	sheet   *exam.Sheet // in place of scan, in marks mode
	saveErr error

	problem error         // why there is no text
	prompt  speech.Prompt // the same, for the ear

	advice  speech.Prompt // on how the page lay; empty for a file
	unasked bool          // the camera took it by itself, so it may show only the desk
}

// run has a large picture collected before the camera decodes the next, so that the two share their memory.
func (j job) run(ctx context.Context, frame *camera.Frame, unasked bool) (result scanResult) {
	large := frame.Picture != nil && frame.Picture.Bounds().Dx()*frame.Picture.Bounds().Dy() > largeFrame
	if j.mode == marksMode {
		result = j.scanCover(ctx, *frame)
	} else {
		result = j.scanPage(ctx, *frame)
	}
	result.unasked = unasked
	if unasked && errors.Is(result.problem, pipeline.ErrTooDark) && j.adviceOnFrame(*frame) == speech.NoPage {
		result.prompt = speech.NoPage // the readers cannot tell a dark desk from a page in the dark, but Aim can
	}
	frame.Picture, frame.JPEG = nil, nil
	if large {
		runtime.GC()
	}
	frame.Done()
	return result
}

func (j job) adviceOnFrame(frame camera.Frame) speech.Prompt {
	return j.adviceOn(camera.Reduced(frame.Picture, aimSide))
}

func (j job) scanCover(ctx context.Context, frame camera.Frame) scanResult {
	cover, err := j.exam.Scan(ctx, frame)
	if err != nil {
		return scanResult{problem: fmt.Errorf("%s: %w", frame.Name, err), prompt: promptFor(err, speech.ReadFailed)}
	}
	return scanResult{sheet: &cover.Sheet, saveErr: cover.SaveErr}
}

func (j job) scanPage(ctx context.Context, frame camera.Frame) scanResult {
	if frame.Err != nil && frame.Key == "" {
		return j.reject(ctx, frame, frame.Err, speech.ReadFailed)
	} else if frame.Err != nil {
		return j.reject(ctx, frame, frame.Err, speech.BadFile)
	}
	page, advice, err := j.readPage(ctx, frame)
	if err != nil {
		return j.reject(ctx, frame, err, promptFor(err, speech.ReadFailed))
	}
	scan := store.Scan{Clock: j.Now(), Source: frame.Name, Lang: j.lang, Mode: string(j.mode), Page: page}
	picture, err := encoded(frame)
	if err == nil {
		scan.Number, err = j.Store.Save(scan, picture, frame.Key)
	}
	return scanResult{scan: scan, saveErr: err, advice: advice}
}

// encoded returns a frame as JPEG. That is slow, so it is left until the listener has lines to hear.
func encoded(frame camera.Frame) ([]byte, error) {
	if frame.JPEG != nil {
		return frame.JPEG, nil
	}
	var picture bytes.Buffer
	err := jpeg.Encode(&picture, frame.Picture, &jpeg.Options{Quality: pictureQuality})
	return picture.Bytes(), err
}

// readPage hands the loop each line as it comes. It reads however the page lies.
func (j job) readPage(ctx context.Context, frame camera.Frame) (page pipeline.Page, advice speech.Prompt, err error) {
	// How the page lies is judged beside the reading, and is needed only with the first line.
	var aiming sync.WaitGroup
	if frame.Key == "" {
		aiming.Go(func() { advice = j.adviceOnFrame(frame) })
	}
	options := pipeline.Options{Lang: j.lang, Digits: j.mode == digitsMode, OnLine: func(line pipeline.Line) {
		if !cursor.HasWords(line) {
			return
		}
		aiming.Wait()
		select {
		case j.arrivals <- arrival{line, j.lang, advice}:
		case <-ctx.Done():
		}
	}}
	err = panics.Catch(func() (err error) {
		page, err = j.Read(ctx, frame.Picture, options)
		return err
	})
	aiming.Wait()
	if err == nil && !slices.ContainsFunc(page.Lines, cursor.HasWords) {
		err = pipeline.ErrNoWriting
	}
	return page, advice, err
}

func (j job) reject(ctx context.Context, frame camera.Frame, cause error, prompt speech.Prompt) scanResult {
	// A failure that was not the file's fault leaves it to be tried again after a restart.
	if frame.Key != "" && ctx.Err() == nil && prompt != speech.ReadFailed {
		_ = j.Store.MarkSeen(frame.Key) // at worst, the file is rejected again after a restart
	}
	return scanResult{problem: fmt.Errorf("%s: %w", frame.Name, cause), prompt: prompt}
}

var scanProblems = readout.Prompts{
	camera.ErrNoNewFile: speech.NoNewFile, camera.ErrFolder: speech.FolderFault, marking.ErrNoTable: speech.NoTable,
}

func promptFor(problem error, otherwise speech.Prompt) speech.Prompt {
	return scanProblems.For(problem, readout.PageProblems.For(problem, otherwise))
}
