package glyph

import (
	"cmp"
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
)

const (
	ruleCover     = 0.85 // share of the crop's width that a rule spans
	ruleClearance = 0.04 // share of the crop that a glyph leaves free at each end of a rule
	scrapShare    = 0.2  // of the glyph's ink: the most that a neighbour's scrap may have
	scrapGap      = 0.18 // of the glyph's size: how far off ink at the border is a neighbour's
	strayGap      = 0.6  // of the glyph's size: how far off any small ink is a stray
	speckShare    = 0.25 // of the ink in a dot of the same pen
)

// withoutRules erases ruled lines that run right across the crop. A headline or stem does the same
// in a tight crop, so a line counts as a rule only if the rest stands clear of both of its ends.
func withoutRules(mask raster.Mask) raster.Mask {
	level, upright := levelRules(mask), levelRules(mask.Transposed()).Transposed()
	rest := raster.NewMask(mask.W, mask.H)
	for i, on := range mask.Pix {
		rest.Pix[i] = on && !level.Pix[i] && !upright.Pix[i]
	}
	body := bulk(rest)
	clearX, clearY := int(math.Ceil(ruleClearance*float64(mask.W))), int(math.Ceil(ruleClearance*float64(mask.H)))
	freeX := body.Min.X >= clearX && body.Max.X <= mask.W-clearX
	freeY := body.Min.Y >= clearY && body.Max.Y <= mask.H-clearY
	// A tight crop touches its glyph on every side.
	if !freeX || !freeY {
		return mask
	}
	return rest
}

// bulk is the box around the components that are not small beside the largest.
func bulk(mask raster.Mask) image.Rectangle {
	var box image.Rectangle
	parts := largestFirst(mask)
	for _, part := range parts {
		if 4*len(part.Pixels) >= len(parts[0].Pixels) {
			box = box.Union(part.Box)
		}
	}
	return box
}

func largestFirst(mask raster.Mask) []raster.Component {
	parts := mask.Components()
	slices.SortStableFunc(parts, func(a, b raster.Component) int { return cmp.Compare(len(b.Pixels), len(a.Pixels)) })
	return parts
}

// levelRules marks nearly level lines that span the mask, except where a stroke crosses them.
func levelRules(mask raster.Mask) raster.Mask {
	rules := raster.NewMask(mask.W, mask.H)
	slack := max(mask.W/50, 1)
	needed := int(math.Ceil(ruleCover * float64(mask.W)))
	var runs [][3]int // x, top, bottom
	for y := range mask.H {
		runs = runs[:0]
		for x := 0; x < mask.W && len(runs)+mask.W-x >= needed; x++ {
			if top, bottom, ok := runNear(mask, x, y, slack); ok {
				runs = append(runs, [3]int{x, top, bottom})
			}
		}
		if len(runs) < needed || (runs[0][0] > 0 && runs[len(runs)-1][0] < mask.W-1) {
			continue
		}
		slices.SortFunc(runs, func(a, b [3]int) int { return (a[2] - a[1]) - (b[2] - b[1]) })
		usual := runs[len(runs)/2][2] - runs[len(runs)/2][1]
		for _, run := range runs {
			if thickness := run[2] - run[1]; thickness <= usual+1+usual/3 && usual <= max(mask.H/10, 2) {
				for row := run[1]; row < run[2]; row++ {
					rules.Pix[row*mask.W+run[0]] = true
				}
			}
		}
	}
	return rules
}

// runNear returns the vertical run of ink in column x that comes within slack of row y.
func runNear(mask raster.Mask, x, y, slack int) (top, bottom int, ok bool) {
	for top = y - slack; top <= y+slack; top++ {
		if !mask.At(x, top) {
			continue
		}
		for bottom = top; mask.At(x, bottom); {
			bottom++
		}
		for mask.At(x, top-1) {
			top--
		}
		return top, bottom, true
	}
	return 0, 0, false
}

// dropStrays erases specks, and ink that lies too far from the glyph to be part of it. Dots close
// to the glyph stay: they are vowel signs.
func dropStrays(mask raster.Mask, ink raster.Plane) {
	parts := largestFirst(mask)
	if len(parts) < 2 {
		return
	}
	inside := ink.Bounds().Inset(1)
	// The glyph is the largest part, unless that is a piece of rule along the border.
	seed := max(slices.IndexFunc(parts, func(part raster.Component) bool { return !hugsBorder(part.Box, ink.Bounds()) }), 0)
	body, bodyInk, width := parts[seed].Box, weight(parts[seed], ink), mask.StrokeWidth()
	dot := width * width * bodyInk / float64(len(parts[seed].Pixels))
	pending := slices.Delete(parts, seed, seed+1)
	for grown := true; grown; {
		grown = false
		pending = slices.DeleteFunc(pending, func(part raster.Component) bool {
			amount, away := weight(part, ink), gap(part.Box, body)/float64(max(body.Dx(), body.Dy()))
			small := amount < scrapShare*bodyInk
			scrap := small && !part.Box.In(inside) && body.In(inside)
			rule := hugsBorder(part.Box, ink.Bounds()) && 5*body.Dy() < 3*ink.H && 2*max(part.Box.Dx(), part.Box.Dy()) > min(ink.W, ink.H)
			if amount < speckShare*dot || ((scrap || rule) && away > scrapGap) || (small && away > strayGap) {
				return false
			}
			body, bodyInk, grown = body.Union(part.Box), bodyInk+amount, true
			return true
		})
	}
	for _, part := range pending {
		mask.Erase(part)
	}
}

func hugsBorder(box, crop image.Rectangle) bool {
	return !box.Overlaps(crop.Inset(min(crop.Dx(), crop.Dy()) / 7))
}

func weight(part raster.Component, ink raster.Plane) float64 {
	var sum float32
	for _, i := range part.Pixels {
		sum += ink.Pix[i]
	}
	return float64(sum)
}

func gap(a, b image.Rectangle) float64 {
	return math.Hypot(float64(max(a.Min.X-b.Max.X, b.Min.X-a.Max.X, 0)), float64(max(a.Min.Y-b.Max.Y, b.Min.Y-a.Max.Y, 0)))
}
