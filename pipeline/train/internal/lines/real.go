package lines

import (
	"math/rand/v2"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/realwords"
)

// realBody is the height of a letter's body in a real word's picture, in pixels.
const realBody = 20 * realwords.Zoom

// twinSymbols look the same in Gujarati as in Devanagari, once the headline is gone.
const twinSymbols = "गघटठडढतथधनपमयरवशषसउऊ" + orthography.VowelSigns + "ंः्^"

// realInk is the real words that a script can use, and the runs of syllables that can be cut from them.
type realInk struct {
	words, runs []run
	headless    bool // the headline is erased, so that Nepali stands in for Gujarati
}

// run is the part of a real word between two cuts.
type run struct {
	*realwords.Word
	from, to realwords.Cut
}

func (r run) symbols() string { return r.Symbols[r.from.Offset:r.to.Offset] }

func newRealInk(words []realwords.Word, script *language.Script) *realInk {
	ink := &realInk{headless: script == language.Gujarati}
	for i := range words {
		word, last := &words[i], len(words[i].Cuts)-1
		for from := range last {
			for to := from + 1; to <= last; to++ {
				r := run{word, word.Cuts[from], word.Cuts[to]}
				if ink.headless && (word.Headline == 0 || strings.Trim(r.symbols(), twinSymbols) != "") {
					continue
				}
				if to-from == last {
					ink.words = append(ink.words, r)
				}
				if word.Headline > 0 && to-from <= 2 && isWholeSyllables(r.symbols()) {
					ink.runs = append(ink.runs, r)
				}
			}
		}
	}
	return ink
}

// isWholeSyllables reports whether symbols stay what they are, whatever is written after them.
func isWholeSyllables(symbols string) bool {
	return !strings.HasSuffix(symbols, string(orthography.Virama)) && !strings.ContainsFunc(symbols, func(r rune) bool {
		return r == orthography.Space || orthography.IsDigit(r) || orthography.IsPunctuation(r)
	})
}

// line sets one to three words side by side, with a stop after some.
func (ink *realInk) line(h *hand) (raster.Plane, []string) {
	const splicedShare, stopShare = 0.3, 0.12
	var parts []raster.Plane
	var text []string
	gap := synth.LogBetween(h.rng, 0.4, 1.4) * realBody
	for i := range 1 + h.rng.IntN(3) {
		runs := []run{synth.Pick(h.rng, ink.words)}
		// Words spliced from several teach the letters, where whole ones could be learnt by heart.
		if len(ink.runs) > 0 && (h.chance(splicedShare) || ink.headless && h.chance(0.6)) {
			runs = runs[:0]
			for range 2 + h.rng.IntN(2) {
				runs = append(runs, synth.Pick(h.rng, ink.runs))
			}
		}
		picture, symbols := ink.splice(runs, h.rng)
		if i > 0 {
			parts = append(parts, raster.NewPlane(int(h.about(gap, 0.2)), picture.H))
		}
		parts = append(parts, picture)
		if h.chance(stopShare) {
			stop := synth.Pick(h.rng, []string{",", ",", fullStop(h.script), fullStop(h.script), "?"})
			parts, symbols = append(parts, h.drawStop(stop, picture.H)), symbols+stop
		}
		text = append(text, symbols)
	}
	plane := restroked(bent(sideBySide(parts), h.rng), h.rng)
	h.addRules(plane, float64(plane.H)/2-realBody/2, realBody)
	if h.chance(0.3) {
		plane = weathered(plane, h.rng)
	}
	return plane, text
}

// splice joins runs with their headlines in line.
func (ink *realInk) splice(runs []run, rng *rand.Rand) (joined raster.Plane, symbols string) {
	var parts []raster.Plane
	drop := rng.IntN(5) - 2
	for _, r := range runs {
		whole := raster.Darkness(r.Picture)
		if ink.headless {
			eraseHeadline(whole, r.Headline)
		}
		part, shift := raster.NewPlane(r.to.Column-r.from.Column, whole.H), runs[0].Headline-r.Headline+drop
		for y := max(shift, 0); y < min(whole.H+shift, whole.H); y++ {
			copy(part.Row(y), whole.Row(y - shift)[r.from.Column:])
		}
		parts, symbols = append(parts, part.Resize(int(float64(part.W)*synth.LogBetween(rng, 0.88, 1.14))+1, part.H)), symbols+r.symbols()
	}
	return sideBySide(parts), symbols
}

// eraseHeadline keeps, near the headline's row, only the strokes that come up to it or cross it.
func eraseHeadline(word raster.Plane, row int) {
	top, bottom := row-realwords.HeadlineReach, row+realwords.HeadlineReach
	for y := top; y <= bottom; y++ {
		for x := range word.W {
			kept := word.Row(bottom + 1)[x]
			if y < row {
				kept = word.Row(top - 1)[x]
			}
			word.Row(y)[x] = min(word.Row(y)[x], kept)
		}
	}
}

// drawStop draws a mark of punctuation to stand after a real word.
func (h *hand) drawStop(stop string, height int) raster.Plane {
	f, before := h.standalone(stop), h.between(0.1, 0.6)
	plane := raster.NewPlane(int((before+f.width)*realBody)+4, height)
	box := f.strokes.Box()
	f.strokes.Place(before*realBody, float64(height)/2+(box.Min.Y-0.45)*realBody, max(box.Size().Y, f.strokes.Span()/20)*realBody).DrawOn(plane, h.between(1.5, 3.2))
	return plane
}

func sideBySide(parts []raster.Plane) raster.Plane {
	width := 0
	for _, part := range parts {
		width += part.W
	}
	whole, x := raster.NewPlane(width, parts[0].H), 0
	for _, part := range parts {
		for y := range part.H {
			copy(whole.Row(y)[x:], part.Row(y))
		}
		x += part.W
	}
	return whole
}
