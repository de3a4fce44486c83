package lines

import (
	"math"
	"math/rand/v2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
)

// hand is the habits of one synthetic writer. Lengths are in the height of a letter's body.
type hand struct {
	*stock
	rng  *rand.Rand
	face *typeface

	latinFace *typeface
	latinSize float64 // the height of its small letters
	digitGap  float64

	fontShare   float64 // of letters that come from a font and not from a real writer
	quickShare  float64 // that take one of the quickForms
	looseness   float64
	rounding    int     // passes of synth.Strokes.Round
	angular     bool    // curves become corners
	joins       float64 // the chance that the pen stays down between letters
	width       float64 // of letters, beside their models'
	sag         float64 // above 1, bowls hang high and stems look long
	fill        float64 // above 0, bowls swell towards the full height of the body
	stemLength  float64
	thickestPen float64

	letterGap, stemGap, wordGap float64
	signSize, signLean          float64
	foot                        float64 // the curl at the end of a stem
	headline                    headlineHabit
	running                     runningHabit
}

func newHand(s *stock, rng *rand.Rand) *hand {
	h := &hand{stock: s, rng: rng, face: synth.Pick(rng, s.traced), thickestPen: 0.16}
	h.latinFace, h.latinSize, h.digitGap = synth.Pick(rng, s.english.traced), h.between(0.6, 0.95), h.between(-0.03, 0.4)
	h.fontShare = synth.Pick(rng, []float64{0.05, 0.15, 0.3, 0.5, 0.95})
	h.quickShare = synth.Pick(rng, []float64{0.03, 0.1, 0.4})
	h.looseness, h.rounding, h.angular = h.between(0.3, 1.2), rng.IntN(4)*rng.IntN(5), h.chance(0.1)
	h.width, h.sag = synth.LogBetween(rng, 0.85, 1.75), synth.LogBetween(rng, 0.8, 1.35)
	h.letterGap = h.width * (0.02 + 0.45*rng.Float64()*h.between(0.3, 1))
	h.stemGap = h.width * h.between(0.16, 0.42)
	h.wordGap = h.letterGap*1.3 + h.width*synth.LogBetween(rng, 0.55, 1.6)
	h.signSize, h.signLean = synth.LogBetween(rng, 0.38, 1), h.between(0.1, 1.2)
	if s.script == language.Gujarati {
		h.foot, h.joins = max(h.between(-0.15, 0.22), 0), max(h.between(-0.7, 0.9), 0)
		h.fill, h.stemLength = h.between(-0.1, 0.8), h.between(0.8, 1.05)
		if h.running = newRunningHabit(rng); h.running.share > 0.3 {
			h.fill, h.rounding, h.joins, h.looseness = h.fill/2, 1+h.rounding/2, h.joins/2, h.looseness*0.65
			h.width, h.letterGap, h.stemGap = h.between(0.95, 1.6), h.between(-0.05, 0.35), h.between(0.2, 0.5)
			h.thickestPen = 0.115
		}
	} else {
		h.foot, h.joins = max(h.between(-0.4, 0.1), 0), max(h.between(-1.1, 0.8), 0)
		h.fill, h.stemLength = h.between(-0.15, 0.45), h.between(0.9, 1.15)
		h.headline = newHeadlineHabit(rng)
	}
	return h
}

func (h *hand) between(low, high float64) float64 { return synth.Between(h.rng, low, high) }

func (h *hand) chance(probability float64) bool { return synth.Chance(h.rng, probability) }

// about returns a value, give or take a share of it.
func (h *hand) about(value, share float64) float64 {
	return value * math.Exp(share*h.rng.NormFloat64())
}

// slip returns a small error, of about that size in a hand of ordinary looseness.
func (h *hand) slip(size float64) float64 { return size * h.looseness * h.rng.NormFloat64() }
