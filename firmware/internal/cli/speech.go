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

// Narrator has a batch's say: each text with its doubts, and why any input gave none.
type Narrator struct {
	wording speech.Wording
	script  speech.Script
	queue   *speech.Queue // nil unless it speaks aloud
	spoken  []<-chan error
}

// NewNarrator returns a narrator that must be closed. If aloud is set, it speaks while the batch goes on.
func NewNarrator(wording speech.Wording, aloud bool) *Narrator {
	n := &Narrator{wording: wording}
	if aloud {
		n.queue = speech.NewQueue(speech.Voice{}, speech.Speaker{})
	}
	return n
}

// Line takes each line as it is read.
func (n *Narrator) Line(line pipeline.Line) { n.say(n.wording.Lines(readout.Words(line.Words...))) }

// EndInput takes what ReadFile returned.
func (n *Narrator) EndInput(reading Reading, err error) {
	if err != nil {
		n.say(n.wording.Prompt(readout.PageProblems.For(err, speech.BadFile)))
	}
	var lines []pipeline.Line
	for _, line := range reading.Lines {
		lines = append(lines, line.Line)
	}
	if readout.CountDoubts(lines...).Most() {
		n.say(n.wording.Prompt(speech.MostlyDoubtful))
	}
	if len(reading.Unread) > 0 {
		n.say(n.wording.Prompt(speech.ReadFailed))
	}
}

func (n *Narrator) say(script speech.Script) {
	n.script = append(n.script, script...)
	if n.queue != nil {
		n.spoken = append(n.spoken, n.queue.Say(script))
	}
}

// Finish writes the speech to wavFile, if that is named, and waits for what is being said aloud.
// A missing sound card is only noted in the log when the speech has gone to the file.
func (n *Narrator) Finish(ctx context.Context, wavFile string, log io.Writer) error {
	if wavFile != "" {
		sound, err := speech.Voice{}.Render(ctx, n.script)
		if err == nil {
			err = sound.WriteFile(wavFile)
		}
		if err != nil {
			return err
		}
	}
	err := n.wait(ctx)
	switch {
	case !errors.Is(err, speech.ErrNoSoundCard):
		return err
	case wavFile == "":
		return fmt.Errorf("%w (--wav FILE writes the speech to a file)", err)
	}
	fmt.Fprintf(log, "vachak: no sound card; the speech is in %s\n", wavFile)
	return nil
}

func (n *Narrator) wait(ctx context.Context) error {
	for _, spoken := range n.spoken {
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
func (n *Narrator) Close() {
	if n.queue != nil {
		n.queue.Close()
	}
}
