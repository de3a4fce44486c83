// Package tabletest draws small ruled tables and photographs them, for the tests of the packages that find them.
package tabletest

import (
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/synth/scene"
	"vachak/pipeline/marks/internal/sketch"
)

// The size of a cell, in pixels.
const (
	CellWidth  = 64
	CellHeight = 44
)

// Table is rows of cells of one size.
type Table struct {
	At      image.Point
	Printed [][]string // the text of every cell, in black
	Written [][]string // what a red pen adds to them; it may be shorter
}

// Cell returns where a cell lies on the paper.
func (t Table) Cell(row, column int) image.Rectangle {
	return image.Rect(0, 0, CellWidth, CellHeight).Add(t.At).Add(image.Pt(column*CellWidth, row*CellHeight))
}

// Paper returns some tables on white paper of 640 by 480 pixels.
func Paper(tables ...Table) *image.RGBA {
	paper := convert.White(image.Rect(0, 0, 640, 480))
	for _, t := range tables {
		write := func(rows [][]string, size float64, ink color.RGBA) {
			for y, row := range rows {
				for x, text := range row {
					corner, width := t.Cell(y, x).Min, 0.55*size*float64(len(text))
					sketch.Label(paper, text, r2.Vec{X: float64(corner.X) + (CellWidth-width)/2, Y: float64(corner.Y) + CellHeight/2 + size/3}, size, ink)
				}
			}
		}
		for y, row := range t.Printed {
			for x := range row {
				draw.Draw(paper, t.Cell(y, x).Inset(-1), image.Black, image.Point{}, draw.Src)
				draw.Draw(paper, t.Cell(y, x).Inset(1), image.White, image.Point{}, draw.Src)
			}
		}
		write(t.Printed, 17, color.RGBA{A: 255})
		write(t.Written, 26, color.RGBA{200, 30, 40, 255})
	}
	return paper
}

// Shoot photographs paper on a desk, a little foreshortened and turned clockwise by some degrees. It also
// returns where each point of the paper lies in the photo.
func Shoot(paper *image.RGBA, degrees float64) (*image.RGBA, func(r2.Vec) r2.Vec) {
	s := scene.Notebook()
	s.Turn, s.Taper, s.DeskWidth = degrees, 0.1, 0.03
	return s.Shoot(paper, rand.New(rand.NewPCG(1, 0)))
}
