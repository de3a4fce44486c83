package batch

import (
	"context"
	"errors"
	"fmt"
	"io"

	"vachak/firmware/internal/trouble"
	"vachak/pipeline"
	"vachak/speech"
)

// Narrator gathers what a batch has to say: each text with its doubts, and why any input gave none.
type Narrator struct {
	Wording speech.Wording
	script  speech.Script
}

// Add takes what ReadFile returned.
func (n *Narrator) Add(reading Reading, err error) {
	if err != nil {
		n.script = append(n.script, n.Wording.Prompt(trouble.Page.For(err, speech.BadFile))...)
	}
	for _, line := range reading.Lines {
		var words []speech.Word
		for _, word := range line.Words {
			words = append(words, speech.Word{Text: word.Text, Doubtful: word.Confidence < pipeline.Sure})
		}
		n.script = append(n.script, n.Wording.Lines(words)...)
	}
	if len(reading.Unread) > 0 {
		n.script = append(n.script, n.Wording.Prompt(speech.ReadFailed)...)
	}
}

// Deliver writes the speech to wavFile, if that is named, and plays it if aloud is set. A missing
// sound card is only noted in the log when the speech has gone to the file.
func (n *Narrator) Deliver(ctx context.Context, aloud bool, wavFile string, log io.Writer) error {
	if !aloud && wavFile == "" {
		return nil
	}
	sound, err := speech.Voice{}.Render(ctx, n.script)
	if err != nil {
		return err
	}
	if wavFile != "" {
		if err := sound.WriteFile(wavFile); err != nil {
			return err
		}
	}
	if !aloud {
		return nil
	}
	err = speech.Speaker{}.Play(ctx, sound)
	switch {
	case !errors.Is(err, speech.ErrNoSoundCard):
		return err
	case wavFile == "":
		return fmt.Errorf("%w (--wav FILE writes the speech to a file)", err)
	}
	fmt.Fprintf(log, "vachak: no sound card; the speech is in %s\n", wavFile)
	return nil
}
