package glyph

import (
	"image"
	"math"

	"gonum.org/v1/gonum/mat"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const (
	largestCrop  = 192  // pixels; a larger crop is reduced, which also averages away its grain
	smallestCrop = 6    // pixels; nothing narrower holds a glyph
	darkestPaper = 0.02 // share of full brightness; it keeps black from being a divisor
	inkOverNoise = 3.6  // standard deviations of the paper by which ink must stand out
)

// Isolate takes a glyph as cropped from a photo, with grey or shaded paper, cell rules, specks and
// scraps of its neighbours, and returns it alone on white. A blank crop comes back all white.
func Isolate(crop *image.Gray) *image.Gray {
	const softEdge = 1.5 // pixels around a stroke
	dark := raster.Darkness(crop)
	if long := max(dark.W, dark.H); long > largestCrop {
		dark = dark.Resize(max(dark.W*largestCrop/long, 1), max(dark.H*largestCrop/long, 1))
	}
	ink, noise := againstPaper(dark)
	strength := peak(ink)
	if strength < max(leastInk, inkOverNoise*noise) || min(ink.W, ink.H) < smallestCrop {
		return raster.NewPlane(ink.W, ink.H).Gray()
	}
	floor := min(max(faintShare*strength, 3*noise), strength/2)
	mask := ink.Above(floor)
	if ruleless := withoutRules(mask); ruleless.Count() > 0 {
		mask = ruleless
	}
	rules := ink.Above(floor)
	dropStrays(mask, ink)
	// Keep the soft edge around each stroke, but not where that edge is a rule.
	near := mask.Distance()
	for i := range ink.Pix {
		if !mask.Pix[i] && (near.Pix[i] > softEdge || rules.Pix[i]) {
			ink.Pix[i] = 0
		}
	}
	return ink.Gray()
}

// againstPaper fits a tilted plane to the paper's brightness, and returns each pixel's darkness
// relative to it, with the standard deviation of the paper itself.
func againstPaper(dark raster.Plane) (ink raster.Plane, noise float32) {
	// Even a tight crop of a thick stroke is one quarter paper.
	paper := [3]float64{1 - float64(stat.Quantile(dark.Pix, 0.25))}
	ink = raster.NewPlane(dark.W, dark.H)
	for round := 0; ; round++ {
		for y := range dark.H {
			row := ink.Row(y)
			for x, v := range dark.Row(y) {
				light := paper[0] + paper[1]*float64(x) + paper[2]*float64(y)
				if light < darkestPaper {
					light = darkestPaper
				}
				row[x] = 1 - (1-v)/float32(light)
			}
		}
		if round == 3 {
			break
		}
		paper = fitPaper(dark, ink, max(faintShare*peak(ink), leastInk/2), paper)
	}
	// Only pixels lighter than the fit are sure to be paper.
	var squares, count float64
	for _, v := range ink.Pix {
		if v <= 0 {
			squares, count = squares+float64(v*v), count+1
		}
	}
	return ink, float32(math.Sqrt(squares / max(count, 1)))
}

// fitPaper solves brightness = a + b·x + c·y over the pixels with less ink than limit.
func fitPaper(dark, ink raster.Plane, limit float32, fallback [3]float64) [3]float64 {
	var count, sumX, sumY, sumXX, sumXY, sumYY int
	var light, lightX, lightY float64
	for y := range dark.H {
		row := dark.Row(y)
		for x, v := range ink.Row(y) {
			if v >= limit {
				continue
			}
			count, sumX, sumY, sumXX, sumXY, sumYY = count+1, sumX+x, sumY+y, sumXX+x*x, sumXY+x*y, sumYY+y*y
			brightness := float64(1 - row[x])
			light, lightX, lightY = light+brightness, lightX+float64(x)*brightness, lightY+float64(y)*brightness
		}
	}
	var normal [9]float64
	for i, sum := range [...]int{count, sumX, sumY, sumX, sumXX, sumXY, sumY, sumXY, sumYY} {
		normal[i] = float64(sum)
	}
	moments := [3]float64{light, lightX, lightY}
	var fit mat.VecDense
	if fit.SolveVec(mat.NewDense(3, 3, normal[:]), mat.NewVecDense(3, moments[:])) != nil {
		return fallback
	}
	return [3]float64(fit.RawVector().Data)
}
