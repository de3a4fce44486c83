package ink

import "slices"

// WithoutShowThrough drops the pale blobs if they are the other side of the sheet, showing so
// clearly that each could pass for pencil. They are then many, and lie across the darker writing,
// which a second pen on this side would keep clear of.
func (w Writing) WithoutShowThrough() Writing {
	const (
		palest       = 0.45 // of the pen's darkness
		leastShare   = 0.15 // of the darker ink
		leastCrossed = 0.5  // of the pale ink
		samples      = 200  // pale blobs that are tested for crossing
		penQuantile  = 0.8  // of the blobs' darkness: high, since show-through may be most of them
	)
	peak := typical(w.Blobs, penQuantile, func(m Blob) float64 { return m.Peak })
	isPale := func(m Blob) bool { return m.Peak < palest*peak }
	dark := slices.DeleteFunc(slices.Clone(w.Blobs), isPale)
	pale := slices.DeleteFunc(slices.Clone(w.Blobs), func(m Blob) bool { return !isPale(m) || !m.isStroke() })
	if inkOf(pale) < leastShare*inkOf(dark) {
		return w
	}
	var sample, crossed []Blob
	for i := 0; i < len(pale); i += 1 + len(pale)/samples {
		sample = append(sample, pale[i])
		if slices.ContainsFunc(dark, func(m Blob) bool { return m.isStroke() && m.Box.Overlaps(pale[i].Box) }) {
			crossed = append(crossed, pale[i])
		}
	}
	if inkOf(crossed) > leastCrossed*inkOf(sample) {
		w.Blobs, w.Peak = dark, typical(dark, 0.5, func(m Blob) float64 { return m.Peak })
	}
	return w
}

func inkOf(blobs []Blob) (pixels float64) {
	for _, blob := range blobs {
		pixels += float64(len(blob.Pixels))
	}
	return pixels
}

// withoutGrain drops the pale streaks if they outweigh the writing, as the grain of a desk does when
// it is too like the paper to be told from it. They would set the skew and pass for the pen.
func withoutGrain(blobs []Blob) []Blob {
	const fewestCurls = 6 // curved blobs, without which the streaks may be all the writing there is
	curls := slices.DeleteFunc(slices.Clone(blobs), func(m Blob) bool { return m.streak || !m.isStroke() })
	peak := typical(curls, 0.75, func(m Blob) float64 { return m.Peak })
	stroke := typical(curls, 0.5, func(m Blob) float64 { return m.Stroke })
	var broad float64 // rules are streaks too, but finer than a pen, and they show the skew
	rest := slices.DeleteFunc(slices.Clone(blobs), func(m Blob) bool {
		isGrain := m.streak && m.Peak < paleShare*peak
		if isGrain && m.Stroke > stroke {
			broad += float64(len(m.Pixels))
		}
		return isGrain
	})
	if len(curls) < fewestCurls || broad < inkOf(curls)/2 {
		return blobs
	}
	return rest
}
