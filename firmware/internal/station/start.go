package station

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"vachak/firmware/internal/settings"
	"vachak/speech"
)

var errMended = errors.New("the settings have been changed")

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
		if err = makeDo(ctx, file, config, err, host); !errors.Is(err, errMended) {
			return err
		}
	}
}

// makeshift is how a station runs on settings that are not the file's.
type makeshift struct {
	settings.Fallback
	wantsMarks bool // the broken settings do
	mended     func() bool
}

func makeDo(ctx context.Context, file string, broken settings.Settings, problem error, host Host) (err error) {
	_, loadErr := settings.Load(file)
	mended := func() bool {
		now, err := settings.Load(file)
		return err == nil && (loadErr != nil || !reflect.DeepEqual(now, broken))
	}
	for _, fallback := range broken.Fallbacks(problem) {
		err = runOn(ctx, fallback.Settings, host, &makeshift{fallback, broken.Exam.Name != "", mended})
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

// takeUpSettings resumes the exam, unless it may be the wrong one.
func (s *station) takeUpSettings() error {
	m := s.makeshift
	if m == nil || m.SameExam {
		if err := s.resumeExam(s.config); err != nil {
			return err
		}
	} else if marking, _ := s.store.Recall(memoryMarking); marking != "" || s.mode == marksMode || m.wantsMarks {
		// Covers that were read unasked as notes, and called saved, would mislead a clerk.
		s.examClosed, s.mode, s.handsFree = true, textMode, false
	}
	if m == nil {
		return nil
	}
	prompt, which := speech.SettingsPlain, "the defaults where they are in doubt"
	if m.Earlier {
		prompt, which = speech.SettingsEarlier, "the last that worked"
	}
	s.log.Printf("the settings are wrong, so the station uses %s", which)
	script := s.wording.Prompt(prompt)
	if s.examClosed {
		s.log.Print("no marks are scanned until the settings are put right")
		script = append(script, s.wording.Prompt(speech.ExamClosed)...)
	}
	s.notify(aboutSettings, script)
	return nil
}

// canTakeUpFile reports whether broken settings have been put right, and nobody would be cut off.
func (s *station) canTakeUpFile() bool {
	return s.makeshift != nil && s.isQuiet() && s.makeshift.mended()
}
