package feature

import (
	"math"
	"math/bits"

	"vachak/pipeline/internal/imaging/raster"
)

const (
	textureSide  = 48
	uniformBins  = 59 // 58 rings with at most two changes, and one bin for all the rest
	leastVisible = 1e-4
)

// ring holds the greys on a circle around a pixel, anticlockwise from east.
type ring [8]float32

var uniformBin = func() (bins [256]int) {
	next := 0
	for code := range bins {
		bins[code] = uniformBins - 1
		if bits.OnesCount8(uint8(code)^bits.RotateLeft8(uint8(code), 1)) <= 2 {
			bins[code] = next
			next++
		}
	}
	return bins
}()

func uniformCode(centre float32, around *ring) int {
	code := 0
	for i, v := range around {
		if v > centre-leastVisible {
			code |= 1 << i
		}
	}
	return uniformBin[code]
}

// symmetricCode compares each of four neighbours with the one opposite.
func symmetricCode(_ float32, around *ring) (code int) {
	const threshold = 8.0 / 255
	for i := range 4 {
		if around[i]-around[i+4] > threshold {
			code |= 1 << i
		}
	}
	return code
}

type texture struct {
	block, radius int // pixels
	bins          int
	code          func(centre float32, around *ring) int
}

func uniformLBP(block, radius int) texture { return texture{block, radius, uniformBins, uniformCode} }
func centreSymmetricLBP(block int) texture { return texture{block, 1, 16, symmetricCode} }

func (t texture) Length() int { return (textureSide/t.block*(textureSide/t.block) + 1) * t.bins }

func (t texture) Extract(g *Glyph) []float32 {
	return t.histograms(softened(g.thesis()).Resize(textureSide, textureSide))
}

// histograms counts the codes in each block, and then in the whole picture.
func (t texture) histograms(grey raster.Plane) []float32 {
	var east, north, around ring
	for i := range around {
		sin, cos := math.Sincos(float64(i) * math.Pi / 4)
		east[i], north[i] = float32(cos)*float32(t.radius), float32(sin)*float32(t.radius)
	}
	counts := make([]float32, t.Length())
	whole := counts[len(counts)-t.bins:]
	for y := range grey.H {
		for x, centre := range grey.Row(y) {
			for i := range around {
				around[i] = grey.Sample(float32(x)+east[i], float32(y)-north[i])
			}
			code := t.code(centre, &around)
			counts[(y/t.block*(textureSide/t.block)+x/t.block)*t.bins+code]++
			whole[code]++
		}
	}
	return counts
}
