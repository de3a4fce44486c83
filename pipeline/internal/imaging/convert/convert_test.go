package convert

import (
	"image"
	"image/color"
	"slices"
	"testing"
)

// written returns three pixels, of paper, ink and nothing, cut from the middle of a larger picture.
func written(paper, ink color.RGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rect(-4, -4, 9, 9))
	picture.SetRGBA(2, 3, paper)
	picture.SetRGBA(3, 3, ink)
	return picture.SubImage(image.Rect(2, 3, 5, 4)).(*image.RGBA)
}

func TestEachGreyOfRedInkOnWhite(t *testing.T) {
	picture := written(color.RGBA{255, 255, 255, 255}, color.RGBA{230, 40, 90, 255})
	for name, c := range map[string]struct {
		got  *image.Gray
		want []uint8
	}{
		"red":    {Channel(OnWhite(picture, picture.Rect), Red), []uint8{255, 230, 255}},
		"widest": {WidestChannel(picture), []uint8{255, 40, 255}},
		"luma":   {Luma(picture), []uint8{255, 102, 255}},
		"ink":    {Ink(picture, [3]float64{255, 255, 255}), []uint8{230, 66, 230}},
	} {
		if !slices.Equal(c.got.Pix, c.want) {
			t.Errorf("%s: %v, want %v", name, c.got.Pix, c.want)
		}
	}
}

func TestInkTakesTintedPaperAsNeutral(t *testing.T) {
	pen := color.RGBA{A: 255}
	yellow, grey := Ink(written(color.RGBA{240, 230, 120, 255}, pen), [3]float64{240, 230, 120}), Ink(written(color.RGBA{240, 240, 240, 255}, pen), [3]float64{240, 240, 240})
	if gap := int(yellow.Pix[0]) - int(grey.Pix[0]); max(gap, -gap) > 1 || yellow.Pix[1] != 0 {
		t.Errorf("yellow paper gives %v, and grey %v", yellow.Pix, grey.Pix)
	}
}

func TestOnWhiteCopiesOnlyWhatIsTransparent(t *testing.T) {
	picture := written(color.RGBA{9, 9, 9, 255}, color.RGBA{A: 255})
	opaque, all := OnWhite(picture, image.Rect(2, 3, 4, 4)), OnWhite(picture, picture.Rect)
	if &opaque.Pix[0] != &picture.Pix[0] || all.Rect != picture.Rect || !all.Opaque() || picture.Opaque() {
		t.Errorf("got %v and %v of %v", opaque.Rect, all.Pix, picture.Rect)
	}
}
