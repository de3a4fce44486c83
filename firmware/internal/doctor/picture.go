package doctor

// The pipeline says whether a picture is too dark or blurred to read. The measures here warn before
// it comes to that, and give a number to watch while a lamp or a lens is moved.

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"math"
	"slices"

	"vachak/pipeline"
)

const (
	dimPaper   = 100  // of 255
	burntLevel = 254  // at which the sensor has no more to give
	burntShare = 0.25 // of the picture

	softEdge  = 3.6  // pixels, in a frame of up to usualSide
	usualSide = 2304 // pixels

	moreLight = "Put a lamp on each side of the page, so that neither the camera nor a hand shades it. See that nothing covers the lens."
	layAPage  = "Lay a written page under the camera, and run the doctor again."
)

func (v *visit) checkPicture(ctx context.Context, picture image.Image) {
	grey := image.NewGray(image.Rectangle{Max: picture.Bounds().Size()})
	draw.Draw(grey, grey.Rect, picture, picture.Bounds().Min, draw.Src)
	_, problem := pipeline.Read(ctx, picture, pipeline.Options{Lang: v.config.Language})
	paper, burnt := brightness(grey)
	level := fmt.Sprintf("the paper's brightness is %d of 255", paper)
	switch {
	case errors.Is(problem, pipeline.ErrTooDark):
		v.fail("light", "too dark to read: "+level, moreLight)
		v.skip("focus", "it is too dark to judge", "")
		return
	case errors.Is(problem, pipeline.ErrNoPage):
		v.skip("light", "no page is in view", layAPage)
		v.skip("focus", "no page is in view", "")
		return
	case paper < dimPaper:
		v.warn("light", "dim: "+level, moreLight)
	case burnt > burntShare:
		v.warn("light", fmt.Sprintf("glare: %.0f%% of the picture is pure white, which hides faint writing", 100*burnt),
			"Move the lamp further to the side, and keep the sun off the page.")
	default:
		v.pass("light", "%s", level)
	}
	v.checkFocus(grey, problem)
}

func (v *visit) checkFocus(grey *image.Gray, problem error) {
	mend := "Wipe the lens, and steady the stand. Turn the lens if it has a ring, or else raise the camera, until this number is smallest."
	if source := v.config.Camera.Source; source == "pi" || source == "auto" {
		mend += " For a Camera Module 3, set camera.focus_cm to the centimetres from the lens to the page."
	}
	width, found := edgeWidth(grey)
	edges := fmt.Sprintf("the edges of the writing are %.1f pixels wide", width)
	limit := softEdge * max(1, float64(max(grey.Rect.Dx(), grey.Rect.Dy()))/usualSide)
	switch {
	case errors.Is(problem, pipeline.ErrBlurred) && !found:
		v.fail("focus", "too blurred to read: no edges can be seen", mend)
	case errors.Is(problem, pipeline.ErrBlurred):
		v.fail("focus", "too blurred to read: "+edges, mend)
	case problem != nil || !found:
		v.skip("focus", "no writing can be seen", layAPage+" If one was there, it is far out of focus. "+mend)
	case width > limit:
		v.warn("focus", fmt.Sprintf("soft: %s, and should be under %.1f", edges, limit), mend)
	default:
		v.pass("focus", "%s", edges)
	}
}

// brightness takes the brightest tenth of the picture for paper, and also returns the share that is burnt out.
func brightness(grey *image.Gray) (paper int, burnt float64) {
	var counts [256]int
	for _, level := range grey.Pix {
		counts[level]++
	}
	brighter := 0
	for paper = len(counts) - 1; paper > 0; paper-- {
		if brighter += counts[paper]; paper == burntLevel {
			burnt = float64(brighter) / float64(len(grey.Pix))
		}
		if 10*brighter >= len(grey.Pix) && paper <= burntLevel {
			break
		}
	}
	return paper, burnt
}

// edgeWidth is the median, over the tiles that hold ink, of the contrast divided by the steepest slope.
func edgeWidth(grey *image.Gray) (width float64, found bool) {
	const tile, leastTiles = 32, 4
	var widths []float64
	for top := 1; top+tile < grey.Rect.Dy(); top += tile {
		for left := 1; left+tile < grey.Rect.Dx(); left += tile {
			if width, inked := tileEdge(grey, image.Rect(left, top, left+tile, top+tile)); inked {
				widths = append(widths, width)
			}
		}
	}
	if len(widths) < leastTiles {
		return 0, false
	}
	slices.Sort(widths)
	return widths[len(widths)/2], true
}

func tileEdge(grey *image.Gray, tile image.Rectangle) (width float64, inked bool) {
	const leastContrast, leastShare = 30, 0.25 // levels, and of the paper's brightness: more than grain or a ruled line
	darkest, brightest, steepest := 255, 0, 1
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		for i := grey.PixOffset(tile.Min.X, y); i < grey.PixOffset(tile.Max.X, y); i++ {
			level := int(grey.Pix[i])
			across, down := int(grey.Pix[i+1])-int(grey.Pix[i-1]), int(grey.Pix[i+grey.Stride])-int(grey.Pix[i-grey.Stride])
			darkest, brightest, steepest = min(darkest, level), max(brightest, level), max(steepest, across*across+down*down)
		}
	}
	contrast := float64(brightest - darkest)
	return 2 * contrast / math.Sqrt(float64(steepest)), contrast >= max(leastContrast, leastShare*float64(brightest))
}
