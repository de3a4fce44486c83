package cell

import (
	"image"
	"math"
)

// Digits reads a row of count digits, or of any number if count is 0. A row that is about as long as
// a comb of that many square boxes is also read box by box, and the two readings are pooled.
func (e Ensemble) Digits(picture image.Image, inner image.Rectangle, count int) []Guess {
	const (
		rowWeight = 0.5  // the power on the probability of the row's reading
		boxWeight = 0.8  // and on that of the boxes', which are surer
		unlisted  = 2e-4 // the chance of a reading that one of the two did not give
		narrowest = 0.6  // width over height of a box in a comb
		widest    = 1.5  // and at the most
	)
	row := e.Reader.Digits(picture, inner)
	if aspect := float64(inner.Dx()) / float64(inner.Dy()*count); !(aspect > narrowest && aspect < widest) {
		return row
	}
	boxes := e.comb(picture, inner, count)
	if boxes == nil {
		return row
	}
	byRow, byBox, pooled := chancesOf(row), chancesOf(boxes), map[string]float64{}
	var total float64
	for _, guess := range append(boxes, row...) {
		if value := guess.Value; pooled[value] == 0 && (len(value) == count || value == Illegible) {
			pooled[value] = math.Pow(byRow[value]+unlisted, rowWeight) * math.Pow(byBox[value]+unlisted, boxWeight)
			total += pooled[value]
		}
	}
	for value := range pooled {
		pooled[value] /= total
	}
	if len(row[0].Value) == count && row[0].Value != boxes[0].Value {
		return disputedBetween(pooled, row[0].Value, boxes[0].Value)
	}
	return ranked(pooled)
}

// comb reads each box as a cell. It returns nil unless every one holds a single digit.
func (e Ensemble) comb(picture image.Image, inner image.Rectangle, count int) []Guess {
	chances := map[string]float64{"": 1}
	for i := range count {
		box := image.Rect(inner.Min.X+i*inner.Dx()/count, inner.Min.Y, inner.Min.X+(i+1)*inner.Dx()/count, inner.Max.Y)
		longer := map[string]float64{}
		for rank, digit := range e.Mark(NewView(picture, box)) {
			if len(digit.Value) != 1 || digitsValue(digit.Value) == Illegible {
				if rank == 0 {
					return nil
				}
				continue
			}
			for before, chance := range chances {
				longer[before+digit.Value] = chance * digit.Confidence
			}
		}
		chances = chancesOf(ranked(longer))
	}
	guesses, left := ranked(chances), 1.0
	for _, guess := range guesses {
		left -= guess.Confidence
	}
	return append(guesses, Guess{Illegible, max(left, 0)})
}

func chancesOf(guesses []Guess) map[string]float64 {
	chances := map[string]float64{}
	for _, guess := range guesses {
		chances[guess.Value] = guess.Confidence
	}
	return chances
}
