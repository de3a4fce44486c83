package ink

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Blur returns the width, in pixels of the view, over which the edges of the strokes fade. It is
// measured before any smoothing, so a thick pen in focus is not taken for a thin one out of it.
func (l Layer) Blur() float64 {
	const (
		samples  = 64   // from each blob
		steepest = 0.85 // quantile of a blob's slopes that lies on its edges
	)
	gray, pixels := l.View.Gray, untransposed(l.View.Gray)
	var widths stat.Weighted
	for _, blob := range l.Blobs {
		var slopes []float64
		for k := 0; k < len(blob.Pixels); k += 1 + len(blob.Pixels)/samples {
			i := int(blob.Pixels[k])
			if x, y := i%gray.Stride, i/gray.Stride; x > 0 && y > 0 && x < gray.Stride-1 && y < gray.Rect.Dy()-1 {
				slopes = append(slopes, math.Hypot(pixels.gradientAt(x, y))*255/float64(max(l.Darkness.light.Pix[i], 1)))
			}
		}
		widths.Add(blob.Peak/math.Max(stat.Quantile(slopes, steepest), 0.1), blob.Span())
	}
	return widths.Quantile(0.5)
}

// IsLostInNoise reports whether writing like that found could lie unseen in the darker part of the paper.
func (l Layer) IsLostInNoise() bool {
	const (
		darkerShare = 0.15 // the quantile of the light that is tested
		margin      = 1.15 // by which ink must pass the threshold for a blob
	)
	var light stat.Histogram
	for y, span := range l.View.Paper {
		for x := span.Left; x < span.Right; x += 8 {
			light[l.Darkness.light.Pix[y*l.Darkness.light.Stride+x]]++
		}
	}
	return l.Peak*light.Quantile(darkerShare)/255 < margin*peakNoises*l.Darkness.noise
}

// LooksWritten reports whether the blobs could be writing, however bad. Specks, staples and creases cannot.
func (l Layer) LooksWritten() bool {
	const (
		manyBlobs  = 30   // from which their size alone decides
		blotShare  = 0.04 // of the view's longer side
		leastWidth = 0.25 // of the blob's span
	)
	if l.IsPattern {
		return false
	}
	if len(l.Blobs) > manyBlobs {
		return l.Size > solidSpan*l.Stroke
	}
	return slices.ContainsFunc(l.Blobs, func(m Blob) bool {
		width := float64(min(m.Box.Dx(), m.Box.Dy()))
		curls := m.Span() > solidSpan*m.Stroke && width > lineSpan*m.Stroke
		blot := m.border == 0 && m.Peak > 3*faintestInk && m.Span() > blotShare*float64(max(l.View.Size.X, l.View.Size.Y))
		return width > leastWidth*m.Span() && (curls || blot)
	})
}
