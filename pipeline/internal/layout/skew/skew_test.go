package skew

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
)

func TestSkewOfRowsAndColumns(t *testing.T) {
	for _, sideways := range []float64{0, 90} {
		for _, want := range []float64{-38, -7.3, 0, 1.5, 21} {
			mask := raster.NewMask(800, 800)
			place := geometry.Turn((want + sideways) * degree).Then(geometry.Shift(400, 400))
			for y := -150.0; y <= 150; y += 60 {
				for x := -250.0; x < 250; x += 0.5 {
					p := place.Apply(r2.Vec{X: x, Y: y + 6*math.Sin(x/2)})
					mask.Pix[int(p.Y)*mask.W+int(p.X)] = true
				}
			}
			if got := Angle(mask.Components(), mask.W) / degree; math.Abs(got-want) > 0.4 {
				t.Errorf("skew %.1f, want %.1f (turned by %v)", got, want, sideways)
			}
		}
	}
}
