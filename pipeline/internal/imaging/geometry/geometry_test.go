package geometry

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func near(a, b r2.Vec) bool { return r2.Norm(r2.Sub(a, b)) < 1e-6 }

func TestOntoQuadMeetsTheCornersAndInverts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		quad := Corners(image.Rect(0, 0, 400, 300))
		for i := range quad {
			quad[i] = r2.Add(quad[i], r2.Vec{X: 80 * rng.Float64(), Y: 80 * rng.Float64()})
		}
		onto := OntoQuad([4]r2.Vec(quad))
		if got := Corners(image.Rect(0, 0, 1, 1)).Mapped(onto); !slices.EqualFunc(got, quad, near) {
			t.Fatalf("corners went to %v, want %v", got, quad)
		}
		if p := (r2.Vec{X: rng.Float64(), Y: rng.Float64()}); !near(onto.Then(onto.Inverse()).Apply(p), p) {
			t.Fatalf("%v does not come back through %v", p, quad)
		}
	}
}

func TestHullAndQuadHoldEveryPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 200 {
		points := make([]r2.Vec, 40)
		for i := range points {
			points[i] = r2.Vec{X: float64(rng.IntN(50)), Y: float64(rng.IntN(50))}
		}
		outline := Hull(points)
		quad, ok := outline.Quad()
		if !ok {
			t.Fatalf("no quadrilateral around %v", outline)
		}
		for _, shape := range []Polygon{outline, quad} {
			for i, corner := range shape {
				if slices.ContainsFunc(points, func(p r2.Vec) bool { return r2.Cross(shape.Side(i), r2.Sub(p, corner)) < -1e-6 }) {
					t.Fatalf("a point lies outside %v", shape)
				}
			}
		}
	}
}

func TestLevelledFrameLosesNothing(t *testing.T) {
	frame := Frame{image.Pt(300, 200), Shift(7, 9)}
	for angle := -0.7; angle < 0.8; angle += 0.1 {
		level := frame.Levelled(angle).Scaled(2)
		seen := frame.ToPhoto.Then(level.ToPhoto.Inverse()).Bounds(image.Rectangle{Max: frame.Size})
		if !seen.In(image.Rectangle{Max: level.Size}) || math.Abs(level.Zoom()-2) > 1e-6 {
			t.Errorf("at %.1f the frame is seen at %v in %v, zoom %v", angle, seen, level.Size, level.Zoom())
		}
	}
}
