package feature

import (
	"math"

	"vachak/pipeline/internal/imaging/raster"
)

// zoneCounts counts the ink in each zone of a square grid.
func zoneCounts(m raster.Mask, grid int) []float32 {
	counts := make([]float32, grid*grid)
	for _, p := range points(m) {
		counts[p.Y*grid/m.H*grid+p.X*grid/m.W]++
	}
	return counts
}

// pixelRatios gives ink over paper in each of 8 × 8 zones.
func pixelRatios(m raster.Mask) []float32 {
	const grid = 8
	ratios, area := zoneCounts(m, grid), float32(len(m.Pix)/(grid*grid))
	for i, ink := range ratios {
		ratios[i] = ink / max(area-ink, 1)
	}
	return ratios
}

// zonePatterns reads each zone of 2 × 2 as a binary number, from its top left.
func zonePatterns(m raster.Mask) []float32 {
	patterns := make([]float32, len(m.Pix)/4)
	for _, p := range points(m) {
		patterns[p.Y/2*(m.W/2)+p.X/2] += float32(int(8) >> (p.Y%2*2 + p.X%2))
	}
	return patterns
}

// projections counts a square's ink along its rows, its columns, and its diagonals each way.
func projections(m raster.Mask) []float32 {
	side := m.W
	counts := make([]float32, 6*side-2)
	rows, columns, rising, falling := counts, counts[side:], counts[2*side:], counts[4*side-1:]
	for _, p := range points(m) {
		rows[p.Y]++
		columns[p.X]++
		rising[p.X+p.Y]++
		falling[p.X-p.Y+side-1]++
	}
	return counts
}

// gradients counts Sobel's directions, in steps of 30° anticlockwise from east, in each of 3 × 3 zones.
func gradients(m raster.Mask) []float32 {
	const grid, directions, flat = 3, 12, -1
	codes := filter(planeOf(m), func(v *[9]float32) float32 {
		east, north := v[2]+2*v[5]+v[8]-v[0]-2*v[3]-v[6], v[0]+2*v[1]+v[2]-v[6]-2*v[7]-v[8]
		if east == 0 && north == 0 {
			return flat
		}
		// The axes lie on the edges of bins, where rounding must not choose the side.
		turns := math.Atan2(float64(north), float64(east))/(2*math.Pi) + 1 + 1e-9
		return float32(int(turns*directions) % directions)
	})
	counts := make([]float32, grid*grid*directions)
	for i, code := range codes.Pix {
		if code != flat {
			counts[(i/m.W*grid/m.H*grid+i%m.W*grid/m.W)*directions+int(code)]++
		}
	}
	return counts
}
