package speech

import (
	"math"
	"time"
)

// The range of Voice.Volume. At NormalVolume the voice is left as it is, and the lowest is still heard.
const (
	LowestVolume  = 1
	NormalVolume  = 7
	HighestVolume = 10
)

const (
	volumeStep = 3.0 // decibels
	kneeLevel  = 0.7 // share of full scale, above which peaks are rounded off and not clipped

	silentLevel = 64                     // of a sample
	breath      = 120 * time.Millisecond // of silence left after a phrase that runs on
)

// amplify changes samples in place.
func amplify(samples []int16, volume int) {
	if volume == 0 || volume == NormalVolume {
		return
	}
	gain := math.Pow(10, volumeStep*float64(min(max(volume, LowestVolume), HighestVolume)-NormalVolume)/20)
	for i, sample := range samples {
		level := math.Abs(gain * float64(sample) / math.MaxInt16)
		if level > kneeLevel {
			level = kneeLevel + (1-kneeLevel)*math.Tanh((level-kneeLevel)/(1-kneeLevel))
		}
		samples[i] = int16(math.Copysign(level*math.MaxInt16, float64(sample)))
	}
}

// withoutLongPause cuts the silence that a voice leaves at the end of what it takes for a sentence.
func withoutLongPause(samples []int16) []int16 {
	end := len(samples)
	for end > 0 && samples[end-1] > -silentLevel && samples[end-1] < silentLevel {
		end--
	}
	return samples[:min(len(samples), end+sampleCount(breath))]
}
