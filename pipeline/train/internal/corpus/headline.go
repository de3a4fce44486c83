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

// headlineBand is how far a headline may stray from straight, in letter heights.
const headlineBand = 0.045

// withoutHeadline keeps what hangs below a letter's headline. It returns nil if there is none.
func withoutHeadline(strokes synth.Strokes) synth.Strokes {
	const leastCover = 0.6 // of the letter's width, that a headline spans
	if len(strokes) == 0 {
		return nil
	}
	strokes = strokes.Place(0, 0, 1)
	drop, cover := FindHeadline(strokes)
	if cover < leastCover {
		return nil
	}
	return strokes.Keep(func(p r2.Vec) bool { return drop(p) > 1.6*headlineBand })
}

// FindHeadline finds the line near the top that most ink follows, in a letter one unit tall with its
// corner at the origin. It returns how far a point lies below that line, and the share of the
// letter's width that the line covers.
func FindHeadline(strokes synth.Strokes) (below func(r2.Vec) float64, share float64) {
	width := max(strokes.Box().Max.X, 1e-6)
	below = func(p r2.Vec) float64 { return p.Y }
	for slope := -0.2; slope <= 0.2; slope += 0.04 {
		for height := 0.0; height < 0.22; height += 0.02 {
			drop := func(p r2.Vec) float64 { return p.Y - height - slope*(p.X-width/2) }
			var cover float64
			for _, stroke := range strokes {
				for i := 1; i < len(stroke); i++ {
					if off := math.Abs(drop(stroke[i])); off < headlineBand {
						cover += math.Abs(stroke[i].X-stroke[i-1].X) * (1 - 0.2*off/headlineBand)
					}
				}
			}
			if cover/width > share {
				below, share = drop, cover/width
			}
		}
	}
	return below, share
}
