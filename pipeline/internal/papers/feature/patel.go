package feature

import (
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

// pieceCounts counts the pieces in the whole glyph, and in its upper, lower, left and right halves.
func pieceCounts(m raster.Mask) (counts []float32) {
	for _, region := range slices.Concat([]raster.Mask{m}, zones(m, 1, 2), zones(m, 2, 1)) {
		counts = append(counts, float32(len(region.Components())))
	}
	return counts
}

// topology is 1 or 0 for each of: several pieces, several in the upper half, several in the lower, and a hole.
func topology(m raster.Mask) []float32 {
	pieces := pieceCounts(m)
	return []float32{bit(pieces[0] > 1), bit(pieces[1] > 1), bit(pieces[2] > 1), bit(int(pieces[0]) > euler(m))}
}

func patelDesai(m raster.Mask) []float32 {
	values := pieceCounts(m)
	for _, quadrant := range zones(m, 2, 2) {
		values = append(values, momentsOf(points(quadrant)).huRoots()...)
	}
	for _, block := range zones(m, 5, 5) {
		values = append(values, area(block))
	}
	return append(values, centroidDistances(m.Skeleton())...)
}

// centroidDistances gives each of 8 × 8 zones the mean distance of its ink from the glyph's centroid.
func centroidDistances(m raster.Mask) []float32 {
	const grid = 8
	ink, counts, means := points(m), zoneCounts(m, grid), make([]float32, grid*grid)
	centre := momentsOf(ink)
	for _, p := range ink {
		zone := p.Y*grid/m.H*grid + p.X*grid/m.W
		means[zone] += float32(math.Hypot(float64(p.X)-centre.x, float64(p.Y)-centre.y)) / counts[zone]
	}
	return means
}
