package ink

import (
	"image"
	"math"
	"slices"
)

const (
	ghostShare  = 0.27 // of the pen's darkness, below which a mark is show-through or a stain
	paleShare   = 0.55 // and below which it must at least be sharp
	skipShare   = 0.18 // and above which it may be a light part of a stroke
	softRatio   = 1.7  // edge width, against the pen's, of a mark that is not sharp
	shadowRatio = 3    // and, against its sharpest, of one that is a shadow however dark
	solidSpan   = 4.5  // stroke widths, below which a mark is a patch
)

// pen describes the stronger marks of a page, by which the rest are judged.
type pen struct {
	peak, stroke   float64
	edge, sharpest float64
	hasMargin      bool // most marks keep clear of the paper's edge, unlike those of a tight crop
}

func penOf(blobs []Blob) pen {
	peak := typical(blobs, 0.75, func(m Blob) float64 { return m.Peak })
	strong := slices.DeleteFunc(slices.Clone(blobs), func(m Blob) bool { return m.Peak < paleShare*peak })
	return pen{
		peak:      peak,
		stroke:    typical(strong, 0.5, func(m Blob) float64 { return m.Stroke }),
		edge:      typical(strong, 0.5, func(m Blob) float64 { return m.Edge }),
		sharpest:  typical(strong, 0.15, func(m Blob) float64 { return m.Edge }),
		hasMargin: typical(strong, 0.5, func(m Blob) float64 { return float64(m.rim) }) == 0,
	}
}

// wrote reports whether a mark is writing, by this pen or a fainter one.
func (p pen) wrote(m Blob) bool {
	pale, soft := m.Peak < paleShare*p.peak, m.Edge > softRatio*p.edge
	patch := m.Stroke > softRatio*p.stroke || p.hasMargin && m.Span() < solidSpan*m.Stroke
	switch {
	case m.Peak < ghostShare*p.peak, m.Edge > shadowRatio*p.sharpest:
		return false
	case m.rim > 0: // where a shadow or the desk comes in
		return !pale && !soft && !patch
	case m.shaded && (soft || m.Stroke > softRatio*p.stroke): // the tip of a finger or of a shadow
		return false
	}
	return !pale || !soft && 2*m.ruled <= len(m.Pixels)
}

// cannotSkip reports whether a faint mark is unlike a place where this pen ran light.
func (p pen) cannotSkip(m Blob) bool {
	return m.Peak < skipShare*p.peak || m.Edge > softRatio*p.edge || m.rim > 0 || 3*m.ruled > len(m.Pixels) ||
		float64(len(m.Pixels)) < p.stroke*p.stroke/2
}

// withoutShadowTips drops the single strokes that touch a shadow and stand apart from the writing.
// Where a shadow or a finger narrows to a point, the lighting cannot follow it.
func withoutShadowTips(blobs []Blob) []Blob {
	const straight = 1.4 // length of ink, against the diagonal of its box
	isTip := func(m Blob) bool {
		return m.shaded && float64(len(m.Pixels))/m.Stroke < straight*math.Hypot(float64(m.Box.Dx()), float64(m.Box.Dy()))
	}
	writing := slices.DeleteFunc(slices.Clone(blobs), func(m Blob) bool { return isTip(m) || !m.isStroke() })
	if len(writing) == 0 {
		return blobs
	}
	return slices.DeleteFunc(blobs, func(tip Blob) bool {
		return isTip(tip) && !slices.ContainsFunc(writing, func(m Blob) bool {
			inLine := image.Pt(int(2*m.Span()), 0)
			return tip.Box.Overlaps(m.Box.Inset(-int(m.Span()/2))) || tip.Box.Overlaps(image.Rectangle{m.Box.Min.Sub(inLine), m.Box.Max.Add(inLine)})
		})
	})
}
