package scene

import (
	"image"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
)

// Shoot photographs a sheet that is already printed and written on, tinting it with Paper.
// It also returns the map from the sheet to the photo.
func (s Scene) Shoot(sheet *image.RGBA, rng *rand.Rand) (*image.RGBA, func(r2.Vec) r2.Vec) {
	size := sheet.Rect.Size()
	sag := func(p r2.Vec) r2.Vec {
		across := math.Pi * p.X / float64(size.X)
		return r2.Vec{Y: s.Curl * float64(s.Height) * (math.Sin(across) + math.Sin(3*across)/5)}
	}
	photo, toPhoto := s.expose(size, func(p r2.Vec) (colour Colour, onSheet bool) {
		p = r2.Sub(r2.Sub(p, sag(p)), r2.Vec{X: 0.5, Y: 0.5})
		if p.X < 0 || p.Y < 0 || p.X >= float64(size.X-1) || p.Y >= float64(size.Y-1) {
			return colour, false
		}
		x, y := int(p.X), int(p.Y)
		fx, fy := p.X-float64(x), p.Y-float64(y)
		above, below := sheet.Pix[y*sheet.Stride+4*x:], sheet.Pix[(y+1)*sheet.Stride+4*x:]
		for c := range colour {
			level := (float64(above[c])*(1-fx)+float64(above[c+4])*fx)*(1-fy) + (float64(below[c])*(1-fx)+float64(below[c+4])*fx)*fy
			colour[c] = s.Paper[c] * level / 255
		}
		return colour, true
	}, rng)
	return photo, func(p r2.Vec) r2.Vec { return toPhoto.Apply(r2.Add(p, sag(p))) }
}
