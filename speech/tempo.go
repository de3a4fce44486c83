package speech

// Piper's speed is fixed when it starts, so its sound is made faster or slower afterwards, at the same
// pitch. The method is WSOLA (waveform-similarity overlap-add): the output is faded together from short
// pieces of the input, each shifted a little so that its waves fall in step with the piece before.

import (
	"math"
	"slices"
	"time"
)

const (
	tempoHop   = 12 * time.Millisecond // of output from each piece
	tempoShift = 7 * time.Millisecond  // either way: together a whole period of a deep voice
)

// atTempo returns a copy of a sound that goes some times as fast.
func atTempo(samples []int16, tempo float64) []int16 {
	hop, shift := sampleCount(tempoHop), sampleCount(tempoShift)
	if tempo == 1 || tempo <= 0 {
		return slices.Clone(samples)
	}
	output := make([]int16, int(float64(len(samples))/tempo))
	input := append(slices.Clone(samples), make([]int16, shift+2*hop)...)
	onward := 0 // where the last piece would have gone on
	for at := 0; at < len(output); at += hop {
		due := int(float64(at) * tempo)
		fading := input[onward : onward+hop]
		start := mostAlike(input, fading, max(0, due-shift), due+shift)
		for i := range min(hop, len(output)-at) {
			output[at+i] = int16((int(fading[i])*(hop-i) + int(input[start+i])*i) / hop)
		}
		onward = start + hop
	}
	return output
}

// mostAlike returns the start, from first to last, of the piece of input that differs least from a model.
func mostAlike(input, model []int16, first, last int) (best int) {
	least := int64(math.MaxInt64)
	for start := first; start <= last; start++ {
		var distance int64
		for i := 0; i < len(model); i += 2 { // every other sample is enough to match the pitch
			difference := int64(input[start+i]) - int64(model[i])
			distance += difference * difference
		}
		if distance < least {
			best, least = start, distance
		}
	}
	return best
}
