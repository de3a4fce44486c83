package svm

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestRBFIsTheExponential(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		gamma, squared := rapid.Float64Range(1e-9, 1).Draw(t, "gamma"), rapid.Float64Range(0, 4e6).Draw(t, "squared")
		if got, want := float64(RBF(gamma, squared)), math.Exp(-gamma*squared); math.Abs(got-want) > 2e-7*want+1e-37 {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
	if got := RBF(0.5, -0.25); got != 1 {
		t.Errorf("a distance that rounding made negative gives %g", got)
	}
}
