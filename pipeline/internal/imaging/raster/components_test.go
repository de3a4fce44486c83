package raster

import (
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// flooded finds the components by spreading from each pixel to its neighbours.
func flooded(m Mask) (all []Component) {
	left := Mask{m.W, m.H, slices.Clone(m.Pix)}
	var spread func(c *Component, x, y int)
	spread = func(c *Component, x, y int) {
		if !left.At(x, y) {
			return
		}
		left.Pix[y*m.W+x] = false
		c.Pixels, c.Box = append(c.Pixels, int32(y*m.W+x)), c.Box.Union(image.Rect(x, y, x+1, y+1))
		for k := range 9 {
			spread(c, x+k%3-1, y+k/3-1)
		}
	}
	for i := range left.Pix {
		var c Component
		if spread(&c, i%m.W, i/m.W); c.Pixels != nil {
			slices.Sort(c.Pixels)
			all = append(all, c)
		}
	}
	return all
}

func TestComponentsAreThoseOfAFloodFill(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		m, share := NewMask(rng.IntN(40), rng.IntN(40)), rng.Float64()
		for i := range m.Pix {
			m.Pix[i] = rng.Float64() < share
		}
		want := flooded(m)
		if got := m.Components(); !reflect.DeepEqual(got, want) {
			t.Fatalf("%d x %d: got %v, want %v", m.W, m.H, got, want)
		}
		want = slices.DeleteFunc(want, func(c Component) bool { return len(c.Pixels) < 3 })
		if got := slices.Collect(m.ComponentsFrom(3)); len(got) != len(want) {
			t.Fatalf("%d x %d: %d have three pixels, want %d", m.W, m.H, len(got), len(want))
		}
	}
}

func TestAnyInLooksOnlyInside(t *testing.T) {
	m := NewMask(9, 7)
	m.Pix[3*9+4] = true
	for r, want := range map[image.Rectangle]bool{
		image.Rect(4, 3, 5, 4): true, image.Rect(-9, -9, 99, 99): true,
		image.Rect(0, 0, 4, 7): false, image.Rect(5, 0, 99, 7): false, image.Rect(0, 4, 9, 7): false, image.Rect(20, 20, 30, 30): false,
	} {
		if m.AnyIn(r) != want {
			t.Errorf("%v: want %v", r, want)
		}
	}
}
