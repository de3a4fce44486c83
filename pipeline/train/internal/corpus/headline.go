package corpus

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/synth"
)

// keepsShapeWithoutHeadline is false for letters that reach above the headline or loop into it, and
// for those that it alone tells from another.
func keepsShapeWithoutHeadline(text string) bool {
	return slices.Contains(strings.Fields("क ख ग च ज ञ ट ठ ड ढ ण त द न प फ ब य ल व ष स ह"), text)
}

// headless gives Devanagari letters with the headline taken off.
func headless(letters []specimen) maker {
	return func(i int, rng *rand.Rand) (*image.Gray, string) {
		s := letters[i%len(letters)]
		strokes := withoutHeadline(Trace(s.picture))
		if len(strokes) == 0 {
			return nil, ""
		}
		return photograph(strokes.Vary(rng, 0.6), rng), s.text
	}
}

// withoutHeadline finds the line near the top that most ink follows, and keeps what hangs below.
// It returns nil if there is no such line.
func withoutHeadline(strokes synth.Strokes) synth.Strokes {
	const (
		band       = 0.045 // letter heights on each side of the line
		leastCover = 0.6   // of the letter's width
	)
	if len(strokes) == 0 {
		return nil
	}
	strokes = strokes.Place(0, 0, 1)
	width := strokes.Box().Max.X
	var bestCover float64
	var below func(r2.Vec) bool
	for slope := -0.2; slope <= 0.2; slope += 0.04 {
		for height := 0.0; height < 0.22; height += 0.02 {
			drop := func(p r2.Vec) float64 { return p.Y - height - slope*(p.X-width/2) }
			var cover float64
			for _, stroke := range strokes {
				for i := 1; i < len(stroke); i++ {
					if off := math.Abs(drop(stroke[i])); off < band {
						cover += math.Abs(stroke[i].X-stroke[i-1].X) * (1 - 0.2*off/band)
					}
				}
			}
			if cover > bestCover {
				bestCover, below = cover, func(p r2.Vec) bool { return drop(p) > 1.6*band }
			}
		}
	}
	if below == nil || bestCover < leastCover*width {
		return nil
	}
	return strokes.Keep(below)
}
