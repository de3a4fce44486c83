package cells

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/support/stat"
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
	stains     raster.Plane // as darkness, not as a share of the ink's
	isReal     bool
}

func newScene(aspect float64, rng *rand.Rand) *scene {
	height := int(synth.Between(rng, 31, 50))
	s := &scene{rng: rng, aspect: aspect, pen: synth.LogBetween(rng, 0.02, 0.065)}
	s.inner = image.Rect(0, 0, int(aspect*float64(height)), height)
	// A fifth of cells come cropped at their rules, with no surroundings.
	if synth.Chance(rng, 0.8) {
		s.inner = s.inner.Add(image.Pt(height/5+1, height/8+1))
	}
	size := s.inner.Max.Add(s.inner.Min)
	s.ink, s.print, s.stains = raster.NewPlane(size.X, size.Y), raster.NewPlane(size.X, size.Y), raster.NewPlane(size.X, size.Y)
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

// writeUnevenly sometimes lets the pen run thin and pale over part of the writing, or all of it.
func (s *scene) writeUnevenly(strokes synth.Strokes) {
	if !synth.Chance(s.rng, 0.22) {
		s.write(strokes)
		return
	}
	box := strokes.Box()
	middle, reach := s.between(box.Min.X, box.Max.X), s.between(0.15, 0.8)*box.Size().X
	pale, share := raster.NewPlane(s.ink.W, s.ink.H), float32(s.between(0.3, 0.8))
	for _, stroke := range strokes {
		if one := (synth.Strokes{stroke}); math.Abs(one.Box().Center().X-middle) > reach {
			s.write(one)
		} else {
			s.draw(pale, one, s.pen*0.4)
		}
	}
	for i, v := range pale.Pix {
		s.ink.Pix[i] = max(s.ink.Pix[i], share*v)
	}
}

// showThrough adds writing from the other side of the paper, or the dents that a pen left from the
// page above: pale, and mostly soft.
func (s *scene) showThrough(strokes synth.Strokes) {
	back := raster.NewPlane(s.ink.W, s.ink.H)
	s.draw(back, strokes, s.between(0.03, 0.08))
	depth := float32(s.between(0.02, 0.1))
	for i, v := range softened(back, s.between(0.3, 0.7)).Pix {
		s.stains.Pix[i] += depth * v
	}
}

// mottle adds the blotches of cheap paper, and of a dark photo once compressed.
func (s *scene) mottle() {
	coarseness, depth := 2+s.rng.IntN(5), s.between(0, 1)*s.between(0.02, 0.11)
	blotches := raster.NewPlane(s.ink.W/coarseness, s.ink.H/coarseness)
	for i := range blotches.Pix {
		blotches.Pix[i] = float32(depth) * s.rng.Float32()
	}
	for i, v := range blotches.Resize(s.ink.W, s.ink.H).Pix {
		s.stains.Pix[i] += v
	}
}

// drawRules rules the cell, a little off where the reader believes its edges to be.
func (s *scene) drawRules() {
	if synth.Chance(s.rng, 0.2) && len(s.dividers) == 0 {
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
	rules = slices.DeleteFunc(rules, func(synth.Stroke) bool { return synth.Chance(s.rng, 0.06) })
	s.draw(s.print, rules, synth.LogBetween(s.rng, 0.015, 0.06))
	// A shaken camera smears each rule, or doubles it.
	if synth.Chance(s.rng, 0.15) {
		s.draw(s.print, shifted(rules, s.between(-0.09, 0.09), s.between(-0.06, 0.06)), 0.03)
		s.print = softened(s.print, s.between(0.3, 0.6))
	}
}

// showReal takes a photographed cell as the ink, a little moved, turned and slanted.
func (s *scene) showReal(photo *image.Gray) {
	dark := raster.Darkness(photo)
	paper := max(1-stat.Median(dark.Pix), 0.05)
	for i, v := range dark.Pix {
		dark.Pix[i] = 1 - (1-v)/paper
	}
	loose := s.between(0, 1.1)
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

// strip photographs the scene, and prepares it as the station would: small writing often close up.
func (s *scene) strip(cellWidth int, written bool) cell.Strip {
	inkDepth, printDepth := float32(synth.LogBetween(s.rng, 0.29, 0.9)), float32(synth.LogBetween(s.rng, 0.1, 0.95))
	var hue float32 // the ink's tint beside its darkness; 0 for black, or a grey photo
	if synth.Chance(s.rng, 0.65) {
		hue = float32(s.between(0.15, 1.3))
	}
	pressure := s.field(s.between(0.55, 1))
	if s.isReal {
		inkDepth, hue, pressure = float32(s.between(0.6, 1.15)), hue*float32(s.rng.IntN(2)), s.field(0.9)
	}
	if synth.Chance(s.rng, 0.3) {
		shrink := s.between(22, 28) / float64(s.inner.Dy())
		s.ink, s.print = softened(s.ink, shrink), softened(s.print, shrink)
	}
	if synth.Chance(s.rng, 0.3) {
		s.mottle()
	}
	// JPEG keeps colour at half the resolution, or less.
	colour, light := softened(s.ink, s.between(0.3, 0.55)), s.light()
	noise := float32(s.between(0, 1) * s.between(0, 0.07))
	shades := cell.Shades{Brightness: raster.NewPlane(s.ink.W, s.ink.H), Tint: colour}
	for i, v := range s.ink.Pix {
		depth, bits := inkDepth*pressure.Pix[i], s.rng.Uint32()
		grain := noise * (float32(bits&0xff+bits>>8&0xff)/255 - 1)
		shades.Brightness.Pix[i] = light.Pix[i] * ((1-depth*v)*(1-printDepth*s.print.Pix[i]) - s.stains.Pix[i] + grain)
		shades.Tint.Pix[i] = light.Pix[i] * hue * (depth*colour.Pix[i] + noise*float32(bits>>24)/512)
	}
	strip := shades.Strip(s.inner, cellWidth)
	if cellWidth == cell.CellHeight && written && synth.Chance(s.rng, 0.6) {
		if near, zoom := (cell.View{Shades: shades, Inner: s.inner}).CloseUp(strip); zoom > 0 {
			return near.Strip(near.Inner, cellWidth)
		}
	}
	return strip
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
