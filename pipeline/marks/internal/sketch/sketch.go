// Package sketch draws outlines and labels on pictures that are made for people to look at.
package sketch

import (
	"image"
	"image/color"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/marks/internal/ruling"
)

// Outline draws the sides of a quad, two pixels wide.
func Outline(picture *image.RGBA, q ruling.Quad, colour color.RGBA) {
	for i, from := range q {
		side := r2.Sub(q[(i+1)%4], from)
		steps := min(r2.Norm(side), float64(picture.Rect.Dx()+picture.Rect.Dy()))
		for step := 0.0; step < steps; step++ {
			p := r2.Add(from, r2.Scale(step/steps, side))
			for k := range 4 {
				picture.SetRGBA(int(p.X-0.5)+k%2, int(p.Y-0.5)+k/2, colour)
			}
		}
	}
}

var labelFont = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gobold.TTF) })

// Label writes Latin text from a point on its baseline. Size is in pixels.
func Label(picture *image.RGBA, text string, at r2.Vec, size float64, colour color.RGBA) {
	parsed, err := labelFont()
	if err != nil {
		panic(err) // the font is compiled in
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: size, DPI: 72})
	if err != nil {
		panic(err)
	}
	(&font.Drawer{Dst: picture, Src: image.NewUniform(colour), Face: face, Dot: fixed.P(int(at.X), int(at.Y))}).DrawString(text)
}
