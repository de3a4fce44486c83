package app

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station"
	"vachak/speech"
)

// badSetting is a value that looked right in the file, but that the station cannot start with.
type badSetting struct{ error }

func (e badSetting) Unwrap() error { return e.error }

// Start runs the station that a settings file describes; see settings.Load and Run. Broken settings
// stop it if it is run by hand. As a service it says so, carries on with others, and takes up the file
// once that has been put right.
func Start(ctx context.Context, file string, host Host) error {
	for {
		config, err := settings.Load(file)
		if err == nil {
			err = Run(ctx, config, host)
			bad, ok := errors.AsType[badSetting](err)
			if !ok {
				return err
			}
			err = bad.error
		}
		if !isService() {
			return err
		}
		fmt.Fprintln(host.Screen, err)
		err = runOnFallback(ctx, file, config, err, host)
		if !errors.Is(err, station.ErrSettingsMended) {
			return err
		}
	}
}

// runOnFallback tries each stand-in for broken settings until one starts.
func runOnFallback(ctx context.Context, file string, broken settings.Settings, problem error, host Host) (err error) {
	_, loadErr := settings.Load(file)
	mended := func() bool {
		now, err := settings.Load(file)
		return err == nil && (loadErr != nil || !reflect.DeepEqual(now, broken))
	}
	for _, fallback := range broken.Fallbacks(problem) {
		err = runOn(ctx, fallback.Settings, host, &station.Fallback{
			Earlier: fallback.Earlier, SameExam: fallback.SameExam, WantsMarks: broken.Exam.Name != "", Mended: mended,
		})
		if _, bad := errors.AsType[badSetting](err); !bad {
			return err
		}
		fmt.Fprintln(host.Screen, err)
	}
	announceBadSettings(ctx, broken)
	return err
}

// announceBadSettings tells a listener with no screen why the station does not start.
func announceBadSettings(ctx context.Context, config settings.Settings) {
	// With a failed voice there is still a tone, and with no card nobody to tell.
	chosen, _ := config.LoadChoices()
	sound, _ := speech.Voice{Volume: chosen.Volume}.Render(ctx, speech.Wording{Lang: chosen.Language}.Prompt(speech.SettingsFault))
	_ = speech.Speaker{Device: config.Speech.Device}.Play(ctx, sound)
}
