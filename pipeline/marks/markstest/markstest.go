// Package markstest makes synthetic photos of filled covers, for tests and demonstrations.
package markstest

import (
	"image"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
	"vachak/pipeline/marks"
)

// RandomValues returns marks for a form, by field name, with the right total and an id.
func RandomValues(form *marks.Form, rng *rand.Rand) map[string]string {
	const (
		usualMax    = 10
		usualDigits = 6
	)
	values, cells, scores := map[string]string{}, map[string]marks.Cell{}, map[string]float64{}
	decimal := func(mark float64) string { return strconv.FormatFloat(mark, 'f', -1, 64) }
	for _, field := range form.Fields {
		score, started := scores[field.QuestionName()]
		if field.Max == 0 {
			field.Max = usualMax
		}
		switch {
		case field.Role == marks.RoleID && field.Barcode != field.Box:
			if field.Digits == 0 {
				field.Digits = usualDigits
			}
			for range field.Digits {
				values[field.Name] += strconv.Itoa(rng.IntN(10))
			}
		case field.Role == marks.RoleSubtotal && started:
			values[field.Name] = decimal(score)
		case field.Role != marks.RoleMark, started && rng.IntN(2) == 0:
		case rng.IntN(12) == 0:
			values[field.Name] = marks.Struck
		default:
			mark := float64(rng.IntN(int(field.Max-score) + 1))
			if rng.IntN(5) == 0 && score+mark+0.5 <= field.Max {
				mark += 0.5
			}
			values[field.Name], scores[field.QuestionName()] = decimal(mark), score+mark
			cells[field.Name] = marks.Cell{Value: decimal(mark)}
		}
	}
	for _, field := range form.Fields {
		if field.Role == marks.RoleTotal {
			values[field.Name] = decimal(marks.Check(form, cells).Sum)
		}
	}
	return values
}

// Camera says how a cover is photographed. Its zero value is a flatbed scan.
type Camera struct {
	Turn   float64 // degrees clockwise
	Taper  float64 // share by which the far edge looks shorter
	Curl   float64 // by which the middle of the page sags, as a share of its width
	Shadow float64 // share of the light lost over part of the page
	Blur   float64 // sigma, in pixels
	Desk   float64 // shown around the paper, as a share of its size
}

// RandomCamera returns a hand-held shot at any rotation.
func RandomCamera(rng *rand.Rand) Camera {
	return Camera{
		Turn: 360 * rng.Float64(), Taper: 0.25 * rng.Float64(), Curl: synth.Between(rng, -0.02, 0.02),
		Shadow: 0.5 * rng.Float64(), Blur: synth.Between(rng, 0.5, 1.2), Desk: 0.03,
	}
}

// Shoot photographs a sheet. It also returns where each point of the sheet lies in the photo.
func (c Camera) Shoot(sheet *image.RGBA, rng *rand.Rand) (*image.RGBA, func(x, y float64) [2]float64) {
	s := scene.Notebook()
	unit := float64(s.Height)
	s.Turn, s.Taper, s.Shadow, s.DeskWidth = c.Turn, c.Taper, c.Shadow, c.Desk
	s.Curl, s.Blur = c.Curl*float64(sheet.Rect.Dx())/unit, c.Blur/unit
	photo, toPhoto := s.Shoot(sheet, rng)
	return photo, func(x, y float64) [2]float64 {
		at := toPhoto(r2.Vec{X: x, Y: y})
		return [2]float64{at.X, at.Y}
	}
}
