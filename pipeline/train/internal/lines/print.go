package lines

import (
	"image"
	"math/rand/v2"
	"regexp"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
)

// printRun matches what one font can be asked for: many have only their script, and no punctuation.
var printRun = regexp.MustCompile(`([!-\]a-z₹½¼¾]+)|[^!-\]a-z₹½¼¾]+`)

// typeset prints words in one face, and a Latin one beside it. It reports false if they cannot write them.
func (m *Maker) typeset(words []string, rng *rand.Rand) (raster.Plane, bool) {
	face, latin, em := synth.Pick(rng, m.stock.printed), synth.Pick(rng, m.stock.english.printed), 24+rng.IntN(22)
	space, latinEm := int(float64(em)*synth.Between(rng, 0.22, 0.5)), int(float64(em)*synth.Between(rng, 0.8, 1.05))
	ownLatin := synth.Chance(rng, 0.25)
	var covers []*image.Alpha
	var bounds image.Rectangle
	x := 0
	for _, symbols := range words {
		for _, run := range printRun.FindAllStringSubmatch(symbols, -1) {
			text := orthography.Logical(run[0], m.Script)
			cover, advance, err := face.Print(text, face.lang, em)
			if err != nil || run[1] != "" && !ownLatin {
				cover, advance, err = latin.Print(text, "en", latinEm)
			}
			if err != nil {
				cover, advance, err = m.stock.english.printed[0].Print(text, "en", latinEm)
			}
			if err != nil {
				return raster.Plane{}, false
			}
			cover.Rect = cover.Rect.Add(image.Pt(x, 0))
			covers, bounds, x = append(covers, cover), bounds.Union(cover.Rect), x+advance
		}
		x += space
	}
	ink := raster.NewPlane(bounds.Dx(), bounds.Dy())
	for _, cover := range covers {
		corner := cover.Rect.Min.Sub(bounds.Min)
		for y := range cover.Rect.Dy() {
			row := ink.Row(corner.Y + y)[corner.X:]
			for x, v := range cover.Pix[y*cover.Stride:][:cover.Rect.Dx()] {
				row[x] = max(row[x], float32(v)/255)
			}
		}
	}
	return worn(ink.Resize(int(float64(ink.W)*synth.LogBetween(rng, 0.8, 1.2)), ink.H), em, rng), true
}

// worn makes print look as it does from old type, on cheap paper or at a low resolution.
func worn(ink raster.Plane, em int, rng *rand.Rand) raster.Plane {
	if synth.Chance(rng, 0.3) {
		ink = bent(ink, rng)
	}
	if synth.Chance(rng, 0.35) {
		shrink := synth.Between(rng, 13, 24) / float64(em)
		small := ink.Resize(int(float64(ink.W)*shrink)+1, int(float64(ink.H)*shrink)+1)
		for i, v := range small.Pix {
			small.Pix[i] = v * float32(synth.Between(rng, 0.7, 1))
		}
		ink = small.Resize(ink.W, ink.H)
	}
	if ink = restroked(ink, rng); synth.Chance(rng, 0.4) {
		ink = weathered(ink, rng)
	}
	return ink
}
