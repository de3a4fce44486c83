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
	// glyphSay is the power to which the glyph model's chances count beside the cell reader's.
	glyphSay = 0.8
	// glyphSlip is the least chance of any digit, since the cut may have been wrong.
	glyphSlip = 0.004
	// overlooked is the chance given to a reading that only the glyph model thought of.
	overlooked = 0.001
	disputed   = recognise.Disputed
)

// Panel reads marks with two models that err in different ways: the cell reader, which sees the cell
// whole, and the glyph model, which sees each digit close up where the digits stand apart.
type Panel struct {
	*Reader
	Glyphs *recognise.Recogniser
}

// Mark is Reader.Mark with the glyph model's opinion weighed in. That opinion only shares out the
// chance among readings of the same form, such as 12.5 and 17.5.
func (p Panel) Mark(view View) []Guess {
	guesses := p.Reader.Mark(view)
	whole, half := strings.CutSuffix(guesses[0].Value, ".5")
	if whole == "" || digitsValue(whole) == Illegible || half && whole == "0" {
		return guesses
	}
	figures := view.figures()
	if len(figures) < len(whole) || half != (len(figures) > len(whole)) {
		return guesses
	}
	var opinions [][10]float64
	for _, figure := range figures[:len(whole)] {
		opinions = append(opinions, p.Glyphs.Recognise(figure).Digits())
	}
	return reconsidered(guesses, opinions)
}

// reconsidered weighs in an opinion on each of the first digits of the likeliest guess.
func reconsidered(guesses []Guess, opinions [][10]float64) []Guess {
	count := len(opinions)
	chances, suggested := chancesOf(guesses), []byte(guesses[0].Value)
	for i, opinion := range opinions {
		suggested[i] = '0' + byte(slices.Index(opinion[:], slices.Max(opinion[:])))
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
			for i, opinion := range opinions {
				chances[guess.Value] *= math.Pow(opinion[guess.Value[i]-'0']+glyphSlip, glyphSay)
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

// figures cuts the writing in the cell where it leaves a gap, from the left. Dots are left out. It
// returns nothing if a figure runs into a rule, and so has no known edge.
func (v View) figures() (figures []*image.Gray) {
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
		figures = append(figures, alone(ink, group))
	}
	return figures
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
