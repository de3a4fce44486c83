// Package aim judges, on a small grey picture, whether all of a page's writing is in view.
//
// Paper that runs out of the picture is no fault in itself: a page may fill the frame. An edge counts
// as cut if writing touches it. An edge can also pass between two lines, so it counts too if writing
// comes near it while there is desk to spare on the far side, where moving the page costs nothing.
//
// A dark picture may be a dark desk or an unlit room. It is called too dark only if a sheet or some
// writing shows in it, or if it is all but black.
package aim

import (
	"image"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/support/stat"
)

// The edges of a picture, clockwise.
const (
	Top = iota
	Right
	Bottom
	Left
)

const (
	darkPaper = 56 // brightness, of 255, of a page that is too dark
	// A camera's automatic exposure lifts even a black desk above this, if the room has any light.
	// Below it, a page could lie unseen.
	noLight       = 12
	dimSurface    = 100 // brightness below which a camera's noise can pass for a sheet or for writing
	noiseSigma    = 1.0 // pixels: a blur that takes out most of that noise, and leaves strokes
	leastDimCells = 3   // of writing, after that blur: the noise that is left fakes up to two
	brightPaper   = 170 // above which a bare surface that fills the picture is paper

	touching  = 6    // pixels from an edge, within which writing is cut by it
	nearShare = 0.15 // of the picture, within which writing may go on past an edge
	roomShare = 0.1  // of the picture: desk to spare
	runsShare = 0.2  // of an edge, along which paper must lie to be running out over it
)

// View is what a picture shows.
type View struct {
	Dark    bool
	Paper   bool // something stands out as paper
	Written bool
	Cut     [4]bool // for each edge
}

// Look judges a picture, which must not be empty.
func Look(picture image.Image) View {
	gray := reduce(picture)
	paper, writing := findPage(gray)
	view := View{Written: len(writing.cells) > 0, Paper: paper.onDesk || paper.light > brightPaper}
	if (view.Written || view.Paper) && paper.light < dimSurface {
		sheet, strokes := findPage(cv.Blur(gray, noiseSigma))
		if !sheet.onDesk && len(strokes.cells) < leastDimCells {
			view = View{}
		}
	}
	switch {
	case !view.Written && !view.Paper:
		return View{Dark: medianLevel(gray) < noLight}
	case paper.light < darkPaper:
		return View{Dark: true}
	}
	for edge := range view.Cut {
		rim := band(gray.Rect, edge, touching)
		hasRoom := !paper.box.Union(writing.box).Overlaps(band(gray.Rect, opposite(edge), depth(gray.Rect, edge, roomShare)))
		mayGoOn := !view.Written || writing.box.Overlaps(band(gray.Rect, edge, depth(gray.Rect, edge, nearShare)))
		view.Cut[edge] = writing.reaches(rim) || paper.onDesk && hasRoom && mayGoOn && paper.share(rim) > runsShare
	}
	return view
}

func findPage(gray *image.Gray) (paper, writing) {
	surface := cv.Erode(cv.Dilate(gray, strokeReach), strokeReach)
	paper := findPaper(surface)
	return paper, findWriting(gray, surface, paper)
}

func medianLevel(gray *image.Gray) float64 {
	var levels stat.Histogram
	for _, level := range gray.Pix {
		levels[level]++
	}
	return levels.Quantile(0.5)
}

func opposite(edge int) int { return (edge + 2) % 4 }

// depth is a share of the distance from an edge to its opposite, in pixels.
func depth(picture image.Rectangle, edge int, share float64) int {
	if edge == Top || edge == Bottom {
		return int(share * float64(picture.Dy()))
	}
	return int(share * float64(picture.Dx()))
}

// band is the part of a picture within some pixels of an edge.
func band(picture image.Rectangle, edge, pixels int) image.Rectangle {
	part := picture
	switch edge {
	case Top:
		part.Max.Y = part.Min.Y + pixels
	case Right:
		part.Min.X = part.Max.X - pixels
	case Bottom:
		part.Min.Y = part.Max.Y - pixels
	case Left:
		part.Max.X = part.Min.X + pixels
	}
	return part.Intersect(picture)
}
