package classify

import (
	"slices"
)

const (
	questions = 4 // several pieces? in the upper half? in the lower half? a hole?
	leaves    = 7
)

// Tree is Patel and Desai's: the first four features answer questions that lead to a subset of the
// classes, and a KNN decides among those on the other features.
type Tree struct {
	Subsets [leaves][]bool
	Vote    Vote
}

func leafOf(x []int8) int {
	if x[0] > 0 {
		return 0
	}
	leaf := 1
	if x[1] > 0 {
		leaf += 3
	}
	switch {
	case x[2] > 0:
		return leaf
	case x[3] > 0:
		return leaf + 1
	}
	return leaf + 2
}

// TrainTree puts a class in its commonest leaf, and in any other that leastShare of its examples
// reach. The paper's subsets were drawn up for its own writers' letters.
func TrainTree(set TrainingSet, k int, leastShare float64) *Tree {
	tree, rest := &Tree{}, make([][][]int8, len(set.ByClass))
	for class, examples := range set.ByClass {
		var reached [leaves]int
		for _, x := range examples {
			reached[leafOf(x)]++
			rest[class] = append(rest[class], x[questions:])
		}
		for leaf, count := range reached {
			belongs := count == slices.Max(reached[:]) || float64(count) >= leastShare*float64(len(examples))
			tree.Subsets[leaf] = append(tree.Subsets[leaf], belongs)
		}
	}
	for leaf, subset := range tree.Subsets {
		if !slices.Contains(subset, true) {
			tree.Subsets[leaf] = slices.Repeat([]bool{true}, len(subset))
		}
	}
	tree.Vote = *NewVote(TrainingSet{ByClass: rest}, Euclidean, k)
	return tree
}

// Scores are those of a Vote in which only the subset can win.
func (t *Tree) Scores(x []int8) []float64 {
	return t.Vote.scoresAmong(x[questions:], t.Subsets[leafOf(x)])
}

// Validate checks a tree that came from a file.
func (t *Tree) Validate(classes, features int) error {
	for _, subset := range t.Subsets {
		if len(subset) != classes || !slices.Contains(subset, true) || features <= questions {
			return errMisshapen
		}
	}
	return t.Vote.Validate(classes, features-questions)
}
