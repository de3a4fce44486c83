package line

import (
	"math"

	"vachak/pipeline/internal/imaging/raster"
)

// measures are the shape of a line, in its ink's pixels. They come from the sides of strokes, so that
// a headline or a rule, there or not, changes none of them.
type measures struct {
	centre  []float64 // of the writing, at each column
	spread  float64   // the mean distance of the writing from its centre
	slant   float64   // pixels to the right for each pixel up
	stretch float64   // the widening that takes the writing half-way to the usual pitch
}

// side is a pixel on the left or right side of a stroke.
type side struct {
	x, y     int32
	strength float32
}

func measure(ink raster.Plane) (m measures, ok bool) {
	const (
		leastSpread, mostPaper = 1.5, 60 // pixels; spreads in the ink's height
		usualDensity           = 1.6     // length of upright stroke in each unit of a line's length
	)
	sides, slant := sidesOf(ink)
	if len(sides) == 0 {
		return measures{}, false
	}
	weights, moments := make([]float64, ink.W), make([]float64, ink.W)
	var total, level float64
	for _, s := range sides {
		weight, moment := float64(s.strength), float64(s.strength)*(float64(s.y)+0.5)
		weights[s.x], moments[s.x] = weights[s.x]+weight, moments[s.x]+moment
		total, level = total+weight, level+moment
	}
	spreadAbout := func(centre func(x int32) float64) float64 {
		var sum float64
		for _, s := range sides {
			sum += float64(s.strength) * math.Abs(float64(s.y)+0.5-centre(s.x))
		}
		return max(sum/total, leastSpread, float64(ink.H)/mostPaper)
	}
	m = measures{slant: slant, spread: spreadAbout(func(int32) float64 { return level / total })}
	// A sloping line seems taller than it is, and so is followed more closely the second time.
	for range 2 {
		m.centre = centreLine(weights, moments, m.spread)
		m.spread = spreadAbout(func(x int32) float64 { return m.centre[x] })
	}
	written := 0
	for _, weight := range blurred(weights, int(m.spread/2)) {
		if weight > 0 {
			written++
		}
	}
	// Each stroke has two sides, and each side is felt two pixels wide.
	density := total / float64(4*strokeDarkness(ink)) / float64(written)
	m.stretch = min(max(math.Sqrt(density/usualDensity), 0.7), 1.45)
	return m, true
}

// sidesOf also returns the slant of the sides that are nearly upright.
func sidesOf(ink raster.Plane) (sides []side, slant float64) {
	const (
		leastStep  = 0.03 // of darkness
		slantGain  = 1.5  // round strokes pull the mean towards upright
		mostSlant  = 0.6
		usualSides = 5 // pixels of a line to each side
	)
	var lean, weight float64
	blank := make([]float32, ink.W)
	sides = make([]side, 0, len(ink.Pix)/usualSides)
	for y := range ink.H {
		above, row, below := blank, ink.Row(y), blank
		if y > 0 && y < ink.H-1 {
			above, below = ink.Row(y-1), ink.Row(y+1)
		}
		for x := 1; x < ink.W-1; x++ {
			across := row[x+1] - row[x-1]
			if strength := abs(across); strength > leastStep {
				sides = append(sides, side{int32(x), int32(y), strength})
				if down := below[x] - above[x]; abs(down) < 1.2*strength {
					lean, weight = lean+float64(across*down), weight+float64(across*across)
				}
			}
		}
	}
	return sides, min(max(slantGain*lean/max(weight, 1e-9), -mostSlant), mostSlant)
}

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// centreLine fits a straight line, and then follows what is left over a few letters each way.
func centreLine(weights, moments []float64, spread float64) []float64 {
	const (
		stiffness = 3.5 // spreads; in a shorter word, a sign or two would pass for a slope
		reach     = 9   // spreads
	)
	var total, sumX, sumY, sumXX, sumXY float64
	for i, weight := range weights {
		x := float64(i)
		total, sumX, sumXX = total+weight, sumX+weight*x, sumXX+weight*x*x
		sumY, sumXY = sumY+moments[i], sumXY+moments[i]*x
	}
	meanX, meanY := sumX/total, sumY/total
	slope := (sumXY/total - meanX*meanY) / (sumXX/total - meanX*meanX + stiffness*stiffness*spread*spread)
	centre, left := make([]float64, len(weights)), make([]float64, len(weights))
	for x := range centre {
		centre[x] = meanY + slope*(float64(x)-meanX)
		left[x] = moments[x] - weights[x]*centre[x]
	}
	radius := int(reach * spread)
	near, pull := blurred(blurred(weights, radius), radius), blurred(blurred(left, radius), radius)
	for x := range centre {
		centre[x] += pull[x] / (near[x] + 0.05*total/float64(len(centre)))
	}
	return centre
}

// blurred returns the mean of the values within radius of each. Beyond the ends they are zero.
func blurred(values []float64, radius int) []float64 {
	sums, out := make([]float64, len(values)+1), make([]float64, len(values))
	for i, v := range values {
		sums[i+1] = sums[i] + v
	}
	for i := range out {
		out[i] = (sums[min(i+radius+1, len(values))] - sums[max(i-radius, 0)]) / float64(2*radius+1)
	}
	return out
}
