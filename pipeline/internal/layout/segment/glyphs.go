package segment

// A line is over-segmented into parts, and dynamic programming picks the grouping of neighbouring
// parts that costs least. A group's cost is the recogniser's doubt that it is one glyph, plus what
// its shape says against that. Costs are in nats.

import (
	"context"
	"image"
	"math"
	"slices"
)

// Lengths are in the line's glyph size.
const (
	maxParts      = 8    // in one glyph
	maxGlyphWidth = 2.7  // a syllable with a sign on each side
	maxDigitWidth = 2.1  // a digit with a long tail
	maxInnerGap   = 0.65 // between two parts of one glyph
	freeInnerGap  = 0.12 // up to which such a gap costs nothing
	widestDigit   = 1.2  // up to which a digit's width costs nothing
	tallPart      = 0.7  // from which a part could be a digit by itself
	smallGlyph    = 0.5  // below which a glyph is more likely a fragment

	gapCost        = 4.0  // for each glyph size of gap inside a glyph, past freeInnerGap
	overlapCost    = 3.0  // for parting two parts of which one lies wholly over the other
	wideCost       = 2.0  // for each glyph size by which a digit is wider than widestDigit
	pairCost       = 1.5  // for each further part, as tall as a digit, that is joined to one
	glyphCost      = 0.25 // for each glyph, so that a tie goes to fewer
	smallCost      = 8.0  // for each glyph size by which a glyph falls short of smallGlyph
	unreadableCost = 3.5  // the most that doubt can cost, for a group up to a glyph size wide
	dotCost        = 1.5  // for leaving out a part as small as dust
	fragmentCost   = 3.0  // for leaving out a flat part that is more than dust
)

// Some slice of any scribble looks like a glyph, so one that was cut out must read the better, and is the less sure.
const (
	severedDoubt      = 2    // the factor on its cost
	severedConfidence = 0.92 // and on its confidence
)

// Scorer weighs a picture of what may be a glyph. It returns its evidence, and the chance that the
// picture is one readable glyph.
type Scorer[Evidence any] func(picture *image.Gray) (Evidence, float64)

// Glyph is the ink of one digit, letter or syllable, or of a scribble.
type Glyph[Evidence any] struct {
	Piece
	Evidence Evidence
	Chance   float64 // as given by the Scorer
	// Grouping is the chance that the glyph was cut right, against the other ways to cut its line.
	Grouping float64
}

// step is one way to account for a run of parts.
type step[Evidence any] struct {
	from, to int
	cost     float64
	glyph    *Glyph[Evidence] // nil if the parts are left out
}

// Glyphs cuts a line into glyphs. It stops early if ctx ends.
func Glyphs[Evidence any](ctx context.Context, line Line, style Style, score Scorer[Evidence]) []Glyph[Evidence] {
	type key struct {
		box  image.Rectangle
		area int
	}
	judged := map[key]*Glyph[Evidence]{}
	weigh := func(piece Piece) *Glyph[Evidence] {
		k := key{piece.Box, piece.area}
		if judged[k] == nil {
			judged[k] = &Glyph[Evidence]{Piece: piece}
			if ctx.Err() == nil {
				judged[k].Evidence, judged[k].Chance = score(piece.Picture())
			}
		}
		return judged[k]
	}
	parts := overSegment(line, style, func(piece Piece) float64 { return weigh(piece).Chance })

	widest := maxGlyphWidth
	if !style.Signs {
		widest = maxDigitWidth
	}
	var steps []step[Evidence]
	for to := 1; to <= len(parts); to++ {
		parting := partingCost(parts, to)
		if cost, ok := omissionCost(parts[to-1], line.Size); ok {
			steps = append(steps, step[Evidence]{to - 1, to, cost + parting, nil})
		}
		for from := to - 1; from >= max(0, to-maxParts); from-- {
			if piece, cost, ok := group(parts[from:to], line.Size, widest); ok {
				if !style.Signs {
					cost += pairingCost(parts[from:to], line.Size) + wideCost*max(0, piece.width()/line.Size-widestDigit)
				}
				glyph := weigh(piece)
				doubt := -math.Log(glyph.Chance)
				if isSevered(parts, from, to) {
					doubt *= severedDoubt
				}
				doubt = min(doubt, unreadableCost*max(1, piece.width()/line.Size))
				steps = append(steps, step[Evidence]{from, to, cost + doubt + parting, glyph})
			}
		}
	}
	glyphs := cheapest(steps, parts)
	doubtPunctuation(glyphs, line)
	return glyphs
}

// group joins parts, and gives the cost of their shape as one glyph, unless they cannot be one.
func group(parts []part, size, widest float64) (piece Piece, cost float64, ok bool) {
	box := parts[0].Box
	for _, next := range parts[1:] {
		gap := gapX(box, next.Box) / size
		if gap > maxInnerGap {
			return Piece{}, 0, false
		}
		cost += gapCost * max(0, gap-freeInnerGap)
		box = box.Union(next.Box)
	}
	whole := Piece{Box: box}
	uncut := !slices.ContainsFunc(parts[:len(parts)-1], func(p part) bool { return p.cutCost == 0 })
	if whole.span() < dustSpan*size || whole.width() > widest*size && !uncut {
		return Piece{}, 0, false
	}
	pieces := make([]Piece, len(parts))
	for i, p := range parts {
		pieces[i] = p.Piece
	}
	return join(pieces...), cost + glyphCost + smallCost*max(0, smallGlyph-whole.span()/size), true
}

// isSevered reports whether a run of parts begins or ends with a cut through a stroke, other than a headline.
func isSevered(parts []part, from, to int) bool {
	return parts[to-1].cutCost > headlineCost || from > 0 && parts[from-1].cutCost > headlineCost
}

// pairingCost is the cost of joining separate pieces that are each as tall as a digit. Letters
// are often written so, but digits seldom, and a digit swallowed by its neighbour is a wrong number.
func pairingCost(parts []part, size float64) float64 {
	tall := 0
	for i, p := range parts {
		if p.height() > tallPart*size && (i == 0 || parts[i-1].cutCost == 0) {
			tall++
		}
	}
	return pairCost * float64(max(0, tall-1))
}

// partingCost is the cost of ending a glyph before parts[at].
func partingCost(parts []part, at int) float64 {
	if at == len(parts) {
		return 0
	}
	left, right := parts[at-1], parts[at]
	overlap := max(0, -gapX(left.Box, right.Box)/min(left.width(), right.width()))
	return left.cutCost + overlapCost*overlap*overlap
}

// omissionCost is the cost of leaving a part out of the text. Only dust and dashes can be.
func omissionCost(p part, size float64) (cost float64, ok bool) {
	switch {
	case p.span() < dustSpan*size:
		return dotCost, true
	case p.height() < loneGlyph*size && p.width() < size:
		return fragmentCost, true
	}
	return 0, false
}

// cheapest returns the glyphs on the path of least cost. steps are in order of their ends.
func cheapest[Evidence any](steps []step[Evidence], parts []part) (glyphs []Glyph[Evidence]) {
	end := len(parts)
	unreached := func() []float64 { return slices.Repeat([]float64{math.Inf(1)}, end+1) }
	least, before, after := unreached(), unreached(), unreached()
	least[0], before[0], after[end] = 0, 0, 0
	last := make([]step[Evidence], end+1)
	for _, s := range steps {
		if least[s.from]+s.cost < least[s.to] {
			least[s.to], last[s.to] = least[s.from]+s.cost, s
		}
		before[s.to] = logAddCosts(before[s.to], before[s.from]+sharpness*s.cost)
	}
	for _, s := range slices.Backward(steps) {
		after[s.from] = logAddCosts(after[s.from], after[s.to]+sharpness*s.cost)
	}
	for at := end; at > 0; at = last[at].from {
		if s := last[at]; s.glyph != nil {
			s.glyph.Grouping = min(1, math.Exp(before[end]-before[s.from]-sharpness*s.cost-after[s.to]))
			if isSevered(parts, s.from, s.to) {
				s.glyph.Grouping *= severedConfidence
			}
			glyphs = append(glyphs, *s.glyph)
		}
	}
	slices.Reverse(glyphs)
	return glyphs
}

// sharpness scales costs to log odds. They are capped and mild, so that no path is ever shut.
const sharpness = 2

// logAddCosts returns the cost of an event that can come about in two ways.
func logAddCosts(a, b float64) float64 {
	if math.IsInf(max(a, b), 1) {
		return min(a, b)
	}
	return min(a, b) - math.Log1p(math.Exp(-math.Abs(a-b)))
}
