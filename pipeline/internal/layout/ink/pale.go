package ink

import "slices"

// WithoutShowThrough drops the pale marks if they are the other side of the sheet, showing so
// clearly that each could pass for pencil. They are then many, and lie across the darker writing,
// which a second pen on this side would keep clear of.
func (w Writing) WithoutShowThrough() Writing {
	const (
		palest       = 0.45 // of the pen's darkness
		leastShare   = 0.15 // of the darker ink
		leastCrossed = 0.5  // of the pale ink
		samples      = 200
	)
	peak := typical(w.Marks, 0.8, func(m Mark) float64 { return m.Peak })
	isPale := func(m Mark) bool { return m.Peak < palest*peak }
	dark := slices.DeleteFunc(slices.Clone(w.Marks), isPale)
	pale := slices.DeleteFunc(slices.Clone(w.Marks), func(m Mark) bool { return !isPale(m) || !m.isStroke() })
	if inkOf(pale) < leastShare*inkOf(dark) {
		return w
	}
	var sample, crossed []Mark
	for i := 0; i < len(pale); i += 1 + len(pale)/samples {
		sample = append(sample, pale[i])
		if slices.ContainsFunc(dark, func(m Mark) bool { return m.isStroke() && m.Box.Overlaps(pale[i].Box) }) {
			crossed = append(crossed, pale[i])
		}
	}
	if inkOf(crossed) > leastCrossed*inkOf(sample) {
		w.Marks, w.Peak = dark, typical(dark, 0.5, func(m Mark) float64 { return m.Peak })
	}
	return w
}

func inkOf(marks []Mark) (pixels float64) {
	for _, mark := range marks {
		pixels += float64(len(mark.Pixels))
	}
	return pixels
}

// withoutGrain drops the pale streaks if they outweigh the writing, as the grain of a desk does when
// it is too like the paper to be told from it. They would set the skew and pass for the pen.
func withoutGrain(marks []Mark) []Mark {
	const fewestCurls = 6
	curls := slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool { return m.streak || !m.isStroke() })
	peak := typical(curls, 0.75, func(m Mark) float64 { return m.Peak })
	stroke := typical(curls, 0.5, func(m Mark) float64 { return m.Stroke })
	var broad float64 // rules are streaks too, but finer than a pen, and they show the skew
	rest := slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool {
		isGrain := m.streak && m.Peak < paleShare*peak
		if isGrain && m.Stroke > stroke {
			broad += float64(len(m.Pixels))
		}
		return isGrain
	})
	if len(curls) < fewestCurls || broad < inkOf(curls)/2 {
		return marks
	}
	return rest
}
