package realwords

import (
	"math"

	"vachak/pipeline/internal/lang/orthography"
)

// align finds the likeliest CTC path that spells symbols (Viterbi). It returns the first frame of each
// symbol and the path's cost in nats, or nil and infinity if there are too few frames.
func align(probabilities [][]float64, symbols string) (frames []int, cost float64) {
	const leastChance = 1e-5 // so that one symbol left out of a label does not condemn it
	outputs := []int{0}      // a blank on each side of every symbol
	for _, symbol := range symbols {
		outputs = append(outputs, 1+orthography.Index(symbol), 0)
	}
	costs := make([]float64, len(outputs))
	for state := 1; state < len(costs); state++ {
		costs[state] = math.Inf(1)
	}
	came := make([][]int, len(probabilities))
	for frame := range probabilities {
		came[frame] = make([]int, len(outputs))
		for state := len(outputs) - 1; state >= 0; state-- {
			from := state
			if state > 0 && costs[state-1] < costs[from] {
				from = state - 1
			}
			if state > 1 && outputs[state] != outputs[state-2] && costs[state-2] < costs[from] {
				from = state - 2
			}
			came[frame][state], costs[state] = from, costs[from]-math.Log(max(probabilities[frame][outputs[state]], leastChance))
		}
	}
	state := len(outputs) - 1
	if state > 0 && costs[state-1] < costs[state] {
		state--
	}
	if cost = costs[state]; math.IsInf(cost, 1) {
		return nil, cost
	}
	frames = make([]int, len(outputs)/2)
	for frame := len(probabilities) - 1; frame >= 0; frame-- {
		if state%2 == 1 {
			frames[state/2] = frame
		}
		state = came[frame][state]
	}
	return frames, cost
}
