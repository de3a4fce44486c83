// Package skew measures how lines of writing slope, by projection profiles.
//
// The skew is the angle at which the ink, summed along parallel lines, is most unevenly spread: rows of
// writing and rules then fall into few bins. The sums are taken both across and down, since the
// page may be lying on its side. A sweep with a little of the ink picks the angles that are worth all of it.
package skew

import (
	"cmp"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/parallel"
)

const (
	degree        = math.Pi / 180
	skewSamples   = 20_000        // pixels of ink
	sweepSamples  = 2_500         // pixels of ink for the first sweep
	sweepStep     = 0.75 * degree // about the width of a line's peak
	sweepSteps    = 60            // to each side
	finalists     = 4             // angles of the sweep
	skewBins      = 500           // across the ink's extent, at most
	minSkewGain   = 0.04          // by which an angle must beat leaving the page alone
	gainPerRadian = 0.5           // more is asked of a steep angle: a few glyphs line up by chance
)

// Angle returns the angle, in radians within 45 degrees, by which lines of ink slope down to the
// right. It is 0 if no angle is clearly better.
func Angle(components []raster.Component, maskWidth int) float64 {
	return bestAngle(components, maskWidth, 0, math.Pi/2)
}

// AngleAlong is Angle for writing that is known to run across, or else down. The slanting stems of a lone
// word then cannot pass for lines.
func AngleAlong(components []raster.Component, maskWidth int, runsAcross bool) float64 {
	if runsAcross {
		return bestAngle(components, maskWidth, 0)
	}
	return bestAngle(components, maskWidth, math.Pi/2)
}

// trial is an angle and its score.
type trial struct{ angle, score float64 }

func byScore(a, b trial) int { return cmp.Compare(b.score, a.score) }

// bestAngle takes lines to run in any of some directions, before they are skewed.
func bestAngle(components []raster.Component, maskWidth int, directions ...float64) float64 {
	const (
		fineStep  = 0.1 // degrees
		fineSteps = 6   // to each side
	)
	all, extent := sampleInk(components, maskWidth, skewSamples)
	if len(all) == 0 {
		return 0
	}
	few, _ := sampleInk(components, maskWidth, sweepSamples)
	p := projector{reach: math.Hypot(float64(extent.Dx()), float64(extent.Dy()))/2 + 2, directions: directions}
	likely := p.ranked(few, around(0, sweepStep, sweepSteps))
	level := p.ranked(all, []trial{{}})[0]
	best := p.ranked(all, likely[:finalists])[0]
	best = p.ranked(all, around(best.angle, sweepStep, 1))[0]
	best = p.ranked(all, around(best.angle, fineStep*degree, fineSteps))[0]
	if best.score < (1+minSkewGain)*level.score {
		return 0
	}
	return best.angle
}

// around returns an angle and some to each side of it.
func around(angle, step float64, count int) []trial {
	trials := make([]trial, 2*count+1)
	for i := range trials {
		trials[i].angle = angle + float64(i-count)*step
	}
	return trials
}

// projector sums points that lie within reach of the origin along parallel lines.
type projector struct {
	reach      float64
	directions []float64
}

// ranked scores the trials, and puts the best first.
func (p projector) ranked(points []r2.Vec, trials []trial) []trial {
	const narrowestBin = 1.5 // pixels: any narrower would show the pixel grid
	bin := max(narrowestBin, 2*p.reach/skewBins)
	parallel.For(len(trials), func(t int) {
		var store [skewBins + 2]float64
		bins, most := store[:int(2*p.reach/bin)+2], 0.0
		for _, direction := range p.directions {
			clear(bins)
			sin, cos := math.Sincos(trials[t].angle - direction)
			sin, cos, middle := sin/bin, cos/bin, p.reach/bin
			for _, point := range points {
				deposit(bins, point.Y*cos-point.X*sin+middle)
			}
			most = max(most, unevenness(bins))
		}
		trials[t].score = most / (1 + gainPerRadian*math.Abs(trials[t].angle))
	})
	slices.SortStableFunc(trials, byScore)
	return trials
}

// sampleInk returns pixels spread evenly over the components, measured from the centre of their extent.
func sampleInk(components []raster.Component, maskWidth, count int) (points []r2.Vec, extent image.Rectangle) {
	total := 0
	for _, component := range components {
		total += len(component.Pixels)
		extent = extent.Union(component.Box)
	}
	centre := extent.Min.Add(extent.Max).Div(2)
	step, next := max(1, float64(total)/float64(count)), 0.0
	points = make([]r2.Vec, 0, min(total, count+1))
	for _, component := range components {
		for ; int(next) < len(component.Pixels); next += step {
			i := int(component.Pixels[int(next)])
			points = append(points, r2.Vec{X: float64(i%maskWidth - centre.X), Y: float64(i/maskWidth - centre.Y)})
		}
		next -= float64(len(component.Pixels))
	}
	// Neighbours fall in one bin, where each sum would have to wait for the last.
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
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
