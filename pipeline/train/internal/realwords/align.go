package realwords

import (
	"math"

	"vachak/pipeline/internal/lang/orthography"
)

// align finds the likeliest CTC path that spells symbols (Viterbi). It returns the first place of each
// symbol and the path's cost in nats, or nil and infinity if there are too few places.
func align(chances [][]float64, symbols string) (places []int, cost float64) {
	const leastChance = 1e-5 // so that one symbol left out of a label does not condemn it
	outputs := []int{0}      // a blank on each side of every symbol
	for _, symbol := range symbols {
		outputs = append(outputs, 1+orthography.Index(symbol), 0)
	}
	costs := make([]float64, len(outputs))
	for state := 1; state < len(costs); state++ {
		costs[state] = math.Inf(1)
	}
	came := make([][]int, len(chances))
	for place := range chances {
		came[place] = make([]int, len(outputs))
		for state := len(outputs) - 1; state >= 0; state-- {
			from := state
			if state > 0 && costs[state-1] < costs[from] {
				from = state - 1
			}
			if state > 1 && outputs[state] != outputs[state-2] && costs[state-2] < costs[from] {
				from = state - 2
			}
			came[place][state], costs[state] = from, costs[from]-math.Log(max(chances[place][outputs[state]], leastChance))
		}
	}
	state := len(outputs) - 1
	if state > 0 && costs[state-1] < costs[state] {
		state--
	}
	if cost = costs[state]; math.IsInf(cost, 1) {
		return nil, cost
	}
	places = make([]int, len(outputs)/2)
	for place := len(chances) - 1; place >= 0; place-- {
		if state%2 == 1 {
			places[state/2] = place
		}
		state = came[place][state]
	}
	return places, cost
}
