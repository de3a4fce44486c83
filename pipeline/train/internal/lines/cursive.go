package lines

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/synth"
)

// join is the trail of a pen that is not lifted.
func (h *hand) join(from, to r2.Vec) synth.Stroke {
	return synth.Curve(from.X, from.Y, from.X+(to.X-from.X)*h.between(0.4, 0.8), from.Y+(to.Y-from.Y)*h.between(0.1, 0.45), to.X, to.Y)
}

// unlifted runs the strokes of a letter into one another from left to right, where their ends are
// near, and rounds the turns that this makes.
func (h *hand) unlifted(strokes synth.Strokes) synth.Strokes {
	reach := h.between(0.2, 0.55)
	left := slices.SortedStableFunc(slices.Values(strokes), func(a, b synth.Stroke) int {
		return cmp.Compare(min(a[0].X, a[len(a)-1].X), min(b[0].X, b[len(b)-1].X))
	})
	var joined synth.Strokes
	for _, stroke := range left {
		stroke = slices.Clone(stroke)
		if first, last := stroke[0], stroke[len(stroke)-1]; first.X+first.Y > last.X+last.Y {
			slices.Reverse(stroke)
		}
		if len(joined) > 0 {
			path := joined[len(joined)-1]
			if end := path[len(path)-1]; r2.Norm(r2.Sub(end, stroke[0])) < reach {
				joined[len(joined)-1] = slices.Concat(path, h.join(end, stroke[0]), stroke)
				continue
			}
		}
		joined = append(joined, stroke)
	}
	return joined.Round(2 + h.rng.IntN(8))
}

// withUpstroke climbs from a letter's bowl to the top of its stem, as a pen does that is about to run
// down it. That leaves a wedge or a loop.
func (h *hand) withUpstroke(f form) form {
	x, top := f.width, h.between(-0.05, 0.15)
	if h.chance(0.5) {
		return f.with(synth.Curve(x-h.between(0.15, 0.3), h.between(0.5, 0.7), x-0.06, 0.35, x, top))
	}
	bulge := h.between(0.08, 0.22)
	f = f.with(synth.Curve(x-0.1, h.between(0.5, 0.65), x+bulge, 0.3, x+0.6*bulge, top-0.05, x-0.02, top+0.1))
	f.width += bulge / 2
	return f
}
