package classify

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"vachak/pipeline/internal/ml/quant"
)

const (
	// mostResponses bounds the table of each candidate's response to each example, to 128 MB.
	mostResponses  = 16 << 20
	mostCandidates = 2500 // examples from which the centres are chosen
	ridge          = 1e-2 // on the squared weights; it keeps near twins from cancelling each other
)

// RBFNetwork has Gaussian units centred on some of the examples, and linear outputs.
type RBFNetwork struct {
	Gamma   float64
	Centres quant.Points
	Weights []float32 // a row for each class
	Biases  []float32
}

// TrainRBFNetwork grows the network by orthogonal least squares (Chen, Cowan and Grant, 1991): each
// new centre is the example that, beyond what the others explain, takes most from the squared error.
func TrainRBFNetwork(set TrainingSet, gamma float64, centres int) *RBFNetwork {
	examples, classes := set.flat()
	var candidates [][]int8
	for _, i := range set.rng().Perm(len(examples))[:min(len(examples), mostCandidates, max(mostResponses/len(examples), centres))] {
		candidates = append(candidates, examples[i])
	}
	all, responses := paddedPoints(examples), mat.NewDense(len(candidates), len(examples), nil)
	for c, candidate := range candidates {
		responses.SetRow(c, widen(Kernel{Gamma: gamma}.row(nil, all, padded(candidate))))
	}
	selection := newSelection(responses, classes, len(set.ByClass), min(centres, len(candidates)))
	for count := range selection.most {
		if selection.grow(); !set.goesOn(count, selection.most) {
			break
		}
	}
	var chosen [][]int8
	for _, c := range selection.chosen {
		chosen = append(chosen, candidates[c])
	}
	net, weights := &RBFNetwork{Gamma: gamma, Centres: paddedPoints(chosen)}, selection.weights()
	for class, own := range set.ByClass {
		bias := float64(len(own)) / float64(len(examples))
		for i, c := range selection.chosen {
			net.Weights, bias = append(net.Weights, float32(weights.At(i, class))), bias-weights.At(i, class)*selection.means[c]
		}
		net.Biases = append(net.Biases, float32(bias))
	}
	return net
}

// selection orthogonalises the candidates against those chosen. It keeps only their products, as
// a Cholesky factor that grows by a row a step.
type selection struct {
	responses *mat.Dense // a row for each candidate, less its mean, which the biases explain
	means     []float64
	energies  []float64  // the squared length of what is left of each row
	matches   *mat.Dense // the product of what is left of each row with each class's target
	factor    *mat.Dense // each chosen direction's product with every row
	targets   *mat.Dense // and with every target
	chosen    []int
	most      int
}

func newSelection(responses *mat.Dense, classOf []int, classes, most int) *selection {
	candidates, _ := responses.Dims()
	s := &selection{
		responses: responses, most: most, matches: mat.NewDense(candidates, classes, nil),
		factor: mat.NewDense(most, candidates, nil), targets: mat.NewDense(most, classes, nil),
	}
	for c := range candidates {
		row, matches := responses.RawRowView(c), s.matches.RawRowView(c)
		mean := floats.Sum(row) / float64(len(row))
		floats.AddConst(-mean, row)
		s.means, s.energies = append(s.means, mean), append(s.energies, floats.Dot(row, row)+ridge)
		for e, v := range row {
			matches[classOf[e]] += v
		}
	}
	return s
}

func (s *selection) grow() {
	best, bestGain := 0, -1.0
	for c, energy := range s.energies {
		if matches := s.matches.RawRowView(c); energy > 0 && floats.Dot(matches, matches)/energy > bestGain {
			best, bestGain = c, floats.Dot(matches, matches)/energy
		}
	}
	products, targets := s.factor.RawRowView(len(s.chosen)), s.targets.RawRowView(len(s.chosen))
	for c := range products {
		products[c] = floats.Dot(s.responses.RawRowView(c), s.responses.RawRowView(best))
	}
	products[best] += ridge
	for earlier := range s.chosen {
		floats.AddScaled(products, -s.factor.At(earlier, best), s.factor.RawRowView(earlier))
	}
	floats.Scale(1/math.Sqrt(s.energies[best]), products)
	floats.ScaleTo(targets, 1/math.Sqrt(s.energies[best]), s.matches.RawRowView(best))
	for c, product := range products {
		s.energies[c] -= product * product
		floats.AddScaled(s.matches.RawRowView(c), -product, targets)
	}
	s.energies[best], s.chosen = 0, append(s.chosen, best)
}

// weights solves backwards from the orthogonal directions to the centres, with a row for each.
func (s *selection) weights() *mat.Dense {
	weights := mat.DenseCopyOf(s.targets)
	for i := len(s.chosen) - 1; i >= 0; i-- {
		row := weights.RawRowView(i)
		for later := i + 1; later < len(s.chosen); later++ {
			floats.AddScaled(row, -s.factor.At(i, s.chosen[later]), weights.RawRowView(later))
		}
		floats.Scale(1/s.factor.At(i, s.chosen[i]), row)
	}
	return weights
}

// Scores are near 1 for the right class, and near 0 for the others.
func (n *RBFNetwork) Scores(x []int8) []float64 {
	responses, scores := Kernel{Gamma: n.Gamma}.row(nil, n.Centres, padded(x)), append([]float32(nil), n.Biases...)
	blas32.Gemv(blas.NoTrans, 1, asMatrix(n.Weights, len(responses)),
		blas32.Vector{N: len(responses), Inc: 1, Data: responses}, 1, blas32.Vector{N: len(scores), Inc: 1, Data: scores})
	return widen(scores)
}

// Validate checks a network that came from a file.
func (n *RBFNetwork) Validate(classes, features int) error {
	if len(n.Biases) != classes || len(n.Weights) != classes*len(n.Centres.Norms) || n.Gamma <= 0 ||
		!finite(n.Weights, n.Biases, []float32{float32(n.Gamma)}) {
		return errMisshapen
	}
	return n.Centres.Validate(paddedLength(features))
}
