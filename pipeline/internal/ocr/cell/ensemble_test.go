package cell

import (
	"image"
	"image/draw"
	"math"
	"testing"
)

func opinionFor(digit int, chance float64) (opinion [10]float64) {
	for i := range opinion {
		opinion[i] = (1 - chance) / 9
	}
	opinion[digit] = chance
	return opinion
}

func TestASecondOpinionOnlySharesOutReadingsOfOneForm(t *testing.T) {
	guesses := []Guess{{"12.5", 0.6}, {"17.5", 0.25}, {"12", 0.1}, {Illegible, 0.05}}
	for name, test := range map[string]struct {
		second      [10]float64
		best        string
		least, most float64
	}{
		"agreeing":     {opinionFor(2, 0.99), "12.5", 0.83, 0.85},
		"abstaining":   {opinionFor(2, 0.1), "12.5", 0.59, 0.6},
		"disagreeing":  {opinionFor(7, 0.99), "17.5", 0.5, disputed},
		"on a new one": {opinionFor(9, 0.99), "12.5", 0.4, 0.59},
	} {
		got := rescored(guesses, [][10]float64{opinionFor(1, 0.99), test.second})
		if got[0].Value != test.best || got[0].Confidence < test.least || got[0].Confidence > test.most {
			t.Errorf("%s: %v", name, got)
		}
		if chances := chancesOf(got); chances["12"] != 0.1 || chances[Illegible] != 0.05 {
			t.Errorf("%s moved readings of another form: %v", name, got)
		}
	}
}

func TestFiguresAreCutAtGapsAndDotsLeftOut(t *testing.T) {
	inner := image.Rect(20, 20, 120, 120)
	picture := image.NewGray(inner.Inset(-20))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	if depth := NewView(picture, inner).InkDepth(); depth != 0 || NewView(picture, inner).digits() != nil {
		t.Errorf("a blank has ink %g deep, or figures", depth)
	}
	for _, stroke := range []image.Rectangle{image.Rect(45, 50, 49, 90), image.Rect(60, 86, 64, 90), image.Rect(75, 55, 79, 90), image.Rect(75, 50, 95, 53)} {
		draw.Draw(picture, stroke, image.Black, image.Point{}, draw.Src)
	}
	digits := NewView(picture, inner).digits()
	if len(digits) != 2 || digits[0].Rect.Dx() >= digits[1].Rect.Dx() {
		t.Errorf("%d figures, or in the wrong order", len(digits))
	}
	if depth := NewView(picture, inner).InkDepth(); math.Abs(depth-1) > 0.01 {
		t.Errorf("black ink is %g deep", depth)
	}
}
