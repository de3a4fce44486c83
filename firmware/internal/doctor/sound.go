package doctor

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"

	"vachak/speech"
)

const (
	quietVolume = 3 // of speech.HighestVolume
	wavHeader   = 44
)

func (v *visit) checkSound(ctx context.Context) {
	v.checkVoice(ctx)
	if v.config.Speech.Output == "wav" {
		for _, check := range []string{"sound card", "mixer", "speaker"} {
			v.skip(check, `speech.output is "wav"`, "")
		}
		return
	}
	// With a failed voice there is still a tone to play.
	sound, _ := v.voice().Render(ctx, speech.Wording{Lang: v.config.Language}.Prompt(speech.SoundBack))
	if !v.person.gone {
		v.person.say("Listen to the speaker.")
	}
	if err := v.speaker().Play(ctx, sound); err != nil {
		v.noCard(err)
		v.skip("mixer", "there is no card", "")
		v.skip("speaker", "there is no card", "")
		return
	}
	v.pass("sound card", "it took the sound")
	v.checkMixer(ctx)
	switch v.person.ask(ctx, "Did you hear the tone?") {
	case yes:
		v.pass("speaker", "it was heard")
	case no:
		v.fail("speaker", "nothing was heard",
			`Switch the speaker on, turn it up, and push its plug fully in. If there are several cards, set speech.device to its name in "aplay -L".`)
	default:
		v.skip("speaker", notAsked, "")
	}
}

func (v *visit) speaker() speech.Speaker { return speech.Speaker{Device: v.config.Speech.Device} }

func (v *visit) voice() speech.Voice {
	return speech.Voice{Speed: v.config.Speech.Speed, Volume: v.config.Speech.Volume, Command: v.config.Speech.Command, Timeout: v.Patience}
}

// checkVoice has a number said, since a voice that lacks the language's script says nothing and does not fail.
func (v *visit) checkVoice(ctx context.Context) {
	lang := v.config.Language
	sound, err := v.voice().Render(ctx, speech.Wording{Lang: lang}.Lines([]speech.Word{{Text: "45"}}))
	mend := "Put the voice back: sudo apt install --reinstall espeak-ng espeak-ng-data"
	if len(v.config.Speech.Command) > 0 {
		mend = "Correct speech.command in " + v.configFile + ", or remove it to use espeak-ng."
	}
	switch {
	case err != nil:
		v.fail("voice", err.Error(), mend)
	case isSilent(sound):
		v.fail("voice", "it gives only silence for the language "+lang, mend)
	case v.config.Speech.Volume <= quietVolume:
		v.warn("voice", fmt.Sprintf("it speaks %s, but the volume is only %d of %d", lang, v.config.Speech.Volume, speech.HighestVolume),
			"In the station's menu, press Mode until it says the volume, and then Next.")
	default:
		v.pass("voice", "it speaks %s", lang)
	}
}

// isSilent looks at the high byte of each sample.
func isSilent(sound speech.Sound) bool {
	wav := sound.WAV()
	for i := wavHeader + 1; i < len(wav); i += 2 {
		if high := int8(wav[i]); high > 0 || high < -1 {
			return false
		}
	}
	return true
}

func (v *visit) noCard(fault error) {
	mend := "Plug in a USB speaker or sound card; only a Pi 4 or older has a headphone socket. If one is there, " + joinGroup("audio") + "."
	switch {
	case errors.Is(fault, exec.ErrNotFound):
		mend = install("alsa-utils")
	case strings.Contains(fault.Error(), "busy"):
		mend = "Close the other program that is playing sound."
	case v.config.Speech.Device != "":
		mend = fmt.Sprintf(`Plug in the card %q, or set speech.device to a name in "aplay -L", or remove that setting.`, v.config.Speech.Device)
	}
	// Someone at a keyboard can open the files. Someone at the buttons is left in silence.
	if v.config.Speech.Output == "auto" && v.config.Panel.Use == "keyboard" && errors.Is(fault, speech.ErrNoSoundCard) {
		v.warn("sound card", fmt.Sprintf("%v, so speech goes to files in %s", fault, v.config.Speech.Folder), mend)
		return
	}
	v.fail("sound card", fault.Error(), mend)
}
