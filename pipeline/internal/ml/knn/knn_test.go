package knn

import (
	"slices"
	"testing"
)

func TestKNNAveragesTheNearestOfEachClass(t *testing.T) {
	knn := New([][][]int8{{{100, 100}, {3, 4}, {6, 8}}, {{0, 20}}}, 2)
	if got := knn.Distances([]int8{0, 0}); !slices.Equal(got, []float64{7.5, 20}) {
		t.Errorf("got %v", got)
	}
	if knn.Validate(2, 2) != nil || knn.Validate(3, 2) == nil || knn.Validate(2, 3) == nil {
		t.Error("Validate does not follow the KNN's shape")
	}
}
