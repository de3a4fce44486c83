package ink

import (
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

// OfCrop returns the ink of a picture that is cut close around one word or line, with any rules
// left in. Such a picture has no bare paper to survey, and its headline runs from edge to edge like a
// rule. The ink is scaled to one height, and to a darkness of 1. Contrast is the darkness that it had.
func OfCrop(picture *image.Gray) (ink raster.Plane, contrast float32) {
	const (
		height     = 56   // pixels
		paperReach = 7    // pixels: wider than any stroke at that height
		coarseness = 8    // pixels over which the light is smoothed
		grainShare = 0.15 // of the contrast: anything paler is the paper's grain
	)
	light := raster.Darkness(picture)
	light = light.Resize(max(light.W*height/light.H, 1), height)
	for i, v := range light.Pix {
		light.Pix[i] = 1 - v
	}
	paper := light.LocalMax(paperReach).Resize(light.W/coarseness+1, height/coarseness).Resize(light.W, height)
	ink = raster.NewPlane(light.W, height)
	for i, v := range light.Pix {
		ink.Pix[i] = max(1-v/max(paper.Pix[i], 0.01), 0)
	}
	sorted := slices.Sorted(slices.Values(ink.Pix))
	usual, darkest := sorted[len(sorted)/2], sorted[len(sorted)*99/100]
	floor := usual + grainShare*(darkest-usual)
	for i, v := range ink.Pix {
		ink.Pix[i] = min(max(v-floor, 0)/max(darkest-floor, 0.01), 1)
	}
	return ink, darkest - usual
}
