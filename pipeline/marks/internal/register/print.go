package register

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/marks/internal/ruling"
)

// Rules alone look the same upside down, and one column along. The print in and around them does not.

const (
	dotsACell   = 20   // the fineness at which print is compared
	patchSlack  = 3    // dots by which a patch may be out of place
	widestPatch = 30   // dots
	lowestPatch = 5    // dots; less is a speck or a line
	mostPatches = 48   // that are compared, which bounds the time
	ruleMargin  = 0.13 // of a cell, beside each rule, in which ink is taken to be the rule's
)

// patch is a word or a figure printed on the blank.
type patch struct {
	at   ruling.Quad // with the slack around it
	dots raster.Plane
	cell int // that it lies in, or -1
}

// findPatches returns the print that is nearest to the largest table.
func (t *Template) findPatches(blank *ruling.Photo) (patches []patch) {
	const mostDots = 600 // along the blank
	dot := max(t.plan.Cells[t.plan.Tables[0][0]].Short()/dotsACell, float64(max(blank.Size.X, blank.Size.Y))/mostDots)
	w, h := int(float64(blank.Size.X)/dot), int(float64(blank.Size.Y)/dot)
	darkness := sample(blank, ruling.Rect(0, 0, float64(w)*dot, float64(h)*dot), w, h)
	printed := raster.NewPlane(w, h)
	for i, dark := range darkness.Pix {
		if float64(dark) > blank.InkLevel() && !t.onRule(r2.Vec{X: (float64(i%w) + 0.5) * dot, Y: (float64(i/w) + 0.5) * dot}) {
			printed.Pix[i] = 1
		}
	}
	for _, blob := range printed.LocalMax(1).Above(0).Components() {
		area := blob.Box.Inset(-1)
		area.Max = image.Pt(min(area.Max.X, area.Min.X+widestPatch), min(area.Max.Y, area.Min.Y+widestPatch))
		at := ruling.QuadOf(area.Inset(-patchSlack)).Mapped(func(v r2.Vec) r2.Vec { return r2.Scale(dot, v) })
		// What is in a box will be written or stuck over.
		if blob.Box.Dy() >= lowestPatch && !slices.ContainsFunc(t.boxes, func(b box) bool { return b.Contains(at.Centre()) }) {
			patches = append(patches, patch{at, darkness.Crop(area), t.cellAt(at.Centre())})
		}
	}
	middle := t.plan.Cells[t.plan.Tables[0][len(t.plan.Tables[0])/2]].Centre()
	slices.SortStableFunc(patches, func(a, b patch) int {
		return cmp.Compare(ruling.Distance(a.at.Centre(), middle), ruling.Distance(b.at.Centre(), middle))
	})
	return patches[:min(len(patches), mostPatches)]
}

func (t *Template) onRule(p r2.Vec) bool {
	reach := ruleMargin * t.plan.Cells[t.plan.Tables[0][0]].Short()
	cell := t.cellAt(p)
	return slices.ContainsFunc([]r2.Vec{{X: reach, Y: reach}, {X: -reach, Y: reach}, {X: reach, Y: -reach}, {X: -reach, Y: -reach}},
		func(step r2.Vec) bool { return t.cellAt(r2.Add(p, step)) != cell })
}

// sample returns the darkness within a quad. Each dot takes in a little of its neighbours, as blur would.
func sample(photo *ruling.Photo, q ruling.Quad, w, h int) raster.Plane {
	fine := raster.NewPlane(2*w, 2*h)
	for y := range fine.H {
		for x := range fine.W {
			fine.Pix[y*fine.W+x] = float32(photo.Dark(q.At((float64(x)+0.5)/float64(fine.W), (float64(y)+0.5)/float64(fine.H))))
		}
	}
	return fine.Resize(w, h)
}

// printMatch returns how like the blank's the print in the photo is, from 0 to 1: all of it, and
// that within tables. Either is 1 if there is none to compare.
func (t *Template) printMatch(photo *ruling.Photo, placed *ruling.Placed) (all, inTables float64) {
	var sum, count, tableSum, tableCount float64
	for _, w := range t.patches {
		at := w.at.Mapped(placed.At)
		like := 0.0
		if photo.Holds(at) {
			like = bestCorrelation(w.dots, sample(photo, at, w.dots.W+2*patchSlack, w.dots.H+2*patchSlack))
			if w.cell >= 0 && placed.Cells[w.cell].Seen() {
				tableSum, tableCount = tableSum+like, tableCount+1
			}
		}
		sum, count = sum+like, count+1
	}
	const few = 1e-9 // makes the mean of nothing 1
	return (sum + few) / (count + few), (tableSum + few) / (tableCount + few)
}

func bestCorrelation(wanted, seen raster.Plane) (best float64) {
	const grain = 2 // darkness: what bare paper varies by, so that it matches nothing
	n := float32(len(wanted.Pix))
	var sumA, squaresA float32
	for _, a := range wanted.Pix {
		sumA, squaresA = sumA+a, squaresA+a*a
	}
	for top := range seen.H - wanted.H + 1 {
		for left := range seen.W - wanted.W + 1 {
			var sumB, squaresB, products float32
			for y := range wanted.H {
				row := seen.Row(top + y)[left:]
				for x, a := range wanted.Row(y) {
					sumB, squaresB, products = sumB+row[x], squaresB+row[x]*row[x], products+a*row[x]
				}
			}
			spread := float64(squaresA-sumA*sumA/n+n) * float64(squaresB-sumB*sumB/n+n*grain*grain)
			best = max(best, float64(products-sumA*sumB/n)/math.Sqrt(spread))
		}
	}
	return best
}
