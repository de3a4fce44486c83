package read

import (
	"strings"
	"unicode/utf8"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
)

// sampled yields each word of the sample, with the reading of its line.
func (p runningPage) sampled(yield func(line.Word, recognisedLine) bool) {
	for _, l := range p.sample {
		for _, word := range l.read().words {
			if !yield(word, l.read()) {
				return
			}
		}
	}
}

// mean returns the mean of a measure over the sample's words, each counted by its length.
func (p runningPage) mean(measure func(line.Word, recognisedLine) float64) float64 {
	var sum float64
	for word, l := range p.sampled {
		sum += float64(characterCount(word)) * measure(word, l)
	}
	return sum / float64(max(p.count(), 1))
}

// characterCount counts a word's characters. An unreadable one has as many as would fit.
func characterCount(word line.Word) int {
	const characterWidth = 16 // columns of the strip
	if word.Text == language.Unreadable {
		return max((word.To-word.From)/characterWidth, 1)
	}
	return utf8.RuneCountInString(strings.TrimFunc(word.Text, orthography.IsPunctuation))
}

func (p runningPage) count() (count int) {
	for word := range p.sampled {
		count += characterCount(word)
	}
	return count
}

// quality goes by characters, as for glyphs: a sharp photo of a hard hand has doubtful words too.
func (p runningPage) quality() float64 {
	return p.mean(func(word line.Word, _ recognisedLine) float64 {
		if strings.Contains(word.Text, language.Unreadable) {
			return 0
		}
		return word.Features.Clarity()
	})
}

// confidence is the mean chance that a word is right.
func (p runningPage) confidence() float64 {
	return p.mean(func(word line.Word, _ recognisedLine) float64 { return word.Confidence })
}

// orientationScore says how much the lines look like writing that is the right way up. Words cut across by a
// wrong quarter turn come out as scraps of a letter or two, which count for little.
func (p runningPage) orientationScore() float64 {
	const (
		mostUpright = 3 // the log-odds at which the network's view of the way up is capped
		fullWord    = 4 // characters
		scantCost   = 3 // for a reading with next to nothing in it
	)
	return p.mean(func(word line.Word, l recognisedLine) float64 {
		fullness := float64(min(characterCount(word), fullWord)) / fullWord
		return min(max(l.upright, -mostUpright), mostUpright)/2 + 2*(word.Confidence+word.Features.Clarity())*fullness
	}) - scantCost/float64(1+p.count())
}

// isSurelyUpright reports whether the network has no doubt of the way up, as it may in a hand that it reads badly.
func (p runningPage) isSurelyUpright() bool {
	const (
		leastCharacters = 12 // a word or two may look upright either way
		logOdds         = 6  // about 400 to 1
	)
	return p.count() >= leastCharacters && p.mean(func(_ line.Word, l recognisedLine) float64 { return l.upright }) > logOdds
}

// texts returns the words of the sample.
func (p runningPage) texts() (texts []string) {
	for word := range p.sampled {
		texts = append(texts, word.Text)
	}
	return texts
}
