package speech

// A tone between two words would cut the sentence into phrases, and the voice would say each as if it
// stood alone. So the voice is given the sentence whole, and the tone is mixed in under the doubtful word.
// No voice tells when it says a word, but speech goes at a nearly even rate, syllable for syllable.

import (
	"math"
	"strings"
	"time"
	"unicode"
)

// These enclose doubtful words in a marked phrase. Clean text has no control characters.
const doubtBegins, doubtEnds = "\x02", "\x03"

const (
	shortestDoubt = 150 * time.Millisecond // of the tone, so that it is heard under the shortest word
	shortestPause = 90 * time.Millisecond  // a briefer silence is part of a consonant
)

// How long each kind of character takes to say, where a consonant with its own vowel takes 1.
const (
	latinLength     = 0.5
	vowelSignLength = 0.5
	viramaLength    = -0.4 // it takes the vowel away
	digitLength     = 3    // with its share of "hundred" and "thousand"
)

var unmarked = strings.NewReplacer(doubtBegins, "", doubtEnds, "")

// inDoubt marks what is said for a doubtful word. In prose the tone is enough. A wrong number does more
// harm, and no context corrects it, so it also gets "perhaps", as does an item of a list.
func (w Wording) inDoubt(said string, prose, number bool) string {
	const silent = pause + sentenceEnds
	fromWords := strings.TrimLeft(said, silent)
	words := strings.TrimRight(fromWords, silent)
	if words == "" {
		return said
	}
	before, after := said[:len(said)-len(fromWords)], fromWords[len(words):]
	switch perhaps := w.book().Words.Perhaps; {
	case !prose:
		words = perhaps + pause + words
	case number:
		words = perhaps + " " + words
	}
	return before + doubtBegins + words + doubtEnds + after
}

// soundDoubts mixes the tone into the sound of a marked phrase.
func soundDoubts(samples []int16, marked string) {
	for _, doubt := range doubtTimes(samples, marked) {
		tune, length := tunes[toneDoubt], doubt.end-doubt.start
		for i, sample := range note(tune.hertz[0], tune.level, length) {
			mixed := int(samples[doubt.start+i]) + int(sample)
			samples[doubt.start+i] = int16(min(max(mixed, math.MinInt16), math.MaxInt16))
		}
	}
}

// doubtTimes estimates the samples in which each doubtful stretch is said.
func doubtTimes(samples []int16, marked string) (times []span) {
	stretches, total := spokenStretches(samples), spokenLength(marked)
	timeOf := func(offset int) int {
		return sampleAt(stretches, spokenLength(marked[:offset])/max(total, latinLength))
	}
	start := 0
	for offset, r := range marked {
		switch string(r) {
		case doubtBegins:
			start = timeOf(offset)
		case doubtEnds:
			end := timeOf(offset)
			lacking := max(0, sampleCount(shortestDoubt)-(end-start))
			times = append(times, span{max(0, start-lacking/2), min(len(samples), end+lacking/2)})
		}
	}
	return times
}

func spokenLength(text string) (length float64) {
	for _, r := range text {
		switch {
		case r == '्' || r == '્':
			length += viramaLength
		case r == '़' || r == '઼':
		case unicode.IsMark(r):
			length += vowelSignLength
		case unicode.Is(unicode.Latin, r):
			length += latinLength
		case unicode.IsLetter(r):
			length++
		case unicode.IsDigit(r):
			if zero, _ := zeroOf(r); r == zero {
				length++
			} else {
				length += digitLength
			}
		}
	}
	return max(0, length)
}

// spokenStretches returns the sound between the pauses.
func spokenStretches(samples []int16) (stretches []span) {
	for i, sample := range samples {
		switch last := len(stretches) - 1; {
		case sample > -silentLevel && sample < silentLevel:
		case last >= 0 && i-stretches[last].end < sampleCount(shortestPause):
			stretches[last].end = i + 1
		default:
			stretches = append(stretches, span{i, i + 1})
		}
	}
	return stretches
}

// sampleAt returns the sample by which a share of the stretches has been heard.
func sampleAt(stretches []span, share float64) (sample int) {
	total := 0
	for _, stretch := range stretches {
		total += stretch.end - stretch.start
	}
	left := int(share * float64(total))
	for _, stretch := range stretches {
		if sample = min(stretch.start+left, stretch.end); sample < stretch.end {
			break
		}
		left -= stretch.end - stretch.start
	}
	return sample
}
