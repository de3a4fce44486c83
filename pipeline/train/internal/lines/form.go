package lines

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
)

// form is a letter, or several written as one. The unit is the height of a letter's body, which hangs
// from y = 0, stands on y = 1 and runs from x = 0 to width. Signs may reach beyond it.
type form struct {
	strokes  synth.Strokes
	headline synth.Strokes // the piece that came with it
	width    float64
}

func (f form) empty() bool { return len(f.strokes) == 0 }

// newForm takes strokes that are at the right height already.
func newForm(strokes synth.Strokes, hasHeadline bool) form {
	f := form{strokes: strokes}
	if hasHeadline {
		f.strokes, f.headline = partHeadline(strokes)
	}
	body := f.strokes.Keep(func(p r2.Vec) bool { return p.Y > 0.05 && p.Y < 1 })
	if len(body) == 0 {
		return form{}
	}
	box := body.Box()
	f = f.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X - box.Min.X, Y: p.Y} })
	f.width = box.Size().X
	return f
}

func (f form) moved(move func(r2.Vec) r2.Vec) form {
	return form{f.strokes.Map(move), f.headline.Map(move), move(r2.Vec{X: f.width, Y: 0.5}).X}
}

func (f form) widened(factor float64) form {
	return f.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X * factor, Y: p.Y} })
}

// then writes next after f.
func (f form) then(next form, gap float64) form {
	if f.empty() {
		return next
	}
	next = next.moved(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X + f.width + gap, Y: p.Y} })
	return form{slices.Concat(f.strokes, next.strokes), slices.Concat(f.headline, next.headline), next.width}
}

func (f form) with(strokes ...synth.Stroke) form {
	return form{slices.Concat(f.strokes, strokes), f.headline, f.width}
}

// partHeadline takes out the level runs along y = 0. Short ones inside a stroke are the tops of loops.
func partHeadline(strokes synth.Strokes) (body, headline synth.Strokes) {
	const band, loopTop = 0.085, 0.25
	for _, stroke := range strokes {
		level := func(i int) bool {
			step := r2.Sub(stroke[min(i+1, len(stroke)-1)], stroke[max(i-1, 0)])
			return math.Abs(stroke[i].Y) < band && math.Abs(step.Y) <= 0.6*math.Abs(step.X)
		}
		kept := 0
		for start := 0; start < len(stroke); start++ {
			end := start
			for end < len(stroke) && level(end) {
				end++
			}
			if end > start && (start == 0 || end == len(stroke) || stroke[start:end].Length() > loopTop) {
				if start > kept+1 {
					body = append(body, stroke[kept:start:start])
				}
				headline, kept = append(headline, stroke[max(start-1, 0):min(end+1, len(stroke))]), end
			}
			start = end
		}
		if len(stroke) > kept+1 || kept == 0 {
			body = append(body, stroke[kept:])
		}
	}
	return body, headline
}

// hang makes a form of a real Devanagari letter, with its own headline levelled.
func hang(strokes synth.Strokes) form {
	const leastCover = 0.35
	strokes = strokes.Place(0, 0, 1)
	if below, cover := corpus.FindHeadline(strokes); cover > leastCover {
		strokes = strokes.Map(func(p r2.Vec) r2.Vec { return r2.Vec{X: p.X, Y: below(p)} })
	}
	depth := strokes.Box().Max.Y
	return newForm(strokes.Map(func(p r2.Vec) r2.Vec { return r2.Scale(1/depth, p) }), true)
}

// endsInStem reports whether a letter has an upright on its right, which its half form leaves off.
func endsInStem(letter rune, script *language.Script) bool {
	if script == language.Gujarati {
		return strings.ContainsRune("खगघचञणतथधनपबभमयलळवशषसअ", letter)
	}
	return strings.ContainsRune("खगघचजझञणतथधनपबभमयलवशषसअ", letter)
}

// lowest returns the lowest point to the right of x.
func (f form) lowest(x float64) r2.Vec {
	found := r2.Vec{X: f.width, Y: 0.6}
	for _, stroke := range f.strokes {
		for _, p := range stroke {
			if p.X >= x && p.Y > found.Y {
				found = p
			}
		}
	}
	return found
}

// halved leaves off the stem.
func (f form) halved() form {
	const clearance = 0.11
	foot, top := f.lowest(0.7*f.width), 0.7*f.width
	for _, stroke := range f.strokes {
		for _, p := range stroke {
			if p.Y > 0.1 && p.Y < 0.3 {
				top = max(top, p.X)
			}
		}
	}
	edge := func(y float64) float64 { return min(top, top+(foot.X-top)*(y-0.2)/(foot.Y-0.2)) - clearance }
	half := newForm(f.strokes.Keep(func(p r2.Vec) bool { return p.X < edge(p.Y) }), false)
	if half.empty() {
		return f
	}
	return half
}
