package svm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// Int8 is an SVM with int8 support vectors and weights.
type Int8 struct {
	Classes  int
	Gamma    float64
	Vectors  quant.Points
	Machines []Int8Machine
}

// Int8Machine is a Machine whose weights count in steps of Scale.
type Int8Machine struct {
	Vectors     []int32
	Weights     []int8
	Scale, Bias float32
}

// Quantize converts an SVM whose features run from 0 to quant.Max.
func (s *Float) Quantize() *Int8 {
	vectors := make([][]int8, len(s.Vectors))
	for i, v := range s.Vectors {
		vectors[i] = quant.Round(v, 1)
	}
	out := &Int8{Classes: s.Classes, Gamma: s.Gamma, Vectors: quant.NewPoints(vectors)}
	for _, machine := range s.Machines {
		weights, scale := quant.Symmetric(machine.Weights)
		small := Int8Machine{Scale: scale, Bias: machine.Bias}
		for i, weight := range weights {
			if weight != 0 {
				small.Vectors, small.Weights = append(small.Vectors, machine.Vectors[i]), append(small.Weights, weight)
			}
		}
		out.Machines = append(out.Machines, small)
	}
	return out
}

// Decide runs every machine on x.
func (s *Int8) Decide(x []int8) Margins {
	distances := s.Vectors.SquaredDistances(x)
	kernel := make([]float32, len(distances))
	for i, d := range distances {
		kernel[i] = RBF(s.Gamma, float64(d))
	}
	return DecideInt8(s.Classes, s.Machines, kernel)
}

// DecideInt8 runs the machines on the kernel's value for each support vector.
func DecideInt8(classes int, machines []Int8Machine, kernel []float32) Margins {
	margins := Margins{classes, make([]float32, len(machines))}
	for m, machine := range machines {
		var sum float32
		for i, v := range machine.Vectors {
			sum += float32(machine.Weights[i]) * kernel[v]
		}
		margins.Values[m] = sum*machine.Scale + machine.Bias
	}
	return margins
}

// Validate checks an SVM that came from a file.
func (s *Int8) Validate(classes, features int) error {
	if s.Classes != classes || len(s.Machines) != classes*(classes-1)/2 {
		return fmt.Errorf("the SVM has %d machines for %d classes", len(s.Machines), classes)
	}
	if err := s.Vectors.Validate(features); err != nil {
		return fmt.Errorf("support vectors: %w", err)
	}
	if !(s.Gamma > 0) || math.IsInf(s.Gamma, 0) {
		return errors.New("the SVM's gamma is not a positive number")
	}
	missing := func(v int32) bool { return v < 0 || int(v) >= len(s.Vectors.Norms) }
	for _, machine := range s.Machines {
		if len(machine.Weights) != len(machine.Vectors) || slices.ContainsFunc(machine.Vectors, missing) {
			return errors.New("the SVM rests on support vectors that it does not have")
		}
	}
	return nil
}
