package ruling

import (
	"flag"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"vachak/pipeline/internal/imaging/geometry"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// noisePhoto is a part of a larger picture, so that its rows are not packed.
func noisePhoto(t *rapid.T) image.Image {
	colour := image.NewRGBA(image.Rect(0, 0, 70, 70))
	_, _ = rand.NewChaCha8([32]byte{rapid.Byte().Draw(t, "seed")}).Read(colour.Pix)
	part := image.Rect(3, 2, rapid.IntRange(30, 70).Draw(t, "right"), rapid.IntRange(30, 70).Draw(t, "bottom"))
	if rapid.Bool().Draw(t, "grey") {
		gray := image.NewGray(colour.Rect)
		draw.Draw(gray, gray.Rect, colour, image.Point{}, draw.Src)
		return gray.SubImage(part)
	}
	return colour.SubImage(part)
}

// blockSums adds up a square of pixels, in which the picture repeats its edges.
func blockSums(picture image.Image, corner image.Point, side int) (red, green, blue int) {
	bounds := picture.Bounds()
	for i := range side * side {
		x, y := min(max(corner.X+i%side, 0), bounds.Dx()-1), min(max(corner.Y+i/side, 0), bounds.Dy()-1)
		c := color.RGBAModel.Convert(picture.At(bounds.Min.X+x, bounds.Min.Y+y)).(color.RGBA)
		red, green, blue = red+int(c.R), green+int(c.G), blue+int(c.B)
	}
	return red, green, blue
}

func TestAReducedPixelIsTheMeanOfItsBlock(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		picture, step := noisePhoto(t), rapid.IntRange(1, 7).Draw(t, "step")
		photo := Unsearched(picture)
		photo.step = step
		gray := photo.reduced()
		for i, got := range gray.Pix {
			r, g, b := blockSums(picture, image.Pt(i%gray.Stride, i/gray.Stride).Mul(step), step)
			if want := (r + 2*g + b) / (4 * step * step); int(got) != want {
				t.Fatalf("pixel %d is %d, want %d", i, got, want)
			}
		}
	})
}

func TestARenderedPixelIsTheMeanOfItsBlock(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		picture, step := noisePhoto(t), rapid.IntRange(1, 4).Draw(t, "step")
		corner := image.Pt(rapid.IntRange(-8, 40).Draw(t, "x"), rapid.IntRange(-8, 40).Draw(t, "y"))
		toPhoto := geometry.Scale(float64(step), float64(step)).Then(geometry.Shift(float64(corner.X), float64(corner.Y)))
		view := Unsearched(picture).Render(geometry.Frame{Size: image.Pt(5, 5), ToPhoto: toPhoto})
		for i := range 25 {
			r, g, b := blockSums(picture, image.Pt(i%5, i/5).Mul(step).Add(corner), step)
			count := step * step
			if got, want := view.RGBAAt(i%5, i/5), (color.RGBA{uint8(r / count), uint8(g / count), uint8(b / count), math.MaxUint8}); got != want {
				t.Fatalf("pixel %d is %v, want %v", i, got, want)
			}
		}
	})
}

func TestAnyCellCanBeCropped(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var cell Quad
		for i := range cell {
			cell[i].X, cell[i].Y = float64(rapid.IntRange(-100, 700).Draw(t, "x")), float64(rapid.IntRange(-100, 700).Draw(t, "y"))
		}
		if crop, inner := Unsearched(image.NewRGBA(image.Rect(0, 0, 600, 600))).Crop(cell, 0.3); !crop.Opaque() || !inner.In(crop.Rect) {
			t.Fatalf("%v is not within an opaque %v", inner, crop.Rect)
		}
	})
}
