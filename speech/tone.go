package speech

import (
	"math"
	"time"
)

// tone names a short tune. Tones are computed here, so they sound even when the voice has failed.
type tone string

const (
	toneReady   tone = "ready"
	toneClick   tone = "click"
	toneSaved   tone = "saved"
	toneCheck   tone = "check"
	toneDoubt   tone = "doubt"
	toneMode    tone = "mode"
	toneEdge    tone = "edge"
	toneRetry   tone = "retry"
	toneFault   tone = "fault"
	toneNoVoice tone = "no-voice"
	toneStop    tone = "stop"
	toneUndo    tone = "undo"
	toneInView  tone = "in-view"
)

const (
	noteFade = 6 * time.Millisecond // keeps a note's ends from clicking
	noteGap  = 35 * time.Millisecond
)

type tune struct {
	hertz []float64 // all above 300, which the smallest speakers still reproduce
	note  time.Duration
	level float64 // share of full scale
}

var tunes = map[tone]tune{
	toneReady:   {[]float64{523, 659, 784}, 90 * time.Millisecond, 0.35},
	toneClick:   {[]float64{1200}, 40 * time.Millisecond, 0.3},
	toneSaved:   {[]float64{784, 1175}, 80 * time.Millisecond, 0.35},
	toneCheck:   {[]float64{784, 587, 784}, 110 * time.Millisecond, 0.35},
	toneDoubt:   {[]float64{1480}, 200 * time.Millisecond, 0.12}, // high, where speech masks it least
	toneMode:    {[]float64{880, 880}, 50 * time.Millisecond, 0.3},
	toneEdge:    {[]float64{349}, 120 * time.Millisecond, 0.35},
	toneRetry:   {[]float64{587, 392}, 160 * time.Millisecond, 0.4},
	toneFault:   {[]float64{330, 330, 330}, 200 * time.Millisecond, 0.45},
	toneNoVoice: {[]float64{988, 330, 988, 330}, 120 * time.Millisecond, 0.4},
	toneUndo:    {[]float64{1175, 784, 523, 392}, 60 * time.Millisecond, 0.35},
	toneInView:  {[]float64{1047}, 180 * time.Millisecond, 0.25},
	toneStop:    {[]float64{784, 659, 523}, 90 * time.Millisecond, 0.35},
}

func (t tone) samples() []int16 {
	tune := tunes[t]
	var samples []int16
	for _, hertz := range tune.hertz {
		samples = append(samples, note(hertz, tune.level, sampleCount(tune.note))...)
		samples = append(samples, make([]int16, sampleCount(noteGap))...)
	}
	return samples
}

func note(hertz, level float64, length int) []int16 {
	samples, fade := make([]int16, length), float64(sampleCount(noteFade))
	for i := range samples {
		envelope := min(1, float64(i)/fade, float64(length-i)/fade)
		samples[i] = int16(math.MaxInt16 * level * envelope * math.Sin(2*math.Pi*hertz*float64(i)/sampleRate))
	}
	return samples
}
