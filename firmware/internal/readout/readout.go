// Package readout words for the ear what the pipeline made of a page: its text and doubts, or why it gave
// none. The station and the command line share it.
package readout

import (
	"context"
	"strings"

	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

// fewWords is the longest page on which a tone before each doubtful word is warning enough.
const fewWords = 2

// Words prepares words for the voice.
func Words(words ...pipeline.Word) []speech.Word {
	var said []speech.Word
	for _, word := range words {
		said = append(said, speech.Word{Text: word.Text, Doubtful: word.Confidence < pipeline.Sure})
	}
	return said
}

// Doubts counts the words of a page.
type Doubts struct{ Words, Unsure, Unreadable int }

// CountDoubts counts a word that has an unreadable part as unreadable only.
func CountDoubts(lines ...pipeline.Line) (d Doubts) {
	for _, line := range lines {
		for _, word := range line.Words {
			d.Words++
			if strings.Contains(word.Text, pipeline.Unreadable) {
				d.Unreadable++
			} else if word.Confidence < pipeline.Sure {
				d.Unsure++
			}
		}
	}
	return d
}

// Any reports whether some word is unsure or unreadable.
func (d Doubts) Any() bool { return d.Unsure+d.Unreadable > 0 }

// Most reports whether the page as a whole is not to be relied on.
func (d Doubts) Most() bool { return d.Words > fewWords && 2*(d.Unsure+d.Unreadable) > d.Words }

// Audio returns a function that makes a WAV file of a scan, in the scan's own language and with its doubts.
func Audio(ctx context.Context, voice speech.Voice, wording speech.Wording) func(store.Scan) ([]byte, error) {
	return func(scan store.Scan) ([]byte, error) {
		wording.Lang = scan.Lang
		var script speech.Script
		if CountDoubts(scan.Page.Lines...).Most() {
			script = wording.Prompt(speech.MostlyDoubtful)
		}
		for _, line := range scan.Page.Lines {
			script = append(script, wording.Lines(Words(line.Words...))...)
		}
		sound, err := voice.Render(ctx, script)
		return sound.WAV(), err
	}
}
