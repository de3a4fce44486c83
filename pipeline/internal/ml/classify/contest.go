package classify

import "math"

// Contest is the outcome between every two classes.
type Contest struct {
	classes int
	margins []float32 // in the order of classPairs
}

func classPairs(classes int) [][2]int {
	var pairs [][2]int
	for a := range classes {
		for b := a + 1; b < classes; b++ {
			pairs = append(pairs, [2]int{a, b})
		}
	}
	return pairs
}

// Scores gives each entered class its margin against its strongest entered rival. At most one is
// positive, and unlike a count of votes they tell a narrow win from a clear one. The other classes get -Inf.
func (c Contest) Scores(entered []bool) []float64 {
	scores := make([]float64, c.classes)
	for class, in := range entered {
		scores[class] = math.Inf(-1)
		if in {
			scores[class] = math.MaxFloat32
		}
	}
	margins := c.margins
	for a, in := range entered {
		for i, margin := range margins[:c.classes-a-1] {
			if b := a + 1 + i; in && entered[b] {
				scores[a], scores[b] = min(scores[a], float64(margin)), min(scores[b], -float64(margin))
			}
		}
		margins = margins[c.classes-a-1:]
	}
	return scores
}
