package classify

import (
	"math"
	"slices"

	"vachak/pipeline/internal/ml/knn"
	"vachak/pipeline/internal/ml/quant"
)

// Distance is a way to measure between two vectors.
type Distance int

// The distances. The last two are one less the cosine, and one less Pearson's correlation.
const (
	Euclidean Distance = iota
	CityBlock
	Cosine
	Correlation
)

// Vote is the KNN of the papers: the K nearest examples vote, and a tie goes to the nearest.
type Vote struct {
	knn.KNN
	Distance Distance
	Sums     []int32 // of each example's features
}

// NewVote keeps the examples.
func NewVote(set TrainingSet, distance Distance, k int) *Vote {
	examples, _ := set.flat()
	v := &Vote{KNN: knn.KNN{K: k, Examples: paddedPoints(examples)}, Distance: distance}
	for _, own := range set.ByClass {
		v.Counts = append(v.Counts, len(own))
	}
	for _, x := range examples {
		v.Sums = append(v.Sums, sum(x))
	}
	return v
}

func sum(x []int8) (total int32) {
	for _, v := range x {
		total += int32(v)
	}
	return total
}

func (v *Vote) measure(x []int8) []float64 {
	distances := make([]float64, len(v.Sums))
	if v.Distance == CityBlock {
		for i := range distances {
			distances[i] = float64(cityBlock(x, v.Examples.Rows.Row(i)))
		}
		return distances
	}
	products, norm := make([]int32, len(distances)), float64(quant.Dot(x, x))
	v.Examples.Rows.MulVec(products, padded(x))
	// Correlation is the cosine once each vector's mean is taken off, which its sum is enough to do.
	total, centring := float64(sum(x)), 0.0
	if v.Distance == Correlation {
		centring = 1 / float64(len(x))
	}
	for i := range distances {
		product, otherNorm, otherTotal := float64(products[i]), float64(v.Examples.Norms[i]), float64(v.Sums[i])
		if v.Distance == Euclidean {
			distances[i] = math.Sqrt(max(norm+otherNorm-2*product, 0))
			continue
		}
		lengths := (norm - centring*total*total) * (otherNorm - centring*otherTotal*otherTotal)
		distances[i] = max(1-(product-centring*total*otherTotal)/math.Sqrt(max(lengths, 1e-3)), 0)
	}
	return distances
}

func cityBlock(a, b []int8) (total int32) {
	b = b[:len(a)]
	for i, v := range a {
		gap := int32(v) - int32(b[i])
		total += max(gap, -gap)
	}
	return total
}

// Scores gives each class the log of its nearness, with the winner of the vote raised to the top.
func (v *Vote) Scores(x []int8) []float64 {
	return v.scoresAmong(x, slices.Repeat([]bool{true}, len(v.Counts)))
}

type neighbour struct {
	distance float64
	class    int
}

func (v *Vote) scoresAmong(x []int8, allowed []bool) []float64 {
	const (
		touching = 1e-3 // added to a distance, so that an exact match has a finite score
		hair     = 1e-3 // by which the winner is put above the rest
	)
	distances, scores := v.measure(x), make([]float64, len(v.Counts))
	var nearest []neighbour
	for class, count := range v.Counts {
		scores[class] = -math.Log(slices.Min(distances[:count]) + touching)
		for _, distance := range distances[:count] {
			if allowed[class] && (len(nearest) < v.K || distance < nearest[v.K-1].distance) {
				place := len(nearest)
				for place > 0 && distance < nearest[place-1].distance {
					place--
				}
				nearest = slices.Insert(nearest, place, neighbour{distance, class})
				nearest = nearest[:min(len(nearest), v.K)]
			}
		}
		distances = distances[count:]
	}
	votes := make([]int, len(scores))
	for _, n := range nearest {
		votes[n.class]++
	}
	most := slices.Max(votes)
	winner := nearest[slices.IndexFunc(nearest, func(n neighbour) bool { return votes[n.class] == most })]
	scores[winner.class] = slices.Max(scores) + hair
	return scores
}

// Validate checks a KNN that came from a file.
func (v *Vote) Validate(classes, features int) error {
	if v.Distance < Euclidean || v.Distance > Correlation || len(v.Sums) != len(v.Examples.Norms) {
		return errMisshapen
	}
	return v.KNN.Validate(classes, paddedLength(features))
}
