package lines

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/synth"
)

// bent slants, stretches and warps ink as another hand might.
func bent(ink raster.Plane, rng *rand.Rand) raster.Plane {
	const margin, cell = 14, 16 // pixels
	stretch, slant, unsteadiness := synth.LogBetween(rng, 0.7, 1.45), 0.18*rng.NormFloat64(), synth.Between(rng, 0.5, 2.6)
	size := image.Pt(int(float64(ink.W)*stretch)+2*margin, ink.H+margin)
	var pushes [2]raster.Plane
	for axis := range pushes {
		coarse := raster.NewPlane(size.X/cell+2, size.Y/cell+2)
		for i := range coarse.Pix {
			coarse.Pix[i] = float32(unsteadiness * rng.NormFloat64())
		}
		pushes[axis] = coarse.Resize(size.X, size.Y)
	}
	sway, pace, phase := synth.Between(rng, 0, 3), synth.Between(rng, 0.01, 0.04), synth.Between(rng, 0, 2*math.Pi)
	out := raster.NewPlane(size.X, size.Y)
	for x := range out.W {
		drop := float32(sway*math.Sin(pace*float64(x)+phase) - margin/2)
		for y := range out.H {
			i, from := y*out.W+x, (float64(x-margin)+slant*float64(y-out.H/2))/stretch
			out.Pix[i] = ink.Sample(float32(from)+pushes[0].Pix[i], float32(y)+drop+pushes[1].Pix[i])
		}
	}
	return out
}

// restroked may thin the strokes, or let the ink spread.
func restroked(ink raster.Plane, rng *rand.Rand) raster.Plane {
	switch choice := rng.Float64(); {
	case choice < 0.35:
		near := ink.LocalMax(2)
		thinning := float32(synth.Between(rng, 0.2, 0.6))
		for i, v := range ink.Pix {
			ink.Pix[i] = max(v-thinning*near.Pix[i], 0) / (1 - thinning)
		}
	case choice < 0.48:
		ink = ink.Resize(ink.W*2/3+1, ink.H*2/3+1).Resize(ink.W, ink.H)
		gain := float32(synth.Between(rng, 1.2, 2.5)) / max(slices.Max(ink.Pix), 0.01)
		for i, v := range ink.Pix {
			ink.Pix[i] = min(v*gain, 1)
		}
	}
	return ink
}
