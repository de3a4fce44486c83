// Package knn is the k-nearest-neighbour classifier of the built-in models, on int8 features.
package knn

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"vachak/pipeline/internal/ml/quant"
)

// KNN measures how far a vector lies from the nearest examples of each class. Unlike a count of
// votes, that still ranks the classes that have no example among the very nearest.
type KNN struct {
	K        int
	Examples quant.Points
	Counts   []int // of each class's examples, which lie together
}

// New keeps the examples of each class; every class needs at least one.
func New(byClass [][][]int8, k int) *KNN {
	knn := &KNN{K: k, Examples: quant.NewPoints(slices.Concat(byClass...))}
	for _, examples := range byClass {
		knn.Counts = append(knn.Counts, len(examples))
	}
	return knn
}

// Distances returns, for each class, the mean distance from x to its K nearest examples.
func (n *KNN) Distances(x []int8) []float64 {
	squared := n.Examples.SquaredDistances(x)
	means := make([]float64, len(n.Counts))
	for class, count := range n.Counts {
		own, k := squared[:count], min(n.K, count)
		for taken := range k {
			nearest := taken + slices.Index(own[taken:], slices.Min(own[taken:]))
			own[taken], own[nearest] = own[nearest], own[taken]
			means[class] += math.Sqrt(float64(max(own[taken], 0))) / float64(k)
		}
		squared = squared[count:]
	}
	return means
}

// Validate checks a KNN that came from a file.
func (n *KNN) Validate(classes, features int) error {
	if err := n.Examples.Validate(features); err != nil {
		return fmt.Errorf("KNN examples: %w", err)
	}
	left := len(n.Examples.Norms)
	for _, count := range n.Counts {
		if count < 1 || count > left {
			return errors.New("the KNN counts examples that it does not have")
		}
		left -= count
	}
	if n.K < 1 || len(n.Counts) != classes || left != 0 {
		return errors.New("the KNN does not match its classes")
	}
	return nil
}
