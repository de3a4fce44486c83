package classify

import (
	"slices"
	"sync/atomic"

	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/ml/svm"
	"vachak/pipeline/internal/support/parallel"
)

const (
	highestDegree = 8
	// cachedValues bounds the rows of the kernel that one machine keeps while it is trained.
	cachedValues = 32 << 20
)

// Kernel is (Gamma·a·b + Offset)^Degree, or with no Degree, exp(-Gamma·|a-b|²).
type Kernel struct {
	Degree        int
	Gamma, Offset float64
}

func (k Kernel) of(product, normA, normB int32) float32 {
	if k.Degree == 0 {
		return svm.RBF(k.Gamma, float64(normA+normB-2*product))
	}
	base, power := k.Gamma*float64(product)+k.Offset, 1.0
	for range k.Degree {
		power *= base
	}
	return float32(power)
}

// row appends the kernel of x with each of the points.
func (k Kernel) row(dst []float32, points quant.Points, x []int8) []float32 {
	products, norm := make([]int32, len(points.Norms)), quant.Dot(x, x)
	points.Rows.MulVec(products, x)
	for i, product := range products {
		dst = append(dst, k.of(product, norm, points.Norms[i]))
	}
	return dst
}

// KernelSVM is an svm.Int8 with any kernel.
type KernelSVM struct {
	Classes  int
	Kernel   Kernel
	Vectors  quant.Points
	Machines []svm.Int8Machine
}

// TrainKernelSVM trains on the int8 vectors themselves, so only the weights lose by being quantized.
func TrainKernelSVM(set TrainingSet, kernel Kernel, cost float64) *KernelSVM {
	examples, _ := set.flat()
	all, starts := paddedPoints(examples), []int{0}
	for class, own := range set.ByClass {
		starts = append(starts, starts[class]+len(own))
	}
	pairs := svm.Pairs(len(set.ByClass))
	trained := &KernelSVM{Classes: len(set.ByClass), Kernel: kernel, Machines: make([]svm.Int8Machine, len(pairs))}
	var done atomic.Int64
	parallel.For(len(pairs), func(p int) {
		if a, b := pairs[p][0], pairs[p][1]; set.goesOn(int(done.Add(1)), len(pairs)) {
			trained.Machines[p] = kernel.trainPair(all, [2][2]int{{starts[a], starts[a+1]}, {starts[b], starts[b+1]}}, cost)
		}
	})
	used, places := [][]int8{examples[0]}, map[int32]int32{0: 0}
	for _, machine := range trained.Machines {
		for i, old := range machine.Vectors {
			if _, ok := places[old]; !ok {
				places[old], used = int32(len(used)), append(used, examples[old])
			}
			machine.Vectors[i] = places[old]
		}
	}
	trained.Vectors = paddedPoints(used)
	return trained
}

// trainPair parts two runs of the points.
func (k Kernel) trainPair(all quant.Points, runs [2][2]int, cost float64) svm.Int8Machine {
	var members []int32
	var signs, diagonal []float64
	for side, run := range runs {
		for i := run[0]; i < run[1]; i++ {
			members, signs = append(members, int32(i)), append(signs, float64(1-2*side))
			diagonal = append(diagonal, float64(k.of(all.Norms[i], all.Norms[i], all.Norms[i])))
		}
	}
	rows, cached := make([][]float32, len(members)), 0
	row := func(i int) []float32 {
		if rows[i] == nil {
			if cached += len(members); cached > cachedValues {
				clear(rows)
				cached = 0
			}
			rows[i] = make([]float32, 0, len(members))
			for _, run := range runs {
				rows[i] = k.row(rows[i], someOf(all, run[0], run[1]), all.Rows.Row(int(members[i])))
			}
		}
		return rows[i]
	}
	weights, bias := svm.Solve(signs, diagonal, cost, row)
	return quantizeMachine(members, weights, bias, row)
}

// quantizeMachine rounds each weight so as to undo what rounding the earlier ones did to its own
// margin, and moves the bias by the mean of what is left. A polynomial kernel's values are large and
// alike, so plain rounding would move the boundary.
func quantizeMachine(members []int32, weights []float64, bias float64, row func(i int) []float32) svm.Int8Machine {
	_, scale := quant.Symmetric(narrow(weights))
	machine, lost := svm.Int8Machine{Scale: scale}, make([]float32, len(weights))
	var support []int
	for i, weight := range weights {
		if weight == 0 {
			continue
		}
		values := row(i)
		rounded := quant.Round([]float32{float32(weight) + lost[i]/max(values[i], 1e-6)}, scale)[0]
		addScaled(lost, float32(weight)-float32(rounded)*scale, values)
		if support = append(support, i); rounded != 0 {
			machine.Vectors, machine.Weights = append(machine.Vectors, members[i]), append(machine.Weights, rounded)
		}
	}
	for _, i := range support {
		bias += float64(lost[i]) / float64(len(support))
	}
	machine.Bias = float32(bias)
	return machine
}

// Decide runs every machine on x.
func (s *KernelSVM) Decide(x []int8) svm.Margins {
	return svm.DecideInt8(s.Classes, s.Machines, s.Kernel.row(make([]float32, 0, len(s.Vectors.Norms)), s.Vectors, padded(x)))
}

// Scores gives each class its margin against its strongest rival.
func (s *KernelSVM) Scores(x []int8) []float64 {
	return s.Decide(x).Scores(slices.Repeat([]bool{true}, s.Classes))
}

// Validate checks an SVM that came from a file.
func (s *KernelSVM) Validate(classes, features int) error {
	if s.Kernel.Degree < 0 || s.Kernel.Degree > highestDegree {
		return errMisshapen
	}
	return (&svm.Int8{Classes: s.Classes, Gamma: s.Kernel.Gamma, Vectors: s.Vectors, Machines: s.Machines}).Validate(classes, paddedLength(features))
}
