package marks

import (
	"image"
	"image/color"
	"image/draw"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/marks/internal/sketch"
)

var (
	blue  = color.RGBA{0x20, 0x60, 0xff, 0xff}
	green = color.RGBA{0, 0x90, 0, 0xff}
	red   = color.RGBA{0xe0, 0, 0, 0xff}
)

// show draws a stage only if it is wanted.
func (r *readJob) show(name string, picture func() image.Image) {
	if r.stage != nil {
		r.stage(name, picture())
	}
}

// showCells draws the closed cells, and then the form's cells in blue and its fields in green, or in red if hidden.
func (r *readJob) showCells(cells []ruling.Cell, fields []place) {
	const pixels = 2e6
	frame := geometry.Frame{Size: r.photo.Size, ToPhoto: geometry.Scale(1, 1)}
	frame = frame.Scaled(min(1, frame.Room(pixels)))
	outline := func(view *image.RGBA, q ruling.Quad, colour color.RGBA) {
		sketch.Outline(view, q.Mapped(frame.ToPhoto.Inverse().Apply), colour)
	}
	r.show("ink", func() image.Image { return r.photo.Ink() })
	r.show("closed", func() image.Image {
		view := r.photo.Render(frame)
		for _, q := range r.photo.Closed {
			outline(view, q, blue)
		}
		return view
	})
	r.show("fields", func() image.Image {
		view := r.photo.Render(frame)
		for _, cell := range cells {
			outline(view, cell.Quad, blue)
		}
		for _, field := range fields {
			outline(view, field.Quad, map[bool]color.RGBA{true: green, false: red}[field.visibility != ruling.Hidden])
		}
		return view
	})
}

// showFields sets out each field's picture, above its name and what was read in it.
func (r *readJob) showFields(form *Form, cells map[string]Cell) {
	const pageWidth, rowHeight, textSize, gap = 1460, 140, 15, 4 // pixels
	if r.ctx.Err() != nil {
		return
	}
	r.show("read", func() image.Image {
		corners, at := make([]image.Point, len(form.Fields)), image.Point{}
		for i, field := range form.Fields {
			width := cells[field.Name].Picture.Bounds().Dx() + gap
			if at.X+width > pageWidth {
				at = image.Pt(0, at.Y+rowHeight)
			}
			corners[i], at.X = at, at.X+width
		}
		view := convert.White(image.Rect(0, 0, pageWidth, at.Y+rowHeight))
		for i, field := range form.Fields {
			read := cells[field.Name]
			draw.Draw(view, read.Picture.Bounds().Add(corners[i]), read.Picture, image.Point{}, draw.Src)
			sketch.Label(view, field.Name+": "+read.Value, r2.Vec{X: float64(corners[i].X), Y: float64(corners[i].Y + rowHeight - 2*gap)}, textSize, blue)
		}
		return view
	})
}
