package lines

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/synth"
)

// ink draws a line with the hand's pen, among what cutting it from a page leaves behind.
func (h *hand) ink(strokes synth.Strokes) raster.Plane {
	const margin = 0.3
	body := synth.LogBetween(h.rng, 17, 28) // pixels
	pen := body * synth.LogBetween(h.rng, 0.035, h.thickestPen) * min(h.width, 1)
	box := strokes.Box()
	corner := r2.Sub(box.Min, r2.Vec{X: margin, Y: margin})
	ink := raster.NewPlane(int((box.Size().X+2*margin)*body), int((box.Size().Y+2*margin)*body))
	toPixels := func(p r2.Vec) r2.Vec { return r2.Scale(body, r2.Sub(p, corner)) }
	for _, stroke := range strokes.Map(toPixels) {
		synth.Strokes{stroke}.DrawOn(ink, max(h.about(pen, 0.1), 0.9))
	}
	if h.chance(0.2) {
		h.scraps(strokes).Map(toPixels).DrawOn(ink, pen)
	}
	h.addRules(ink, toPixels(r2.Vec{}).Y, body)
	if h.chance(0.04) {
		x := synth.Pick(h.rng, []float64{1, float64(ink.W - 2)})
		synth.Strokes{{{X: x, Y: 0}, {X: x + h.slip(2), Y: float64(ink.H)}}}.DrawOn(ink, h.between(0.3, 1.2))
	}
	return weathered(ink, h.rng)
}

// addRules may rule the paper. The letters' bodies hang from the row top, and are body pixels tall.
func (h *hand) addRules(ink raster.Plane, top, body float64) {
	if h.chance(0.25) {
		for y := top + body*synth.Pick(h.rng, []float64{0, 0, 1, 1.2, h.between(-0.6, 1.5)}); y < float64(ink.H); y += body * h.between(1.7, 3) {
			ruleAcross(ink, y, h.rng)
		}
	}
}

// scraps are the tips of the lines above and below, and specks.
func (h *hand) scraps(line synth.Strokes) synth.Strokes {
	box := line.Box()
	shift, down := h.between(-2, 2), synth.Pick(h.rng, []float64{-1, 1})*h.between(1.7, 2.4)
	from := h.between(box.Min.X, box.Max.X)
	to := from + h.between(0.5, 4)
	scraps := line.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X + shift, Y: p.Y + down} }).
		Keep(func(p r2.Vec) bool { return p.X > from && p.X < to && (p.Y < -0.55 || p.Y > 1.3) })
	// A sign that lies between two lines is given to both.
	switch x := h.between(box.Min.X, box.Max.X); h.rng.IntN(4) {
	case 0:
		scraps = append(scraps, h.below(synth.Pick(h.rng, []rune("ुुूृ")), r2.Vec{X: x, Y: -h.signSize*0.7 - h.between(0.2, 0.6)}))
	case 1:
		drop := 1 + h.signSize + h.between(0.15, 0.5)
		scraps = append(scraps, synth.Strokes{h.flag(x, 1)}.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y + drop} })...)
	}
	for range h.rng.IntN(3) {
		scraps = append(scraps, synth.Stroke{{X: h.between(box.Min.X, box.Max.X), Y: synth.Pick(h.rng, []float64{h.between(0.1, 0.7), h.between(1.4, 1.8), h.between(-1.4, -1)})}})
	}
	return scraps
}

// ruleAcross draws a printed rule, leaves pieces of one, or thins the ink where one was erased.
func ruleAcross(ink raster.Plane, y float64, rng *rand.Rand) {
	slope, darkness := 0.01*rng.NormFloat64(), float32(synth.Between(rng, 0.15, 0.8))
	kept := synth.Pick(rng, []float64{0, 0.15, 0.4, 1})
	on, erases := kept == 1, kept < 1 && synth.Chance(rng, 0.5)
	at := func(x, y int) float32 { return ink.Sample(float32(x), float32(y)) }
	for x := range ink.W {
		if synth.Chance(rng, 0.08) {
			on = synth.Chance(rng, kept)
		}
		centre := y + slope*float64(x)
		crossing := min(at(x, int(centre)-2), at(x, int(centre)+3))
		for row := max(int(centre)-1, 0); row <= min(int(centre)+2, ink.H-1); row++ {
			cover := float32(max(1.1-math.Abs(float64(row)-centre), 0))
			if pixel := &ink.Pix[row*ink.W+x]; on {
				*pixel = max(*pixel, cover*darkness)
			} else if erases && cover > 0 {
				*pixel = min(*pixel, crossing)
			}
		}
	}
}

// weathered varies the pressure, and may blur, harden or roughen the picture.
func weathered(ink raster.Plane, rng *rand.Rand) raster.Plane {
	if synth.Chance(rng, 0.7) {
		pressure, lightest := raster.NewPlane(ink.W/7+2, ink.H/7+2), synth.Between(rng, 0.2, 0.9)
		for i := range pressure.Pix {
			pressure.Pix[i] = float32(synth.Between(rng, lightest, 1))
		}
		grain := float32(0.5 * rng.Float64() * rng.Float64())
		for y := range ink.H {
			for x, v := range ink.Row(y) {
				if v > 0 {
					ink.Pix[y*ink.W+x] *= pressure.Sample(float32(x)/7, float32(y)/7) * (1 - grain*rng.Float32())
				}
			}
		}
	}
	if synth.Chance(rng, 0.22) {
		shrink := synth.Between(rng, 0.55, 0.9)
		ink = ink.Resize(int(float64(ink.W)*shrink)+1, int(float64(ink.H)*shrink)+1).Resize(ink.W, ink.H)
	}
	if synth.Chance(rng, 0.35) {
		floor, gain := float32(synth.Between(rng, 0.03, 0.2)), float32(synth.Between(rng, 1, 3))
		for i, v := range ink.Pix {
			ink.Pix[i] = min(max(v-floor, 0)*gain, 1)
		}
	}
	return ink
}
