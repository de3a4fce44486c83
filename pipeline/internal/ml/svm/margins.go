package svm

import (
	"math"
)

// Margins are the decision values of the machines, one for every two classes.
type Margins struct {
	Classes int
	Values  []float32 // in the order of Pairs; positive for the first of the two
}

// Pairs lists every two classes, in the order of an SVM's machines.
func Pairs(classes int) [][2]int {
	var pairs [][2]int
	for a := range classes {
		for b := a + 1; b < classes; b++ {
			pairs = append(pairs, [2]int{a, b})
		}
	}
	return pairs
}

// Scores gives each allowed class its margin against its strongest allowed rival. At most one is
// positive, and unlike a count of votes they tell a narrow win from a clear one. The other classes get -Inf.
func (m Margins) Scores(allowed []bool) []float64 {
	scores := make([]float64, m.Classes)
	for class, in := range allowed {
		scores[class] = math.Inf(-1)
		if in {
			scores[class] = math.MaxFloat32
		}
	}
	margins := m.Values
	for a, in := range allowed {
		for i, margin := range margins[:m.Classes-a-1] {
			if b := a + 1 + i; in && allowed[b] {
				scores[a], scores[b] = min(scores[a], float64(margin)), min(scores[b], -float64(margin))
			}
		}
		margins = margins[m.Classes-a-1:]
	}
	return scores
}
