package app

import (
	"context"
	"errors"
	"fmt"
	"log"

	"vachak/firmware/internal/settings"
	"vachak/speech"
)

func newOutput(config settings.Speech, logger *log.Logger) speech.Output {
	speaker, folder := speech.Speaker{Device: config.Device}, speech.Folder(config.Folder)
	switch config.Output {
	case "auto":
		return &withBackup{first: speaker, second: folder, name: "WAV files in " + config.Folder, log: logger,
			when: func(err error) bool { return errors.Is(err, speech.ErrNoSoundCard) }}
	case "wav":
		return &withBackup{first: folder, second: speaker, name: "the speaker", log: logger, when: func(error) bool { return true }}
	}
	return speaker
}

// withBackup plays on a second output for as long as the first cannot be used.
type withBackup struct {
	first, second speech.Output
	when          func(error) bool
	name          string // of the second
	log           *log.Logger
	told          bool
}

func (o *withBackup) Play(ctx context.Context, sound speech.Sound) error {
	err := o.first.Play(ctx, sound)
	if err == nil || ctx.Err() != nil || !o.when(err) {
		return err
	}
	if !o.told {
		o.told = true
		o.log.Printf("%v, so speech goes to %s", err, o.name)
	}
	if again := o.second.Play(ctx, sound); again != nil {
		return fmt.Errorf("%w; %w", err, again)
	}
	return nil
}
