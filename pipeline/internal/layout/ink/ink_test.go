package ink

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/synth/scene"
)

func rings(rows, columns int) scene.Text {
	return slices.Repeat(scene.Text{slices.Repeat([]scene.Word{{ring()}}, columns)}, rows)
}

// scan draws a ring in each of some greys, in rows of four, on clean white paper.
func scan(greys ...uint8) *image.Gray {
	picture, shape := convert.WhiteGray(image.Rect(0, 0, 600, 400)), ring()
	cover := (*image.Alpha)(OnWhite(shape))
	for i, grey := range greys {
		at := shape.Rect.Add(image.Pt(80+120*(i%4), 80+120*(i/4)))
		draw.DrawMask(picture, at, image.NewUniform(color.Gray{grey}), image.Point{}, cover, image.Point{}, draw.Over)
	}
	return picture
}

func TestAHardShadowNeitherAddsInkNorPalesIt(t *testing.T) {
	notebook := scene.Notebook()
	notebook.Ruling, notebook.Shadow, notebook.ShadowEdge = scene.Plain, 0.55, 0.1
	layer := extract(notebook, rings(2, 4))
	if len(layer.Blobs) != 8 {
		t.Fatalf("%d blobs, want 8", len(layer.Blobs))
	}
	for _, blob := range layer.Blobs {
		if math.Abs(blob.Peak/layer.Peak-1) > 0.15 {
			t.Errorf("the ring at %v has a darkness of %.0f, and the page %.0f", blob.Box, blob.Peak, layer.Peak)
		}
	}
}

func TestPencilBesideAPenStaysAndShowThroughGoes(t *testing.T) {
	const pen, pencil, showThrough = 20, 150, 220
	layer := Extract(paper.NewPhoto(scan(pen, pen, pen, pen, pencil, pencil, showThrough, showThrough)), Hints{})
	if len(layer.Blobs) != 6 {
		t.Errorf("%d blobs, want the 4 in pen and the 2 in pencil", len(layer.Blobs))
	}
}

func TestBlankRuledPaperHasNoWriting(t *testing.T) {
	notebook := scene.Notebook()
	notebook.Margin, notebook.Noise = 5, 4
	if layer := extract(notebook, scene.Text{{}, {}, {}}); layer.LooksWritten() {
		t.Errorf("%d blobs look written", len(layer.Blobs))
	}
}

func TestRowsAreLevelledUnlessHintedOtherwise(t *testing.T) {
	notebook := scene.Notebook()
	notebook.Height, notebook.Specks, notebook.Ruling, notebook.DeskWidth, notebook.Taper, notebook.Turn = height, 0, scene.Plain, 0, 0, 12
	picture, _ := notebook.Photo(rings(2, 6), rand.New(rand.NewPCG(1, 0)))
	for hints, want := range map[Hints]float64{{}: 12, {OtherSkew: true}: 0} {
		if got := Extract(paper.NewPhoto(picture), hints).Skew * 180 / math.Pi; math.Abs(got-want) > 1 {
			t.Errorf("%+v: turned by %.1f degrees, want %g", hints, got, want)
		}
	}
}

func TestBlurGrowsWithTheLens(t *testing.T) {
	before := 0.0
	for _, sigma := range []float64{0.01, 0.04, 0.07} {
		notebook := scene.Notebook()
		notebook.Ruling, notebook.Blur = scene.Plain, sigma
		layer := extract(notebook, rings(1, 4))
		blur := layer.Blur() / layer.View.Zoom()
		if blur < 1.2*before || blur == 0 {
			t.Errorf("a sigma of %g gives %.1f pixels, after %.1f", sigma, blur, before)
		}
		before = blur
	}
}

func TestACorrectedLayerHasTheSameBlobsLarger(t *testing.T) {
	photo := paper.NewPhoto(scan(20, 20, 20, 20))
	first := Extract(photo, Hints{})
	again := Corrected(photo, first, Correction{Zoom: 2, Size: first.Size})
	if len(first.Blobs) != 4 || len(again.Blobs) != 4 || math.Abs(again.Size/first.Size-2) > 0.1 {
		t.Fatalf("%d blobs of %.0f pixels became %d of %.0f", len(first.Blobs), first.Size, len(again.Blobs), again.Size)
	}
	was, is := first.View.ToPhoto.Bounds(first.Extent(0)), again.View.ToPhoto.Bounds(again.Extent(0))
	if !is.In(was.Inset(-2)) || !was.In(is.Inset(-2)) {
		t.Errorf("the writing moved from %v to %v", was, is)
	}
}

func TestTheTopIsTheSideThatTurnsUp(t *testing.T) {
	page := image.Rect(0, 0, 100, 60)
	for quarters, want := range []image.Rectangle{image.Rect(0, 0, 100, 10), image.Rect(0, 0, 10, 60), image.Rect(0, 50, 100, 60), image.Rect(90, 0, 100, 60)} {
		if got := atTop(page, quarters, 10); got != want {
			t.Errorf("after %d turns: %v, want %v", quarters, got, want)
		}
	}
}
