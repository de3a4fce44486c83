// Package svm is the support vector machine of the built-in models: one against one, with a Gaussian
// (RBF) kernel. It is trained in floats, and then quantized to int8 for the station.
package svm

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"

	"vachak/pipeline/internal/support/parallel"
)

// Float is an SVM as trained. It has an RBF machine for each pair of classes, so any subset of classes is an SVM too.
type Float struct {
	Classes  int
	Gamma    float64
	Vectors  [][]float32
	Machines []Machine // for 0 against 1, 0 against 2, and so on
}

// Machine is positive for the first of its two classes.
type Machine struct {
	Vectors []int32 // indexes into the SVM's
	Weights []float32
	Bias    float32
}

// Train fits the kernel exp(-gamma·|a-b|²) to the examples of each class.
func Train(byClass [][][]float32, gamma, cost float64) (*Float, error) {
	var all [][]float32
	starts := make([]int, len(byClass)+1)
	for class, examples := range byClass {
		if len(examples) == 0 {
			return nil, fmt.Errorf("class %d has no examples", class)
		}
		all = append(all, examples...)
		starts[class+1] = len(all)
	}
	norms := make([]float32, len(all))
	for i, v := range all {
		norms[i] = dot(v, v)
	}
	pairs := Pairs(len(byClass))
	svm := &Float{Classes: len(byClass), Gamma: gamma, Machines: make([]Machine, len(pairs))}
	parallel.For(len(pairs), func(p int) {
		var members []int32
		var signs []float64
		for side, class := range pairs[p] {
			for i := starts[class]; i < starts[class+1]; i++ {
				members, signs = append(members, int32(i)), append(signs, float64(1-2*side))
			}
		}
		svm.Machines[p] = trainMachine(members, signs, cost, func(a, b int32) float32 {
			return RBF(gamma, float64(norms[a]+norms[b]-2*dot(all[a], all[b])))
		})
	})
	svm.keepUsed(all)
	return svm, nil
}

func trainMachine(members []int32, signs []float64, cost float64, kernel func(a, b int32) float32) Machine {
	rows := make([][]float32, len(members))
	weights, bias := Solve(signs, slices.Repeat([]float64{1}, len(signs)), cost, func(i int) []float32 {
		if rows[i] == nil {
			rows[i] = make([]float32, len(members))
			for j, other := range members {
				rows[i][j] = kernel(members[i], other)
			}
		}
		return rows[i]
	})
	machine := Machine{Bias: float32(bias)}
	for i, weight := range weights {
		if math.Abs(weight) > 1e-9 {
			machine.Vectors, machine.Weights = append(machine.Vectors, members[i]), append(machine.Weights, float32(weight))
		}
	}
	return machine
}

// keepUsed stores the examples that some machine rests on, and renumbers the machines to match.
func (s *Float) keepUsed(all [][]float32) {
	renumbered := map[int32]int32{}
	for _, machine := range s.Machines {
		for i, old := range machine.Vectors {
			if _, ok := renumbered[old]; !ok {
				renumbered[old] = int32(len(s.Vectors))
				s.Vectors = append(s.Vectors, all[old])
			}
			machine.Vectors[i] = renumbered[old]
		}
	}
}

// Decide runs every machine on x.
func (s *Float) Decide(x []float32) Margins {
	kernel, norm := make([]float32, len(s.Vectors)), dot(x, x)
	for i, v := range s.Vectors {
		kernel[i] = RBF(s.Gamma, float64(norm+dot(v, v)-2*dot(v, x)))
	}
	margins := Margins{s.Classes, make([]float32, len(s.Machines))}
	for m, machine := range s.Machines {
		margins.Values[m] = machine.Bias
		for i, v := range machine.Vectors {
			margins.Values[m] += machine.Weights[i] * kernel[v]
		}
	}
	return margins
}

func dot(a, b []float32) float32 {
	return blas32.Dot(blas32.Vector{N: len(a), Inc: 1, Data: a}, blas32.Vector{N: len(b), Inc: 1, Data: b})
}
