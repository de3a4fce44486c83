package stat

import (
	"slices"
	"testing"
)

func TestQuantiles(t *testing.T) {
	values := []int{9, 1, 5, 3, 7}
	if Median(values) != 5 || Quantile(values, 0) != 1 || Quantile(values, 1) != 9 || Median([]int{}) != 0 {
		t.Error("wrong quantile")
	}
	if slices.IsSorted(values) {
		t.Error("the caller's values were sorted")
	}
	var sample Weighted
	sample.Add(30, 5)
	sample.Add(10, 1)
	sample.Add(20, 1)
	if got := sample.Quantile(0.5); got != 30 {
		t.Errorf("weighted median %v, want 30", got)
	}
	levels := Histogram{10: 4, 20: 4}
	if got := levels.Quantile(0.75); got != 20 {
		t.Errorf("histogram quantile %v, want 20", got)
	}
}

func TestOtsuAndNthOfTwoHumps(t *testing.T) {
	levels := Histogram{10: 3, 30: 1, 200: 1, 220: 1}
	if threshold, low, high := levels.Otsu(); threshold != 30 || low != 15 || high != 210 {
		t.Errorf("parted after %d, into means of %g and %g", threshold, low, high)
	}
	if threshold, low, high := (&Histogram{90: 5}).Otsu(); threshold != 0 || low != 0 || high != 0 {
		t.Errorf("one level is parted after %d, into %g and %g", threshold, low, high)
	}
	for n, want := range []int{10, 10, 10, 30, 200, 220, 255} {
		if got := levels.Nth(n); got != want {
			t.Errorf("pixel %d is at %d, want %d", n, got, want)
		}
	}
}
