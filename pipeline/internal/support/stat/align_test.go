package stat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAlignAgreesWithTheDefinition(t *testing.T) {
	var distance func(a, b []int) int
	distance = func(a, b []int) int {
		if len(a) == 0 || len(b) == 0 {
			return len(a) + len(b)
		}
		if a[0] == b[0] {
			return distance(a[1:], b[1:])
		}
		return 1 + min(distance(a[1:], b), distance(a, b[1:]), distance(a[1:], b[1:]))
	}
	rng := rand.New(rand.NewPCG(1, 0))
	random := func() (items []int) {
		for range rng.IntN(7) {
			items = append(items, rng.IntN(3))
		}
		return items
	}
	for range 500 {
		want, got := random(), random()
		edits, right := Align(want, got)
		matches := len(slices.DeleteFunc(right, func(is bool) bool { return !is }))
		if edits != distance(want, got) || matches < max(len(want), len(got))-edits || matches > len(want) {
			t.Fatalf("%v to %v: %d edits and %d matches", want, got, edits, matches)
		}
	}
}
