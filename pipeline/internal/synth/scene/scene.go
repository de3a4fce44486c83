// Package scene composes synthetic photos of handwritten pages, for the sample and for tests.
package scene

import (
	"image"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
)

// Colour is red, green and blue, from 0 to 1.
type Colour [3]float64

// Scene says how a sheet is written and photographed. Lengths are in glyph heights.
type Scene struct {
	Height int // of a glyph, in pixels

	GlyphGap, WordGap float64
	LinePitch         float64
	Margin            float64
	Untidy            float64 // how far a glyph may stray from its place

	Paper, Ink, Rule Colour
	Ruling           Ruling
	RuleWidth        float64
	RuleDrop         float64 // from the foot of the glyphs down to their rule; negative crosses them
	Curl             float64 // by which the middle of the page sags
	Grain            float64 // share of the ink that a pencil leaves out, here and there
	Specks           int

	Desk      Colour
	DeskWidth float64 // shown around the paper, as a share of its size; 0 for a scan
	Wood      float64 // depth of the desk's grain, as a share of its colour
	Turn      float64 // degrees clockwise
	Taper     float64 // share by which the far edge looks shorter

	Exposure   float64 // 1 is well lit
	Shadow     float64 // share of the light lost in it
	ShadowEdge float64 // its width
	Blur       float64 // sigma
	Noise      float64 // sigma, in grey levels
}

// Notebook returns blue ink on a ruled page, lying a little askew on a wooden desk, partly in shadow.
func Notebook() Scene {
	return Scene{
		Height: 56, GlyphGap: 0.2, WordGap: 1.1, LinePitch: 2, Margin: 2.5, Untidy: 0.04,
		Paper: Colour{0.95, 0.94, 0.9}, Ink: Colour{0.1, 0.14, 0.45}, Rule: Colour{0.62, 0.72, 0.85},
		Ruling: Ruled, RuleWidth: 0.03, RuleDrop: 0.12, Specks: 6,
		Desk: Colour{0.42, 0.27, 0.15}, DeskWidth: 0.12, Wood: 0.25, Turn: 3, Taper: 0.04,
		Exposure: 1, Shadow: 0.3, ShadowEdge: 2, Blur: 0.012, Noise: 2,
	}
}

// Photo writes text and photographs it. It also returns where each word lies, in reading order.
func (s Scene) Photo(text Text, rng *rand.Rand) (*image.RGBA, []image.Rectangle) {
	sheet := s.write(text, rng)
	photo, toPhoto := s.expose(sheet.size, sheet.colourAt, rng)
	words := make([]image.Rectangle, len(sheet.words))
	for i, box := range sheet.words {
		words[i] = toPhoto.Bounds(box)
	}
	return photo, words
}

// expose photographs a sheet of a size, and returns the map from it to the photo.
func (s Scene) expose(sheet image.Point, colourAt func(r2.Vec) (Colour, bool), rng *rand.Rand) (*image.RGBA, geometry.Transform) {
	size, toPhoto := s.camera(sheet)
	toSheet := toPhoto.Inverse()
	light := s.lighting(size, rng)

	var channels [3]*image.Gray
	for c := range channels {
		channels[c] = image.NewGray(image.Rectangle{Max: size})
	}
	for i := range size.X * size.Y {
		at := r2.Vec{X: float64(i%size.X) + 0.5, Y: float64(i/size.X) + 0.5}
		colour, onSheet := colourAt(toSheet.Apply(at))
		if !onSheet {
			colour = s.deskAt(at)
		}
		lit := 255 * light(at)
		for c, channel := range channels {
			channel.Pix[i] = toByte(lit * colour[c])
		}
	}
	return s.develop(channels, rng), toPhoto
}

// camera returns the photo's size and the map from the sheet to it.
func (s Scene) camera(sheet image.Point) (image.Point, geometry.Transform) {
	w, h := float64(sheet.X), float64(sheet.Y)
	inset := s.Taper * min(w, h) / 2
	toPhoto := geometry.Scale(1/w, 1/h).
		Then(geometry.OntoQuad([4]r2.Vec{{X: inset}, {X: w - inset}, {X: w, Y: h}, {Y: h}})).
		Then(geometry.Turn(s.Turn * math.Pi / 180))
	view := toPhoto.Bounds(image.Rectangle{Max: sheet}).Inset(-int(s.DeskWidth * (w + h) / 2))
	return view.Size(), toPhoto.Then(geometry.Shift(-float64(view.Min.X), -float64(view.Min.Y)))
}

func (s Scene) deskAt(p r2.Vec) Colour {
	if s.DeskWidth == 0 {
		return s.Paper
	}
	across := p.Y + 0.1*p.X + 9*math.Sin(p.X/130+p.Y/70)
	shade := 1 - s.Wood*(2+math.Sin(across/1.7)+math.Sin(across/7.3))/4
	return Colour{s.Desk[0] * shade, s.Desk[1] * shade, s.Desk[2] * shade}
}

// lighting returns the light at each point: a shadow covers one side of a wavy line.
func (s Scene) lighting(size image.Point, rng *rand.Rand) func(r2.Vec) float64 {
	sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
	through := r2.Vec{X: (0.3 + 0.4*rng.Float64()) * float64(size.X), Y: (0.3 + 0.4*rng.Float64()) * float64(size.Y)}
	height := float64(s.Height)
	return func(p r2.Vec) float64 {
		p = r2.Sub(p, through)
		depth := p.X*cos + p.Y*sin + height/2*math.Sin((p.Y*cos-p.X*sin)/(3*height))
		t := max(0, min(1, 0.5+depth/max(1, s.ShadowEdge*height)))
		return s.Exposure * (1 - s.Shadow*t*t*(3-2*t))
	}
}

// develop adds the faults of the lens and the sensor.
func (s Scene) develop(channels [3]*image.Gray, rng *rand.Rand) *image.RGBA {
	if s.Blur > 0 {
		for c, channel := range channels {
			channels[c] = cv.Blur(channel, s.Blur*float64(s.Height))
		}
	}
	photo := image.NewRGBA(channels[0].Rect)
	for i := range channels[0].Pix {
		noise := s.Noise * rng.NormFloat64()
		for c, channel := range channels {
			photo.Pix[4*i+c] = toByte(float64(channel.Pix[i]) + noise)
		}
		photo.Pix[4*i+3] = 0xff
	}
	return photo
}

func toByte(level float64) uint8 { return uint8(max(0, min(255, level+0.5))) }
