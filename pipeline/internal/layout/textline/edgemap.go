package textline

import (
	"image"
	"math"

	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/ink"
)

// edgeMap is the upright edges counted in cells. Each row of the plane is a column of the page.
type edgeMap struct {
	raster.Plane
	origin, cell r2.Vec // pixels
}

// newEdgeMap counts edges in cells of a width and a height, with some empty cells all round.
func newEdgeMap(shapes []*shape, width, height float64, margin int) edgeMap {
	extent := extentOf(shapes)
	f := edgeMap{
		Plane:  raster.NewPlane(int(float64(extent.Dy())/height)+2*margin+2, int(float64(extent.Dx())/width)+2*margin+1),
		origin: r2.Vec{X: float64(extent.Min.X) - float64(margin)*width, Y: float64(extent.Min.Y) - float64(margin)*height},
		cell:   r2.Vec{X: width, Y: height},
	}
	for _, s := range shapes {
		for _, e := range s.edges {
			column, y := f.Row(int((float64(e.x)-f.origin.X)/width)), (float64(e.y)-f.origin.Y)/height
			lower := float32(y - math.Floor(y))
			column[int(y)] += (1 - lower) * e.weight
			column[int(y)+1] += lower * e.weight
		}
	}
	return f
}

// smeared smooths by sigmas given in cells.
func (f edgeMap) smeared(across, down float64) edgeMap {
	f.Plane = smear(smear(f.Plane, across, f.W), down, 1)
	return f
}

// smear smooths along the values that lie step apart. The margins keep one row from running into the next.
func smear(p raster.Plane, sigma float64, step int) raster.Plane {
	out := raster.NewPlane(p.W, p.H)
	for k := -int(2.5 * sigma); k <= int(2.5*sigma); k++ {
		weight, from := float32(bell(float64(k)/sigma)/sigma), max(0, -k*step)
		if count := len(p.Pix) - max(k*step, -k*step); count > 0 {
			blas32.Axpy(weight, blas32.Vector{N: count, Inc: 1, Data: p.Pix[from+k*step:]}, blas32.Vector{N: count, Inc: 1, Data: out.Pix[from:]})
		}
	}
	return out
}

func bell(sigmas float64) float64 { return math.Exp(-sigmas * sigmas / 2) }

// Across returns the evidence, from 0 to 1, that the lines run across the view and not down it.
// Writing that is smeared along its lines stays in bands, and smeared the other way it is spread thin.
func Across(writing ink.Writing, view image.Point) float64 {
	const (
		cellsPerSize  = 6                                       // so that a line is several cells thick
		along, beside = 1.5 * cellsPerSize, 0.15 * cellsPerSize // sigmas
		margin        = 4 * cellsPerSize                        // cells: the reach of the smear
		sharpness     = 8                                       // the power on the ratio of the two bandings
	)
	if len(writing.Blobs) == 0 {
		return 0.5
	}
	cell := max(2, writing.GlyphSize()/cellsPerSize)
	counts := raster.NewPlane(int(float64(view.X)/cell)+2*margin, int(float64(view.Y)/cell)+2*margin)
	for _, blob := range writing.Blobs {
		for _, i := range blob.Pixels {
			counts.Row(margin + int(float64(int(i)/view.X)/cell))[margin+int(float64(int(i)%view.X)/cell)]++
		}
	}
	banding := func(stepAlong, stepBeside int) (sum float64) {
		for _, v := range smear(smear(counts, along, stepAlong), beside, stepBeside).Pix {
			sum += float64(v * v)
		}
		return sum
	}
	return 1 / (1 + math.Pow(banding(counts.W, 1)/banding(1, counts.W), sharpness))
}
