package feature

import "vachak/pipeline/internal/imaging/raster"

var (
	haar = []float32{0.70710678, 0.70710678}
	db2  = []float32{-0.12940952, 0.22414387, 0.83651630, 0.48296291}

	// lowPass holds each wavelet's filter for decomposing. Two have the same filter as another.
	lowPass = map[string][]float32{
		"haar": haar, "rbio1.1": haar, "db2": db2, "sym2": db2,
		"db3":     {0.03522629, -0.08544127, -0.13501102, 0.45987750, 0.80689151, 0.33267055},
		"db4":     {-0.01059740, 0.03288301, 0.03084138, -0.18703481, -0.02798377, 0.63088077, 0.71484657, 0.23037781},
		"coif1":   {-0.01565573, -0.07273262, 0.38486485, 0.85257202, 0.33789766, -0.07273262},
		"bior1.3": {-0.08838835, 0.08838835, 0.70710678, 0.70710678, 0.08838835, -0.08838835},
		"fk6":     {0.04062581, -0.07717776, -0.14643868, 0.35636951, 0.81291964, 0.42791503},
	}
)

// wavelet is the approximation that is left after some levels of decomposition.
func wavelet(taps []float32, levels int) Family {
	side := 64
	for range levels {
		side = (side + len(taps) - 1) / 2
	}
	return formula{side * side, func(g *Glyph) []float32 { return approximate(softened(g.thesis()), taps, levels).Pix }}
}

func approximate(p raster.Plane, taps []float32, levels int) raster.Plane {
	for range 2 * levels {
		p = halveAndTranspose(p, taps)
	}
	return p
}

// halveAndTranspose filters each row, mirrored at its ends, and keeps every other value.
func halveAndTranspose(p raster.Plane, taps []float32) raster.Plane {
	out := raster.NewPlane(p.H, (p.W+len(taps)-1)/2)
	for y := range p.H {
		row := p.Row(y)
		for x := range out.H {
			for i, tap := range taps {
				at := 2*x + 1 - i
				out.Pix[x*out.W+y] += tap * row[min(max(at, -1-at), 2*p.W-1-at)]
			}
		}
	}
	return out
}
