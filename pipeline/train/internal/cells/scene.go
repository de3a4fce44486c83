package cells

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/cell"
	"vachak/pipeline/internal/raster"
	"vachak/pipeline/internal/synth"
)

// scene is a cell being photographed, in layers of ink from 0 to 1.
type scene struct {
	rng        *rand.Rand
	aspect     float64
	inner      image.Rectangle
	pen        float64   // width, in cell heights
	dividers   []float64 // rules inside the cell
	ink, print raster.Plane
	isReal     bool
}

func newScene(aspect float64, rng *rand.Rand) *scene {
	height := int(synth.Between(rng, 31, 50))
	s := &scene{rng: rng, aspect: aspect, pen: synth.LogBetween(rng, 0.02, 0.065)}
	s.inner = image.Rect(0, 0, int(aspect*float64(height)), height)
	// A quarter of cells come cropped at their rules, with no surroundings.
	if synth.Chance(rng, 0.75) {
		s.inner = s.inner.Add(image.Pt(height/5+1, height/8+1))
	}
	size := s.inner.Max.Add(s.inner.Min)
	s.ink, s.print = raster.NewPlane(size.X, size.Y), raster.NewPlane(size.X, size.Y)
	return s
}

func (s *scene) between(low, high float64) float64 { return synth.Between(s.rng, low, high) }

// fitPen keeps small or crowded writing from being a blot, and lets large writing be in felt pen.
func (s *scene) fitPen(strokes synth.Strokes, symbols int) {
	height := strokes.Box().Size().Y
	if symbols == 1 && synth.Chance(s.rng, 0.1) {
		s.pen *= 2
	}
	s.pen = min(s.pen, height/float64(5+2*symbols))
}

func (s *scene) draw(layer raster.Plane, strokes synth.Strokes, width float64) {
	scale, corner := float64(s.inner.Dy()), r2.Vec{X: float64(s.inner.Min.X) - 0.5, Y: float64(s.inner.Min.Y) - 0.5}
	strokes.Map(func(p r2.Vec) r2.Vec { return r2.Add(corner, r2.Scale(scale, p)) }).DrawOn(layer, max(width*scale, 0.8))
}

func (s *scene) write(strokes synth.Strokes) { s.draw(s.ink, strokes, s.pen) }

// showThrough adds writing from the other side of the paper: pale and soft.
func (s *scene) showThrough(strokes synth.Strokes) {
	back := raster.NewPlane(s.ink.W, s.ink.H)
	s.draw(back, strokes, 0.06)
	strength := float32(s.between(0.04, 0.25))
	for i, v := range back.Resize(back.W/3, back.H/3).Resize(back.W, back.H).Pix {
		s.ink.Pix[i] = max(s.ink.Pix[i], strength*v)
	}
}

// drawRules rules the cell, a little off where the reader believes its edges to be.
func (s *scene) drawRules() {
	if synth.Chance(s.rng, 0.12) && len(s.dividers) == 0 {
		return
	}
	off, tilt := synth.Pick(s.rng, []float64{0.015, 0.015, 0.03, 0.06}), 0.012*s.rng.NormFloat64()
	var rules synth.Strokes
	for _, x := range append([]float64{0, s.aspect}, s.dividers...) {
		x += off * s.rng.NormFloat64()
		rules = append(rules, synth.Stroke{{X: x - tilt, Y: -0.3}, {X: x + tilt, Y: 1.3}})
	}
	for _, y := range []float64{0, 1} {
		y += off * s.rng.NormFloat64()
		rules = append(rules, synth.Stroke{{X: -0.3, Y: y + tilt}, {X: s.aspect + 0.3, Y: y - tilt}})
	}
	s.draw(s.print, slices.DeleteFunc(rules, func(synth.Stroke) bool { return synth.Chance(s.rng, 0.06) }), synth.LogBetween(s.rng, 0.015, 0.055))
}

// showReal takes a photographed cell as the ink, a little moved, turned and slanted.
func (s *scene) showReal(photo *image.Gray) {
	dark := raster.Darkness(photo)
	sorted := slices.Clone(dark.Pix)
	slices.Sort(sorted)
	for i, v := range dark.Pix {
		dark.Pix[i] = 1 - (1-v)/max(1-sorted[len(sorted)/2], 0.05)
	}
	loose := s.between(0, 1)
	normal := func(deviation float64) float64 { return loose * deviation * s.rng.NormFloat64() }
	turn, slant, zoomX, zoomY := normal(0.04), normal(0.08), math.Exp(normal(0.09)), math.Exp(normal(0.09))
	shiftX, shiftY := normal(0.05), normal(0.05)
	for y := range s.ink.H {
		for x := range s.ink.W {
			u := (float64(x-s.inner.Min.X)+0.5)/float64(s.inner.Dx()) - 0.5
			v := (float64(y-s.inner.Min.Y)+0.5)/float64(s.inner.Dy()) - 0.5
			u, v = 0.5+zoomX*(u+(slant-turn)*v)+shiftX, 0.5+zoomY*(v+turn*u)+shiftY
			s.ink.Pix[y*s.ink.W+x] = dark.Sample(float32(u*float64(dark.W)-0.5), float32(v*float64(dark.H)-0.5))
		}
	}
	s.isReal = true
}

// strip photographs the scene, and prepares it as the station would.
func (s *scene) strip(cellWidth int) cell.Strip {
	inkDepth, printDepth := float32(synth.LogBetween(s.rng, 0.17, 0.9)), float32(synth.LogBetween(s.rng, 0.1, 0.9))
	var hue float32 // how much lighter the ink is in its lightest colour; 0 for black, or a grey photo
	if synth.Chance(s.rng, 0.65) {
		hue = float32(s.between(0.15, 0.9))
	}
	pressure := s.field(s.between(0.45, 1))
	if s.isReal {
		inkDepth, hue, pressure = float32(s.between(0.6, 1.15)), hue*float32(s.rng.IntN(2)), s.field(0.9)
	}
	if synth.Chance(s.rng, 0.3) {
		shrink := s.between(22, 28) / float64(s.inner.Dy())
		s.ink, s.print = softened(s.ink, shrink), softened(s.print, shrink)
	}
	// JPEG keeps colour at half the resolution.
	colour, light := softened(s.ink, 0.5), s.light()
	noise := float32(s.between(0, 1) * s.between(0, 0.1) * float64(min(2*inkDepth, 1)))
	shades := cell.Shades{Darkest: raster.NewPlane(s.ink.W, s.ink.H), Lightest: colour}
	for i, v := range s.ink.Pix {
		depth, bits := inkDepth*pressure.Pix[i], s.rng.Uint32()
		grain := noise * (float32(bits&0xff+bits>>8&0xff)/255 - 1)
		darkest := light.Pix[i] * ((1-depth*v)*(1-printDepth*s.print.Pix[i]) + grain)
		shades.Darkest.Pix[i] = darkest
		shades.Lightest.Pix[i] = darkest + light.Pix[i]*hue*(depth*colour.Pix[i]+noise*float32(bits>>24)/512)
	}
	return shades.Strip(s.inner, cellWidth)
}

func softened(plane raster.Plane, shrink float64) raster.Plane {
	return plane.Resize(int(float64(plane.W)*shrink), int(float64(plane.H)*shrink)).Resize(plane.W, plane.H)
}

// field varies smoothly between lowest and 1.
func (s *scene) field(lowest float64) raster.Plane {
	coarse := raster.NewPlane(1+int(4*s.aspect), 5)
	for i := range coarse.Pix {
		coarse.Pix[i] = float32(s.between(lowest, 1))
	}
	return coarse.Resize(s.ink.W, s.ink.H)
}

// light is a little uneven, and sometimes has the edge of a shadow across it.
func (s *scene) light() raster.Plane {
	light := s.field(s.between(0.93, 1))
	if !synth.Chance(s.rng, 0.12) {
		return light
	}
	sin, cos := math.Sincos(s.between(0, 2*math.Pi))
	through := r2.Vec{X: s.between(0, float64(light.W)), Y: s.between(0, float64(light.H))}
	depth, softness := s.between(0.15, 0.65), s.between(1, 10)
	for i := range light.Pix {
		beyond := ((float64(i%light.W)-through.X)*cos + (float64(i/light.W)-through.Y)*sin) / softness
		light.Pix[i] *= float32(1 - depth*min(max(beyond, 0), 1))
	}
	return light
}
