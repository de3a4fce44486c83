package segment

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"
)

const size, stroke = 40, 3

var style = Style{Size: size, Stroke: stroke, Signs: true}

// block is a solid piece.
func block(x, y, w, h int) Piece {
	var pixels []pixel
	for i := range w * h {
		pixels = append(pixels, pixel{int16(x + i%w), int16(y + i/w), 0xff})
	}
	return newPiece(pixels)
}

func counts(lines []Line) (pieces []int) {
	for _, line := range lines {
		pieces = append(pieces, len(line.Pieces))
	}
	return pieces
}

func TestSlopingLinesKeepTheirPiecesAndOrder(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		slope := 0.16*rng.Float64() - 0.08
		var pieces []Piece
		want := []int{14, 5, 20}
		for row, count := range want {
			for i := range count {
				pieces = append(pieces, block(40*i, 100+75*row+int(slope*float64(40*i))+rng.IntN(7), 28, 34+rng.IntN(10)))
			}
		}
		rng.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
		if got := counts(Lines(pieces, style)); !slices.Equal(got, want) {
			t.Errorf("seed %d: lines of %v, want %v", seed, got, want)
		}
	}
}

func TestSignsDustAndTouchingLines(t *testing.T) {
	pieces := []Piece{
		block(0, 100, 30, 40), block(50, 100, 30, 40), block(0, 170, 30, 40), block(50, 170, 30, 40),
		block(8, 74, 12, 22), // a vowel sign
		join(block(100, 100, 30, 40), block(110, 140, 3, 30), block(100, 170, 30, 40)),
		block(300, 20, 4, 4), // dust
	}
	if got := counts(Lines(pieces, style)); !slices.Equal(got, []int{4, 3}) {
		t.Errorf("lines of %v, want [4 3]", got)
	}
}

func TestTallSignsDoNotSplitARow(t *testing.T) {
	var pieces []Piece
	for i := range 4 * 10 {
		pieces = append(pieces, block(100*(i%10), 130*(i/10), 30, 40))
	}
	// These lead the second row up, one after another.
	pieces = append(pieces, block(335, 108, 40, 44), block(380, 96, 40, 44), block(435, 82, 50, 44), block(490, 80, 50, 44))
	if got := counts(Lines(pieces, style)); !slices.Equal(got, []int{10, 14, 10, 10}) {
		t.Errorf("lines of %v, want [10 14 10 10]", got)
	}
	if got := chain(pieces, size); len(got) == 4 {
		t.Error("the signs led nothing astray")
	}
}

func TestGlyphsAreJoinedAndPartedAsTheJudgeLikes(t *testing.T) {
	const glyphWidth = 34
	score := func(picture *image.Gray) (struct{}, float64) {
		if off := picture.Rect.Dx() - 4 - glyphWidth; max(off, -off) <= 5 {
			return struct{}{}, 0.99
		}
		return struct{}{}, 0.001
	}
	line := Line{Size: size, Pieces: []Piece{
		block(0, 0, 22, 40), block(30, 0, 4, 40), // one glyph in two pieces
		join(block(60, 0, 32, 40), block(92, 20, 4, 3), block(96, 0, 32, 40)), // two that touch
		block(150, 36, 4, 4),  // dust
		block(200, 0, 60, 40), // a scribble
	}}
	var lefts []int
	for _, glyph := range Glyphs(t.Context(), line, style, score) {
		lefts = append(lefts, glyph.Box.Min.X/10)
	}
	if want := []int{0, 6, 9, 20}; !slices.Equal(lefts, want) {
		t.Errorf("glyphs start at %v tens of pixels, want %v", lefts, want)
	}
}

func TestWordGaps(t *testing.T) {
	for name, test := range map[string]struct {
		gaps   []float64
		breaks int
	}{
		"one number":           {[]float64{0.1, 0.3, 0.2, 0.25}, 0},
		"single glyphs":        {[]float64{0.6, 0.9, 0.7, 0.5}, 4},
		"far-flung glyphs":     {[]float64{0.9, 3, 1.2, 5}, 4},
		"numbers":              {[]float64{0.2, 1, 0.1, 0.3, 0.8}, 2},
		"numbers, wide":        {[]float64{0.5, 1.8, 0.55, 0.45, 2}, 2},
		"numbers, close":       {[]float64{0.05, 0.55, 0.1, 0, 0.6}, 2},
		"two glyphs, together": {[]float64{0.25}, 0},
		"two glyphs, apart":    {[]float64{0.8}, 1},
	} {
		limit := WordGaps([][]float64{test.gaps})[0]
		if got := len(slices.DeleteFunc(test.gaps, func(gap float64) bool { return gap <= limit })); got != test.breaks {
			t.Errorf("%s: %d breaks at a limit of %.2f, want %d", name, got, limit, test.breaks)
		}
	}
}

func TestFourTurnsChangeNothing(t *testing.T) {
	pieces := []Piece{block(3, 5, 7, 11)}
	once := Turned(pieces, 1)
	if back := Turned(once, 3); once[0].Box != image.Rect(-16, 3, -5, 10) || back[0].Box != pieces[0].Box {
		t.Errorf("turned once to %v and back to %v", once[0].Box, back[0].Box)
	}
}
