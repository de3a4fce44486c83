// Package readout words for the ear what the pipeline made of a page: its text and doubts, or why it gave
// none. The station and the command line share it.
package readout

import (
	"context"
	"strings"
	"unicode"

	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

const (
	// fewWords is the longest page on which a tone with each doubtful word is warning enough.
	fewWords = 2
	// unreliableShare is the share of a page's words that may be expected to be wrong before the sense is lost.
	unreliableShare = 0.4
	// evenOdds is the confidence below which a word is more likely wrong than right.
	evenOdds = 0.5
)

// Words prepares words for the voice, with all their doubts.
func Words(words ...pipeline.Word) []speech.Word { return WordsAt(settings.AllDoubts, words...) }

// WordsAt keeps the doubts of one of settings.DoubtLevels. A number keeps its doubt at every level.
func WordsAt(level string, words ...pipeline.Word) []speech.Word {
	var said []speech.Word
	for _, word := range words {
		doubtful := word.Confidence < pipeline.Sure
		switch {
		case strings.ContainsFunc(word.Text, func(r rune) bool { return unicode.In(r, unicode.Number, unicode.Sc) }):
		case level == settings.StrongDoubts:
			doubtful = word.Confidence < evenOdds
		case level == settings.NumberDoubts:
			doubtful = false
		}
		said = append(said, speech.Word{Text: word.Text, Doubtful: doubtful})
	}
	return said
}

// ToneLesson remembers whether a listener has been told what the tone of doubt means.
type ToneLesson struct{ given bool }

// DueBefore reports whether speech.DoubtTone must be said before a script. It is true only once.
func (l *ToneLesson) DueBefore(script speech.Script) bool {
	due := !l.given && script.HasDoubt()
	l.given = l.given || due
	return due
}

// Doubts counts the words of a page.
type Doubts struct {
	Words, Unsure, Unreadable int
	ExpectedErrors            float64 // how many words are wrong, going by their confidences
}

// CountDoubts counts a word that has an unreadable part as unreadable only.
func CountDoubts(lines ...pipeline.Line) (d Doubts) {
	for _, line := range lines {
		for _, word := range line.Words {
			d.Words++
			if strings.Contains(word.Text, pipeline.Unreadable) {
				d.Unreadable++
				d.ExpectedErrors++
				continue
			}
			d.ExpectedErrors += 1 - word.Confidence
			if word.Confidence < pipeline.Sure {
				d.Unsure++
			}
		}
	}
	return d
}

// Any reports whether some word is unsure or unreadable.
func (d Doubts) Any() bool { return d.Unsure+d.Unreadable > 0 }

// Most reports whether the page as a whole is not to be relied on. Many slight doubts do not make it so.
func (d Doubts) Most() bool {
	return d.Words > fewWords && d.ExpectedErrors > unreliableShare*float64(d.Words)
}

// Audio returns a function that makes a WAV file of a scan, in the scan's own language and with its doubts.
func Audio(ctx context.Context, voice speech.Voice, wording speech.Wording) func(store.Scan) ([]byte, error) {
	return func(scan store.Scan) ([]byte, error) {
		wording.Lang = scan.Lang
		var script speech.Script
		if CountDoubts(scan.Page.Lines...).Most() {
			script = wording.Prompt(speech.MostlyDoubtful)
		}
		var lesson ToneLesson
		for _, line := range scan.Page.Lines {
			said := wording.Lines(Words(line.Words...))
			if lesson.DueBefore(said) {
				script = append(script, wording.Prompt(speech.DoubtTone)...)
			}
			script = append(script, said...)
		}
		sound, err := voice.Render(ctx, script)
		return sound.WAV(), err
	}
}
