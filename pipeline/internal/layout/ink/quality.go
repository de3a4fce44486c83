package ink

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Blur returns the width, in pixels of the view, over which the edges of the strokes fade. It is
// measured before any smoothing, so a thick pen in focus is not taken for a thin one out of it.
func (l Layer) Blur() float64 {
	const samples = 64 // from each mark
	gray, pixels := l.View.Gray, asItIs(l.View.Gray)
	var widths stat.Weighted
	for _, blob := range l.Blobs {
		var slopes []float64
		for k := 0; k < len(blob.Pixels); k += 1 + len(blob.Pixels)/samples {
			i := int(blob.Pixels[k])
			if x, y := i%gray.Stride, i/gray.Stride; x > 0 && y > 0 && x < gray.Stride-1 && y < gray.Rect.Dy()-1 {
				slopes = append(slopes, math.Hypot(pixels.gradientAt(x, y))*255/float64(max(l.Darkness.light.Pix[i], 1)))
			}
		}
		widths.Add(blob.Peak/math.Max(stat.Quantile(slopes, 0.85), 0.1), blob.Span())
	}
	return widths.Quantile(0.5)
}

// IsLostInNoise reports whether writing like that found could lie unseen in the darker part of the paper.
func (l Layer) IsLostInNoise() bool {
	const darkerShare, margin = 0.15, 1.15
	var light stat.Histogram
	for y, span := range l.View.Paper {
		for x := span.Left; x < span.Right; x += 8 {
			light[l.Darkness.light.Pix[y*l.Darkness.light.Stride+x]]++
		}
	}
	return l.Peak*light.Quantile(darkerShare)/255 < margin*peakNoises*l.Darkness.noise
}

// LooksWritten reports whether the marks could be writing, however bad. Specks, staples and creases cannot.
func (l Layer) LooksWritten() bool {
	const (
		manyBlobs  = 30
		blotShare  = 0.04 // of the view's longer side
		leastWidth = 0.25 // of the mark's span
	)
	if l.IsPattern {
		return false
	}
	if len(l.Blobs) > manyBlobs {
		return l.Size > solidSpan*l.Stroke
	}
	return slices.ContainsFunc(l.Blobs, func(m Blob) bool {
		width := float64(min(m.Box.Dx(), m.Box.Dy()))
		curls := m.Span() > solidSpan*m.Stroke && width > 2.5*m.Stroke
		blot := m.rim == 0 && m.Peak > 3*faintestInk && m.Span() > blotShare*float64(max(l.View.Size.X, l.View.Size.Y))
		return width > leastWidth*m.Span() && (curls || blot)
	})
}
