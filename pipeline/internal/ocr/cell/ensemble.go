package cell

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/recognise"
)

const (
	// glyphWeight is the power to which the glyph model's chances count beside the cell reader's.
	glyphWeight = 0.8
	// glyphFloor is the least chance of any digit, since the cut may have been wrong.
	glyphFloor = 0.004
	// overlooked is the chance given to a reading that only the glyph model thought of.
	overlooked = 0.001
	disputed   = recognise.Disputed
)

// Ensemble reads marks with two models that err in different ways: the cell reader, which sees the cell
// whole, and the glyph model, which sees each digit close up where the digits stand apart.
type Ensemble struct {
	*Reader
	Glyphs *recognise.Recogniser
}

// Mark is Reader.Mark with the glyph model's probabilities weighed in. They only share out the
// chance among readings of the same form, such as 12.5 and 17.5.
func (e Ensemble) Mark(view View) []Guess {
	guesses := e.Reader.Mark(view)
	whole, half := strings.CutSuffix(guesses[0].Value, ".5")
	if whole == "" || digitsValue(whole) == Illegible || half && whole == "0" {
		return guesses
	}
	digits := view.digits()
	if len(digits) < len(whole) || half != (len(digits) > len(whole)) {
		return guesses
	}
	var byGlyph [][10]float64
	for _, digit := range digits[:len(whole)] {
		byGlyph = append(byGlyph, e.Glyphs.Recognise(digit).Digits())
	}
	return rescored(guesses, byGlyph)
}

// rescored weighs in the glyph model's probabilities for each of the first digits of the likeliest guess.
func rescored(guesses []Guess, byGlyph [][10]float64) []Guess {
	count := len(byGlyph)
	chances, suggested := chancesOf(guesses), []byte(guesses[0].Value)
	for i, byDigit := range byGlyph {
		suggested[i] = '0' + byte(slices.Index(byDigit[:], slices.Max(byDigit[:])))
	}
	if count == 1 || suggested[0] != '0' {
		chances[string(suggested)] = max(chances[string(suggested)], overlooked*guesses[0].Confidence)
	}
	alike := func(value string) bool {
		return len(value) == len(suggested) && value[count:] == string(suggested[count:]) && digitsValue(value[:count]) != Illegible
	}
	var before, after float64
	for _, guess := range guesses {
		if alike(guess.Value) {
			before += guess.Confidence
		}
	}
	for _, guess := range ranked(chances) {
		if alike(guess.Value) {
			for i, byDigit := range byGlyph {
				chances[guess.Value] *= math.Pow(byDigit[guess.Value[i]-'0']+glyphFloor, glyphWeight)
			}
			after += chances[guess.Value]
		}
	}
	for value := range chances {
		if alike(value) {
			chances[value] *= before / after
		}
	}
	return disputedBetween(chances, guesses[0].Value, ranked(chances)[0].Value)
}

// disputedBetween ranks chances. If a and b differ, the likelier is left in doubt.
func disputedBetween(chances map[string]float64, a, b string) []Guess {
	if chances[a] < chances[b] {
		a, b = b, a
	}
	if excess := chances[a] - disputed; a != b && excess > 0 {
		chances[a], chances[b] = disputed, chances[b]+excess
	}
	return ranked(chances)
}

// digits cuts the writing in the cell where it leaves a gap, from the left. Dots are left out. It
// returns nothing if a figure runs into a rule, and so has no known edge.
func (v View) digits() (digits []*image.Gray) {
	const (
		ruleShare  = 20  // the cell's height over how far its rules may come in
		paper      = 0.9 // leaves room for paper that is lighter than usual
		firmInk    = 0.3 // of the darkest
		leastShare = 0.4 // of the tallest figure's height
	)
	crop := v.darkness(ruleShare, paper)
	if len(crop.Pix) == 0 {
		return nil
	}
	ink := raster.Darkness(glyph.Isolate(crop.Gray()))
	parts := ink.Above(firmInk * slices.Max(ink.Pix)).Components()
	slices.SortStableFunc(parts, func(a, b raster.Component) int { return cmp.Compare(a.Box.Min.X, b.Box.Min.X) })
	var groups []raster.Component
	tallest := 0
	for _, part := range parts {
		if last := len(groups) - 1; last >= 0 && 2*(groups[last].Box.Max.X-part.Box.Min.X) > min(groups[last].Box.Dx(), part.Box.Dx()) {
			part, groups = raster.Component{Box: part.Box.Union(groups[last].Box), Pixels: slices.Concat(groups[last].Pixels, part.Pixels)}, groups[:last]
		}
		groups, tallest = append(groups, part), max(tallest, part.Box.Dy())
	}
	for _, group := range groups {
		if float64(max(group.Box.Dx(), group.Box.Dy())) < leastShare*float64(tallest) {
			continue
		}
		if !group.Box.In(ink.Bounds().Inset(1)) {
			return nil
		}
		digits = append(digits, alone(ink, group))
	}
	return digits
}

// alone returns one component with its soft edge, on white.
func alone(ink raster.Plane, part raster.Component) *image.Gray {
	near := raster.NewPlane(ink.W, ink.H)
	for _, i := range part.Pixels {
		near.Pix[i] = 1
	}
	near = near.LocalMax(1)
	for i, v := range ink.Pix {
		near.Pix[i] *= v
	}
	return near.Crop(part.Box.Inset(-3)).Gray()
}
