package cells

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// In this file the cell runs from 0 to its aspect across, and from 0 to 1 down.

// writeCell fills the scene's own cell, and returns its symbols.
func (m *Maker) writeCell(s *scene) string {
	e := m.newExaminer(s.rng)
	var w writing
	lettered := false
	switch choice := s.rng.Float64(); {
	case choice < 0.12:
		s.showThrough(e.number(3).strokes.Place(e.between(-0.5, 0.5), e.between(-0.2, 0.6), e.between(0.2, 0.6)).Map(mirrored(s.aspect * float64(s.rng.IntN(2)))))
		return ""
	case choice < 0.165:
		s.write(e.strike(s.aspect))
		return "x"
	case choice < 0.21:
		w = e.illegible()
	case choice < 0.28:
		lettered = e.chance(0.3)
		w = e.several(lettered)
	case choice < 0.32:
		lettered, w = true, e.part(true)
	default:
		w = e.single()
	}
	strokes := e.settle(w, s.aspect)
	if lettered && e.chance(0.6) {
		strokes = shifted(strokes, e.between(-0.2, 0.05)-strokes.Box().Min.X, 0)
	}
	s.fitPen(strokes, len(w.symbols))
	s.writeUnevenly(e.flourish(strokes))
	return w.symbols
}

// settle sizes and places writing in a cell. It may cross a rule, but its middle stays well inside.
func (e examiner) settle(w writing, aspect float64) synth.Strokes {
	strokes := w.strokes.Vary(e.rng, e.between(0.3, 1))
	size := strokes.Box().Size()
	scale := min(e.between(0.26, 0.7), e.between(0.85, 1.08)/max(size.Y, 0.5))
	if e.chance(0.04) {
		scale = e.between(0.8, 0.98) / max(size.Y, 0.5) // a tight crop
	}
	size = r2.Scale(scale, size)
	if room := aspect * e.between(0.8, 1.15); size.X > room {
		size = r2.Vec{X: room, Y: size.Y * math.Sqrt(room/size.X)}
	}
	place := func(length, room float64) float64 {
		slack := max(room-length, 0)/2 + 0.07
		return (room-length)/2 + slack*(e.between(-0.6, 0.6)+e.between(-0.6, 0.6))
	}
	corner := r2.Vec{X: place(size.X, aspect), Y: place(size.Y, 1)}
	return strokes.Fit(r2.Box{Min: corner, Max: r2.Add(corner, size)})
}

// flourish may circle a mark, underline it, or let its last stroke run on.
func (e examiner) flourish(strokes synth.Strokes) synth.Strokes {
	box := strokes.Box()
	var extra synth.Stroke
	switch choice := e.rng.Float64(); {
	case choice < 0.09:
		radius := r2.Add(r2.Scale(e.between(0.58, 0.75), box.Size()), r2.Vec{X: e.between(0.06, 0.2), Y: e.between(0.03, 0.12)})
		start, sweep := e.between(0, 2*math.Pi), e.between(5.7, 7.2)
		for step := range 25 {
			sin, cos := math.Sincos(start + sweep*float64(step)/24)
			extra = append(extra, r2.Add(box.Center(), r2.Vec{X: radius.X * cos, Y: radius.Y * sin}))
		}
		extra = synth.Strokes{extra}.Vary(e.rng, 0.4)[0]
	case choice < 0.12:
		y := box.Max.Y + e.between(0.06, 0.15)
		extra = synth.Curve(box.Min.X-e.between(0, 0.2), y+e.between(0, 0.1), box.Max.X+e.between(0, 0.3), y-e.between(0, 0.05))
	case choice < 0.32:
		extra = e.tail(strokes)
	}
	if len(extra) == 0 {
		return strokes
	}
	return append(slices.Clone(strokes), extra)
}

// tail runs on from a stroke that ends at the lower right heading right, as a 2 does. It may be nil.
func (e examiner) tail(strokes synth.Strokes) synth.Stroke {
	box := strokes.Box()
	for _, stroke := range strokes {
		last := len(stroke) - 1
		for _, ends := range [][2]r2.Vec{{stroke[0], stroke[min(3, last)]}, {stroke[last], stroke[max(last-3, 0)]}} {
			end, heading := ends[0], r2.Sub(ends[0], ends[1])
			if end.X > box.Max.X-0.06 && end.Y > box.Center().Y && heading.X > math.Abs(heading.Y) {
				length, rise := e.between(0.2, 0.9), e.between(-0.1, 0.4)
				return synth.Curve(end.X, end.Y, end.X+length/2, end.Y-rise*length*0.4, end.X+length, end.Y-rise*length)
			}
		}
	}
	return nil
}

// strike is a dash, a slash, a cross, or part of a line through several cells.
func (e examiner) strike(aspect float64) synth.Strokes {
	left, right, y := aspect*e.between(0.1, 0.35), aspect*e.between(0.62, 0.9), e.between(0.35, 0.7)
	near, far := e.between(-0.1, 0.25), e.between(0.75, 1.1)
	falling := synth.Curve(aspect*e.between(-0.1, 0.25), near, aspect*e.between(0.75, 1.1), far)
	rising := synth.Curve(aspect*e.between(-0.1, 0.12), e.between(0.85, 1.1), aspect*e.between(0.88, 1.1), e.between(-0.1, 0.15))
	dash := synth.Curve(left, y, right, y+e.between(-0.12, 0.08))
	// A short slash is a Western 1 unless it leans far, but is no Indic digit.
	if e.chance(0.3) {
		rise, lean := e.between(0.15, 0.38), e.between(0.6, 1.4)
		if e.Script == language.Western {
			lean = e.between(1.1, 1.6)
		}
		return synth.Strokes{synth.Curve(aspect/2-lean*rise, y+rise, aspect/2+lean*rise, y-rise)}.Vary(e.rng, 0.15)
	}
	return synth.Pick(e.rng, []synth.Strokes{
		{dash}, {dash}, {falling}, {falling}, {rising},
		{synth.Curve(left, 0.25, right, 0.75), synth.Curve(right, 0.25, left, 0.75)},
		{synth.Curve(aspect*e.between(-0.9, -0.4), near, aspect*e.between(0.65, 1), far)},
		{synth.Curve(aspect*e.between(0, 0.3), near, aspect*e.between(1.4, 1.9), far)},
		{synth.Curve(-aspect, y, 2*aspect, y+e.between(-0.2, 0.2))},
	}).Vary(e.rng, 0.25)
}

// writeRow writes an id, freely or in a comb of boxes.
func (m *Maker) writeRow(s *scene) string {
	e := m.newExaminer(s.rng)
	boxed := e.chance(0.45)
	count := 2 + s.rng.IntN(int(s.aspect*1.7))
	if boxed {
		count = int(s.aspect*e.between(0.9, 1.4) + 0.5)
	}
	text := strconv.FormatUint(1e19+s.rng.Uint64N(1e18), 10)[20-count:]
	if !boxed {
		strokes := e.digits(text).strokes
		size := strokes.Box().Size()
		height := min(e.between(0.4, 0.85), s.aspect*size.Y/size.X)
		s.write(strokes.Place(e.between(0, 1)*(s.aspect-height*size.X/size.Y), (1-height)*e.between(0.1, 1), height))
		return text
	}
	pitch := s.aspect / float64(count)
	for i := 1; i < count; i++ {
		s.dividers = append(s.dividers, pitch*float64(i))
	}
	text = text[:count-s.rng.IntN(2)*s.rng.IntN(count-1)]
	for i := range len(text) {
		s.write(shifted(e.settle(e.digit(text[i]), pitch), pitch*float64(i), 0))
	}
	return text
}

// writeNeighbours adds what strays in from the cells around, and from the back of the page.
func (m *Maker) writeNeighbours(s *scene) {
	e := m.newExaminer(s.rng)
	for _, side := range []r2.Vec{{X: -s.aspect}, {X: s.aspect}, {Y: -1}, {Y: 1}} {
		if e.chance(0.2) {
			s.write(shifted(e.flourish(e.settle(e.number(2), s.aspect)), side.X, side.Y))
		}
	}
	// A list of parts starts on the rule to the right, or a slash ends in a corner.
	if e.chance(0.04) {
		for _, y := range []float64{-0.1, 0.45} {
			s.write(e.partLetter().strokes.Place(s.aspect-e.between(0.05, 0.22), y+e.between(-0.1, 0.1), e.between(0.4, 0.6)))
		}
	}
	// The stem of a 4 or 7 comes down from the cell above.
	if x := e.between(0.2, 0.8) * s.aspect; e.chance(0.04) {
		s.write(synth.Strokes{synth.Curve(x+e.between(0, 0.1), -0.5, x, e.between(0.05, 0.3))})
	}
	if e.chance(0.06) {
		s.write(shifted(synth.Strokes{synth.Curve(-0.6, 0.2, e.between(0, 0.3), e.between(0.8, 1.05))}, 0, e.between(-0.1, 0.1)))
	}
	if e.chance(0.12) {
		y := e.between(0.5, 0.95)
		s.write(synth.Strokes{synth.Curve(-0.4, y, -0.1, y-0.03, e.between(0.05, 0.5), y-e.between(-0.05, 0.3))})
	}
	if e.chance(0.05) {
		s.write(shifted(e.point().strokes.Place(0, 0, 0.02), e.between(0, s.aspect), e.between(0, 1)))
	}
	if e.chance(0.12) {
		s.showThrough(e.settle(e.number(3), s.aspect).Map(mirrored(s.aspect)))
	}
}

func mirrored(width float64) func(r2.Vec) r2.Vec {
	return func(p r2.Vec) r2.Vec { return r2.Vec{X: width - p.X, Y: p.Y} }
}

func shifted(strokes synth.Strokes, x, y float64) synth.Strokes {
	return strokes.Map(func(p r2.Vec) r2.Vec { return r2.Add(p, r2.Vec{X: x, Y: y}) })
}
