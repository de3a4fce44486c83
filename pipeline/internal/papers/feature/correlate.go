package feature

import (
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

// correlations compares the halves of a square with each other, flipped and turned, in Sharma's 34
// ways. The two of a pair are of one size, so there is only one place to lay one on the other.
func correlations(m raster.Mask) (values []float32) {
	sides, storeys := zones(m, 2, 1), zones(m, 1, 2)
	for _, halves := range [][]raster.Mask{sides, storeys} {
		values = append(values, correlation(halves[0], halves[1]))
		for i, half := range halves {
			for _, other := range []raster.Mask{half, halves[1-i]} {
				values = append(values, correlation(half, upended(other)), correlation(half, mirrored(other)), correlation(half, upended(mirrored(other))))
			}
		}
	}
	for _, pair := range [][2][]raster.Mask{{sides, storeys}, {storeys, sides}} {
		for _, half := range pair[0] {
			turned := upended(half.Transposed())
			values = append(values, correlation(turned, pair[1][0]), correlation(turned, pair[1][1]))
		}
	}
	return values
}

func mirrored(m raster.Mask) raster.Mask {
	m.Pix = slices.Clone(m.Pix)
	for row := range slices.Chunk(m.Pix, m.W) {
		slices.Reverse(row)
	}
	return m
}

func upended(m raster.Mask) raster.Mask {
	m = mirrored(m)
	slices.Reverse(m.Pix)
	return m
}

// correlation is Pearson's, or 0 if either mask is all of one colour.
func correlation(a, b raster.Mask) float32 {
	var both float64
	for i, on := range a.Pix {
		if on && b.Pix[i] {
			both++
		}
	}
	n, inA, inB := float64(len(a.Pix)), float64(a.Count()), float64(b.Count())
	return float32((n*both - inA*inB) / max(math.Sqrt(inA*(n-inA)*inB*(n-inB)), 1))
}
