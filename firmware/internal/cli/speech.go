package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"vachak/firmware/internal/readout"
	"vachak/pipeline"
	"vachak/speech"
)

// Announcer speaks for a batch: each text with its doubts, and why any input gave none.
type Announcer struct {
	wording speech.Wording
	script  speech.Script
	queue   *speech.Queue // nil unless it speaks aloud
	spoken  []<-chan error
	lesson  readout.ToneLesson
}

// NewAnnouncer returns an announcer that must be closed. If aloud is set, it speaks while the batch goes on.
func NewAnnouncer(wording speech.Wording, aloud bool) *Announcer {
	a := &Announcer{wording: wording}
	if aloud {
		a.queue = speech.NewQueue(speech.Voice{}, speech.Speaker{})
	}
	return a
}

// Line takes each line as it is read.
func (a *Announcer) Line(line pipeline.Line) {
	script := a.wording.Lines(readout.Words(line.Words...))
	if a.lesson.DueBefore(script) {
		a.say(a.wording.Prompt(speech.DoubtTone))
	}
	a.say(script)
}

// EndInput takes what ReadFile returned.
func (a *Announcer) EndInput(reading Reading, err error) {
	if err != nil {
		a.say(a.wording.Prompt(readout.PageProblems.For(err, speech.BadFile)))
	}
	var lines []pipeline.Line
	for _, line := range reading.Lines {
		lines = append(lines, line.Line)
	}
	if readout.CountDoubts(lines...).Most() {
		a.say(a.wording.Prompt(speech.MostlyDoubtful))
	}
	if len(reading.Unread) > 0 {
		a.say(a.wording.Prompt(speech.ReadFailed))
	}
}

func (a *Announcer) say(script speech.Script) {
	a.script = append(a.script, script...)
	if a.queue != nil {
		a.spoken = append(a.spoken, a.queue.Say(script))
	}
}

// Finish writes the speech to wavFile, if that is named, and waits for what is being said aloud.
// A missing sound card is only noted in the log when the speech has gone to the file.
func (a *Announcer) Finish(ctx context.Context, wavFile string, log io.Writer) error {
	if wavFile != "" {
		sound, err := speech.Voice{}.Render(ctx, a.script)
		if err == nil {
			err = sound.WriteFile(wavFile)
		}
		if err != nil {
			return err
		}
	}
	err := a.wait(ctx)
	switch {
	case !errors.Is(err, speech.ErrNoSoundCard):
		return err
	case wavFile == "":
		return fmt.Errorf("%w (--wav FILE writes the speech to a file)", err)
	}
	fmt.Fprintf(log, "vachak: no sound card; the speech is in %s\n", wavFile)
	return nil
}

func (a *Announcer) wait(ctx context.Context) error {
	for _, spoken := range a.spoken {
		select {
		case err := <-spoken:
			if err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// Close stops the speech.
func (a *Announcer) Close() {
	if a.queue != nil {
		a.queue.Close()
	}
}
