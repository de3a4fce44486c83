package ink

import (
	"image"
	"math"
	"slices"
)

const (
	ghostShare  = 0.27 // of the pen's darkness, below which a blob is show-through or a stain
	paleShare   = 0.55 // and below which it must at least be sharp
	skipShare   = 0.18 // and above which it may be a light part of a stroke
	softRatio   = 1.7  // edge width, against the pen's, of a blob that is not sharp
	shadowRatio = 3    // and, against its sharpest, of one that is a shadow however dark
	solidSpan   = 4.5  // stroke widths, below which a blob is a patch
)

// pen describes the stronger blobs of a page, with which the rest are compared.
type pen struct {
	peak, stroke   float64
	edge, sharpest float64
	hasMargin      bool // most flags keep clear of the paper's edge, unlike those of a tight crop
}

func penOf(blobs []Blob) pen {
	const (
		darker  = 0.75 // quantile of the blobs' darkness that is taken as the pen's
		sharper = 0.15 // and of their edge widths, as its sharpest
	)
	peak := typical(blobs, darker, func(m Blob) float64 { return m.Peak })
	strong := slices.DeleteFunc(slices.Clone(blobs), func(m Blob) bool { return m.Peak < paleShare*peak })
	return pen{
		peak:      peak,
		stroke:    typical(strong, 0.5, func(m Blob) float64 { return m.Stroke }),
		edge:      typical(strong, 0.5, func(m Blob) float64 { return m.Edge }),
		sharpest:  typical(strong, sharper, func(m Blob) float64 { return m.Edge }),
		hasMargin: typical(strong, 0.5, func(m Blob) float64 { return float64(m.border) }) == 0,
	}
}

// wrote reports whether a blob is writing, by this pen or a fainter one.
func (p pen) wrote(m Blob) bool {
	pale, soft := m.Peak < paleShare*p.peak, m.Edge > softRatio*p.edge
	patch := m.Stroke > softRatio*p.stroke || p.hasMargin && m.Span() < solidSpan*m.Stroke
	switch {
	case m.Peak < ghostShare*p.peak, m.Edge > shadowRatio*p.sharpest:
		return false
	case m.border > 0: // where a shadow or the desk comes in
		return !pale && !soft && !patch
	case m.shaded && (soft || m.Stroke > softRatio*p.stroke): // the tip of a finger or of a shadow
		return false
	}
	return !pale || !soft && 2*m.ruled <= len(m.Pixels)
}

// isUnlikeSkip reports whether a faint blob is unlike a place where this pen ran light.
func (p pen) isUnlikeSkip(m Blob) bool {
	return m.Peak < skipShare*p.peak || m.Edge > softRatio*p.edge || m.border > 0 || 3*m.ruled > len(m.Pixels) ||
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
