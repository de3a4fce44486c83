package aim

// The paper is the largest bright surface. The reader's own search takes in the desk whenever it is in
// doubt, which is safe for reading but would tell a listener nothing.

import (
	"cmp"
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const (
	paperStep  = 4    // pixels between samples
	deskShare  = 0.75 // of the paper's brightness, above which a second surface is more of the paper
	edgeShare  = 0.85 // of its brightness, below which the desk just past its edge must be
	leastPaper = 0.01 // of the picture
)

type paper struct {
	rows   []span // for each row of samples
	box    image.Rectangle
	light  float64 // its median brightness
	onDesk bool    // something darker lies around it
}

type span struct{ left, right int } // pixels

// findPaper takes a picture with the writing wiped out.
func findPaper(surface *image.Gray) paper {
	size := surface.Rect.Size()
	bright := raster.NewMask((size.X+paperStep-1)/paperStep, (size.Y+paperStep-1)/paperStep)
	levelAt := func(i int) uint8 { return surface.Pix[paperStep*(i/bright.W*surface.Stride+i%bright.W)] }
	var levels, own stat.Histogram
	for i := range bright.Pix {
		levels[levelAt(i)]++
	}
	least := dimmestPaper(&levels)
	for i := range bright.Pix {
		bright.Pix[i] = int(levelAt(i)) >= least
	}
	sheet := slices.MaxFunc(bright.Components(), func(a, b raster.Component) int { return cmp.Compare(len(a.Pixels), len(b.Pixels)) })
	found := paper{rows: make([]span, bright.H)}
	found.onDesk = float64(len(sheet.Pixels)) >= leastPaper*float64(len(bright.Pix)) && hasSharpEdge(bright, sheet, levelAt)
	for _, i := range sheet.Pixels {
		x, row := int(i)%bright.W*paperStep, &found.rows[int(i)/bright.W]
		if row.right == 0 {
			row.left = x
		}
		row.left, row.right = min(row.left, x), max(row.right, x+paperStep)
		own[levelAt(int(i))]++
	}
	found.light = own.Quantile(0.5)
	found.box = image.Rectangle{Min: sheet.Box.Min.Mul(paperStep), Max: sheet.Box.Max.Mul(paperStep)}.Intersect(surface.Rect)
	return found
}

// hasSharpEdge tells a sheet from a pool of light on a bare desk, which fades away.
func hasSharpEdge(bright raster.Mask, sheet raster.Component, levelAt func(int) uint8) bool {
	const reach = 2 // samples, since the edge may fall on one
	sharp, all := 0, 0
	for _, i := range sheet.Pixels {
		at := image.Pt(int(i)%bright.W, int(i)/bright.W)
		for _, step := range [...]image.Point{{X: reach}, {X: -reach}, {Y: reach}, {Y: -reach}} {
			if to := at.Add(step); to.In(image.Rect(0, 0, bright.W, bright.H)) && !bright.At(to.X, to.Y) {
				if all++; float64(levelAt(to.Y*bright.W+to.X)) < edgeShare*float64(levelAt(int(i))) {
					sharp++
				}
			}
		}
	}
	return 3*sharp > all
}

// dimmestPaper parts paper from desk by Otsu's method. It returns 0 if the two are much alike.
func dimmestPaper(levels *stat.Histogram) int {
	threshold, desk, paper := levels.Otsu()
	if paper == 0 || desk > deskShare*paper {
		return 0
	}
	return threshold + 1
}

// share is how much of a part of the picture is paper.
func (p paper) share(part image.Rectangle) float64 {
	covered := 0
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row := p.rows[y/paperStep]
		covered += max(0, min(row.right, part.Max.X)-max(row.left, part.Min.X))
	}
	return float64(covered) / float64(part.Dx()*part.Dy())
}
