package page

// Skew is the angle at which the ink, summed along parallel lines, is most unevenly spread: rows of
// writing and rules then fall into few bins. The sums are taken both across and down, since the
// page may be lying on its side.

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/raster"
)

const (
	degree        = math.Pi / 180
	skewSamples   = 20_000 // pixels of ink
	skewBins      = 500    // across the ink's extent, at most
	minSkewGain   = 0.04   // by which an angle must beat leaving the page alone
	gainPerRadian = 0.5    // more is asked of a steep angle: a few glyphs line up by chance
)

// Skew returns the angle, in radians within 45 degrees, by which lines of ink slope down to the
// right. It is 0 if no angle is clearly better.
func Skew(marks []raster.Component, maskWidth int) float64 {
	return bestAngle(marks, maskWidth, math.Max)
}

// Tilt is Skew for writing that is known to run across, or else down. The slanting stems of a lone
// word then cannot pass for lines.
func Tilt(marks []raster.Component, maskWidth int, runsAcross bool) float64 {
	return bestAngle(marks, maskWidth, func(across, down float64) float64 {
		if runsAcross {
			return across
		}
		return down
	})
}

func bestAngle(marks []raster.Component, maskWidth int, choose func(across, down float64) float64) float64 {
	points, extent := sampleInk(marks, maskWidth)
	if len(points) == 0 {
		return 0
	}
	reach := math.Hypot(float64(extent.Dx()), float64(extent.Dy()))/2 + 2
	bin := max(1.5, 2*reach/skewBins)
	across, down := make([]float64, int(2*reach/bin)+2), make([]float64, int(2*reach/bin)+2)
	score := func(angle float64) float64 {
		clear(across)
		clear(down)
		sin, cos := math.Sincos(angle)
		for _, p := range points {
			deposit(across, (p.Y*cos-p.X*sin+reach)/bin)
			deposit(down, (p.X*cos+p.Y*sin+reach)/bin)
		}
		return choose(unevenness(across), unevenness(down))
	}

	level := score(0)
	best, most := 0.0, level
	search := func(centre, span, step float64) {
		for angle := centre - span; angle <= centre+span; angle += step {
			if s := score(angle) / (1 + gainPerRadian*math.Abs(angle)); s > most {
				best, most = angle, s
			}
		}
	}
	search(0, 45*degree, 0.75*degree)
	search(best, 0.6*degree, 0.1*degree)
	if most < (1+minSkewGain)*level {
		return 0
	}
	return best
}

// sampleInk returns pixels spread evenly over the marks, measured from the centre of their extent.
func sampleInk(marks []raster.Component, maskWidth int) (points []r2.Vec, extent image.Rectangle) {
	total := 0
	for _, mark := range marks {
		total += len(mark.Pixels)
		extent = extent.Union(mark.Box)
	}
	centre := extent.Min.Add(extent.Max).Div(2)
	step, next := max(1, float64(total)/skewSamples), 0.0
	for _, mark := range marks {
		for ; int(next) < len(mark.Pixels); next += step {
			i := int(mark.Pixels[int(next)])
			points = append(points, r2.Vec{X: float64(i%maskWidth - centre.X), Y: float64(i/maskWidth - centre.Y)})
		}
		next -= float64(len(mark.Pixels))
	}
	return points, extent
}

// deposit shares a point between two bins, so that the pixel grid favours no angle.
func deposit(bins []float64, at float64) {
	i := int(at)
	bins[i] += float64(i+1) - at
	bins[i+1] += at - float64(i)
}

// unevenness grows as the ink gathers in few bins, and as it rises sharply from bin to bin.
func unevenness(bins []float64) (sum float64) {
	for i := 1; i < len(bins); i++ {
		rise := bins[i] - bins[i-1]
		sum += bins[i]*bins[i] + rise*rise
	}
	return sum
}
