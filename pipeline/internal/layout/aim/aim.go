// Package aim judges, on a small grey picture, whether all of a page's writing is in view.
//
// Paper that runs out of the picture is no fault in itself: a page may fill the frame. An edge counts
// as cut if writing touches it. An edge can also pass between two lines, so it counts too if writing
// comes near it while there is desk to spare on the far side, where moving the page costs nothing.
package aim

import (
	"image"

	"vachak/pipeline/internal/imaging/cv"
)

// The edges of a picture, clockwise.
const (
	Top = iota
	Right
	Bottom
	Left
)

const (
	darkPaper   = 56  // brightness, of 255, of a page that is too dark
	darkDesk    = 40  // and of a picture in which a page could lie unseen
	brightPaper = 170 // above which a bare surface that fills the picture is paper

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
	surface := cv.Erode(cv.Dilate(gray, strokeReach), strokeReach)
	paper := findPaper(surface)
	writing := findWriting(gray, surface, paper)
	view := View{Written: len(writing.cells) > 0, Paper: paper.onDesk || paper.light > brightPaper}
	if bare := !view.Written && !view.Paper; bare || paper.light < darkPaper {
		return View{Dark: !bare || paper.light < darkDesk}
	}
	for edge := range view.Cut {
		rim := band(gray.Rect, edge, touching)
		hasRoom := !paper.box.Union(writing.box).Overlaps(band(gray.Rect, opposite(edge), depth(gray.Rect, edge, roomShare)))
		mayGoOn := !view.Written || writing.box.Overlaps(band(gray.Rect, edge, depth(gray.Rect, edge, nearShare)))
		view.Cut[edge] = writing.reaches(rim) || paper.onDesk && hasRoom && mayGoOn && paper.share(rim) > runsShare
	}
	return view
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
