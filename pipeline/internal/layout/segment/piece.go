// Package segment cuts a page of numerals or separate letters into lines, glyphs and words. Running
// text, whose letters join, is cut by package textline instead.
package segment

import (
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/layout/ink"
)

// A pixel of a stroke has a level of at least inkLevel, and one of its soft edge at most edgeLevel,
// so that the recogniser sees the shape that was binarized here whatever threshold it takes.
const (
	inkLevel  = 150
	edgeLevel = 100
)

type pixel struct {
	x, y  int16
	level uint8
}

// Piece is some ink: a blob, a part cut from one, or several together.
type Piece struct {
	Box    image.Rectangle // around the strokes, without their soft edges
	area   int
	peak   float64 // the darkness of the blob that it was made from
	isDot  bool    // as small as dust, but as dark as the pen, and clear of any stroke
	pixels []pixel
}

// Pieces makes a piece of each blob, with its grey edge and at full contrast. Dust is dropped.
func Pieces(layer ink.Layer, style Style) []Piece {
	const fullLevel = 280 // at a blob's peak, so that the end of a stroke, at 45% of that, falls at half of 255
	dark, blobs := layer.Darkness.Map, layer.Blobs
	taken := make([]bool, len(dark.Pix))
	for _, blob := range blobs {
		for _, i := range blob.Pixels {
			taken[i] = true
		}
	}
	pieces := make([]Piece, len(blobs))
	for m, blob := range blobs {
		pixels := make([]pixel, 0, 2*len(blob.Pixels))
		add := func(x, y int, low, high float64) {
			level := fullLevel * float64(dark.Pix[y*dark.Stride+x]) / blob.Peak
			pixels = append(pixels, pixel{int16(x), int16(y), uint8(max(low, min(high, level)))})
		}
		for _, i := range blob.Pixels {
			at := image.Pt(int(i)%dark.Stride, int(i)/dark.Stride)
			add(at.X, at.Y, inkLevel, 255)
			for _, step := range [...]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				if p := at.Add(step); p.In(dark.Rect) && !taken[p.Y*dark.Stride+p.X] {
					taken[p.Y*dark.Stride+p.X] = true
					add(p.X, p.Y, 0, edgeLevel)
				}
			}
		}
		pieces[m] = Piece{Box: blob.Box, area: len(blob.Pixels), peak: blob.Peak, pixels: pixels}
	}
	return withoutDust(pieces, style, layer.Peak)
}

func newPiece(pixels []pixel) Piece {
	piece := Piece{pixels: pixels}
	for _, p := range pixels {
		if p.level >= inkLevel {
			piece.area++
			piece.Box = piece.Box.Union(image.Rect(int(p.x), int(p.y), int(p.x)+1, int(p.y)+1))
		}
	}
	return piece
}

func join(pieces ...Piece) (all Piece) {
	for _, piece := range pieces {
		all.Box, all.area = all.Box.Union(piece.Box), all.area+piece.area
		all.pixels = append(all.pixels, piece.pixels...)
	}
	return all
}

// split parts the pixels for which first is true from the others. Either part may be empty.
func (p Piece) split(first func(pixel) bool) (Piece, Piece) {
	return newPiece(slices.DeleteFunc(slices.Clone(p.pixels), func(p pixel) bool { return !first(p) })),
		newPiece(slices.DeleteFunc(slices.Clone(p.pixels), first))
}

// Turned returns pieces turned clockwise about the origin by a number of quarter turns.
func Turned(pieces []Piece, quarters int) []Piece {
	if quarters == 0 {
		return pieces
	}
	turned := make([]Piece, len(pieces))
	for i, piece := range pieces {
		pixels := slices.Clone(piece.pixels)
		for range quarters {
			for j, p := range pixels {
				pixels[j].x, pixels[j].y = -p.y-1, p.x
			}
		}
		turned[i] = newPiece(pixels)
		turned[i].isDot = piece.isDot
	}
	return turned
}

// Picture returns the piece alone, dark on white, with a narrow margin.
func (p Piece) Picture() *image.Gray {
	const margin = 2 // pixels
	picture := convert.WhiteGray(image.Rectangle{Max: p.Box.Inset(-margin).Size()})
	for _, pixel := range p.pixels {
		if at := image.Pt(int(pixel.x), int(pixel.y)).Sub(p.Box.Inset(-margin).Min); at.In(picture.Rect) {
			picture.Pix[at.Y*picture.Stride+at.X] = ^pixel.level
		}
	}
	return picture
}

func (p Piece) width() float64   { return float64(p.Box.Dx()) }
func (p Piece) height() float64  { return float64(p.Box.Dy()) }
func (p Piece) span() float64    { return max(p.width(), p.height()) }
func (p Piece) centreX() float64 { return float64(p.Box.Min.X+p.Box.Max.X) / 2 }
func (p Piece) centreY() float64 { return float64(p.Box.Min.Y+p.Box.Max.Y) / 2 }

// gapX is the width of the clear space between two boxes: negative by as much as their columns overlap.
func gapX(a, b image.Rectangle) float64 {
	return float64(max(a.Min.X, b.Min.X) - min(a.Max.X, b.Max.X))
}

// gapY is gapX for rows.
func gapY(a, b image.Rectangle) float64 {
	return float64(max(a.Min.Y, b.Min.Y) - min(a.Max.Y, b.Max.Y))
}

// nearestColumn returns the middle of the columns that two boxes share, or of the gap between them.
func nearestColumn(a, b image.Rectangle) float64 {
	return float64(max(a.Min.X, b.Min.X)+min(a.Max.X, b.Max.X)) / 2
}
