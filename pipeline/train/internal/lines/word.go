package lines

import (
	"math"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
)

// headlineHabit is how a hand draws the line that Devanagari hangs from.
type headlineHabit struct {
	drawn    float64 // the chance that a word has one
	perPiece float64 // that each letter keeps its own
	broken   float64 // that it breaks after a syllable
	lift     float64 // above the letters; below zero it cuts through them
	overhang float64
}

func newHeadlineHabit(rng *rand.Rand) headlineHabit {
	return headlineHabit{
		drawn:    synth.Pick(rng, []float64{0, 0.7, 1, 1, 1, 1, 1, 1}),
		perPiece: synth.Pick(rng, []float64{0, 0, 0, 0, 0.5, 1}),
		broken:   synth.Pick(rng, []float64{0, 0, 0, 0.15, 0.5}),
		lift:     synth.Pick(rng, []float64{0, 0, 0.03, 0.15}) + 0.06*rng.NormFloat64(),
		overhang: synth.Between(rng, -0.15, 0.45),
	}
}

// span is a stretch along a word.
type span struct{ from, to float64 }

// word writes well-formed symbols with no space among them.
func (h *hand) word(symbols string) form {
	var whole form
	var hung []span
	var before rune
	for _, s := range orthography.Syllables(symbols) {
		first, _ := utf8.DecodeRuneInString(s.Body)
		isLetter, wasLetter, gap := orthography.IsLetter(first), orthography.IsLetter(before), h.letterGap+h.slip(0.07)
		inEnglish := orthography.IsLatin(first) && orthography.IsLatin(before)
		var next form
		switch {
		case isLetter:
			next = h.syllable(s)
		case first == orthography.Unreadable:
			next = h.illegible()
		default:
			next = h.standalone(s.Body)
		}
		switch {
		case inEnglish:
			gap = gap/2 + 0.06
		case orthography.IsDigit(first) && orthography.IsDigit(before):
			gap = h.digitGap + h.between(0, 0.2)
		case !isLetter || !wasLetter:
			gap = max(gap, 0.08) + h.between(0.03, 0.25)
		}
		if h.chance(0.07) {
			gap += h.between(0.1, 0.4) * h.wordGap // the hand moves on in mid-word
		}
		size, drop := 1+h.slip(0.09), h.slip(0.04)
		if h.headline.drawn == 0 {
			drop += h.slip(0.06) + (1-size)/2
		}
		next = next.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X * size, Y: p.Y*size + drop} })
		if (isLetter && wasLetter || inEnglish) && h.chance(h.joins) {
			whole = whole.with(h.join(whole.lowest(whole.width-0.2), r2.Add(entry(next), r2.Vec{X: whole.width + gap})))
		}
		whole = whole.then(next, gap)
		switch {
		case isLetter && wasLetter && !h.chance(h.headline.broken):
			hung[len(hung)-1].to = whole.width
		case isLetter:
			hung = append(hung, span{whole.width - next.width, whole.width})
		}
		before = first
	}
	return h.withHeadline(whole, hung)
}

// entry is where a pen would come into a form: the end of a stroke nearest its upper left.
func entry(f form) r2.Vec {
	best, least := r2.Vec{Y: 0.4}, math.Inf(1)
	for _, stroke := range f.strokes {
		for _, end := range []r2.Vec{stroke[0], stroke[len(stroke)-1]} {
			if away := math.Hypot(end.X, 0.4*(end.Y-0.3)); away < min(least, 0.4) {
				best, least = end, away
			}
		}
	}
	return best
}

func (h *hand) withHeadline(f form, hung []span) form {
	own := f.headline
	f.headline = nil
	switch {
	case !h.chance(h.headline.drawn):
		return f
	case h.chance(h.headline.perPiece):
		return f.with(own...)
	}
	for _, s := range hung {
		from, to := s.from-h.headline.overhang+h.slip(0.2), s.to+h.headline.overhang+h.slip(0.2)
		if h.chance(0.12) {
			from += (to - from) * h.between(0.1, 0.4)
		}
		y, tilt := -h.headline.lift+h.slip(0.03), h.slip(0.07)
		f = f.with(synth.Curve(from, y+tilt, from+(to-from)/3, y+tilt/3+h.slip(0.03), to-(to-from)/3, y-tilt/3+h.slip(0.03), to, y-tilt))
	}
	return f
}

// illegible is a scribble or a word struck out.
func (h *hand) illegible() form {
	width := h.between(1.2, 3.5)
	box := r2.Box{Min: r2.Vec{Y: h.between(-0.3, 0.1)}, Max: r2.Vec{X: width, Y: h.between(0.9, 1.3)}}
	if h.chance(0.35) {
		return form{strokes: synth.Scribble(h.rng).Fit(box), width: width}
	}
	f := h.word(randomWord(h.rng, h.script))
	zigzag := synth.Stroke{}
	if h.chance(0.5) {
		for x := 0.0; x < f.width; x += h.between(0.05, 0.25) {
			zigzag = append(zigzag, r2.Vec{X: x + h.between(0, 0.3), Y: float64(len(zigzag)%2) + h.slip(0.15)})
		}
	} else {
		for i := range 3 + h.rng.IntN(4) {
			zigzag = append(zigzag, r2.Vec{X: float64(i%2)*f.width + h.slip(0.2), Y: h.between(0.15, 0.9)})
		}
	}
	return f.with(slices.Insert(zigzag, 0, r2.Vec{Y: 0.5}))
}

// line writes words along a line that wanders and slants.
func (h *hand) line(words []string) synth.Strokes {
	var whole form
	for _, symbols := range words {
		f := h.word(symbols)
		size, drop, tilt, middle := 1+h.slip(0.08), h.slip(0.1), h.slip(0.035), f.width/2
		f = f.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X * size, Y: p.Y*size + drop + tilt*(p.X-middle)} })
		whole = whole.then(f, max(h.about(h.wordGap, 0.2), h.letterGap+0.25)+max(h.headline.overhang, 0))
	}
	slant, slope := 0.06+0.2*h.rng.NormFloat64(), 0.03*h.rng.NormFloat64()
	if len(words) == 1 && h.chance(0.15) {
		slope *= 5 // a lone word cannot be levelled by its line
	}
	sway, pace, phase := h.between(0, 0.15), h.between(0.3, 1), h.between(0, 2*math.Pi)
	return whole.strokes.Map(func(p r2.Vec) r2.Vec {
		return r2.Vec{X: p.X - slant*p.Y, Y: p.Y + slope*p.X + sway*math.Sin(pace*p.X+phase)}
	})
}
