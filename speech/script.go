// Package speech turns text into sound. A Wording makes a Script of a page or a prompt, a Voice
// renders the Script as a Sound, and an Output plays it:
//
//	script := speech.Wording{Lang: "gu"}.Lines(lines...)
//	sound, err := speech.Voice{}.Render(ctx, script)
//	err = speech.Speaker{}.Play(ctx, sound) // or sound.WriteFile(path)
//
// A Queue does the last two steps in the background, and can be interrupted.
package speech

import (
	"cmp"
	"slices"
	"strings"
)

// Script is a sequence of tones and phrases, worded for a voice. Join scripts with append.
type Script []part

// part is one tone or one phrase.
type part struct {
	tone tone
	text string
	lang string

	marked string // the text of a line, with its doubtful words enclosed

	runsOn bool // the sentence goes on after the phrase
	urgent bool // its sound is worth keeping
}

// input ends in a newline, without which espeak-ng drops the last byte.
func (p part) input() []byte {
	if p.runsOn {
		return []byte(p.text + ",\n") // keeps the pitch from falling
	}
	return []byte(p.text + "\n")
}

var showDoubts = strings.NewReplacer(doubtBegins, "<"+string(toneDoubt)+"> ", doubtEnds, "")

// HasDoubt reports whether the tone of doubt sounds in the script.
func (s Script) HasDoubt() bool {
	return slices.ContainsFunc(s, func(p part) bool { return p.tone == toneDoubt || strings.Contains(p.marked, doubtBegins) })
}

// String gives the phrases as the voice receives them, and each tone as its name in angle brackets.
func (s Script) String() string {
	shown := make([]string, len(s))
	for i, p := range s {
		shown[i] = showDoubts.Replace(cmp.Or(p.marked, p.text))
		if p.tone != "" {
			shown[i] = "<" + string(p.tone) + ">"
		}
	}
	return strings.Join(shown, " ")
}

// Text gives the phrases alone.
func (s Script) Text() string {
	var phrases []string
	for _, p := range s {
		if p.text != "" {
			phrases = append(phrases, p.text)
		}
	}
	return strings.Join(phrases, " ")
}
