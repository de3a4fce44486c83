package barcode

import (
	"image"
	"image/draw"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/datamatrix"
	"github.com/makiuchi-d/gozxing/oned"
	"github.com/makiuchi-d/gozxing/qrcode"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/marks/internal/ruling"
)

type sticker struct {
	writer gozxing.Writer
	format gozxing.BarcodeFormat
	text   string
	at     image.Rectangle
}

func findAmong(t *testing.T, stickers ...sticker) (string, bool) {
	sheet := image.NewGray(image.Rect(0, 0, 900, 1200))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	for _, s := range stickers {
		code, err := s.writer.Encode(s.text, s.format, s.at.Dx(), s.at.Dy(), nil)
		if err != nil {
			t.Fatal(err)
		}
		draw.Draw(sheet, s.at, code, image.Point{}, draw.Src)
	}
	return Find(ruling.NewPhoto(sheet), geometry.Frame{Size: sheet.Rect.Size(), ToPhoto: geometry.Scale(1, 1)})
}

func TestOneCodeIsFoundAnywhereAndTwoAreNoID(t *testing.T) {
	stickers := []sticker{
		{qrcode.NewQRCodeWriter(), gozxing.BarcodeFormat_QR_CODE, "GJ/0042", image.Rect(800, 10, 890, 100)},
		{oned.NewCode128Writer(), gozxing.BarcodeFormat_CODE_128, "7", image.Rect(20, 1140, 200, 1180)},
		{datamatrix.NewDataMatrixWriter(), gozxing.BarcodeFormat_DATA_MATRIX, "GJ0042", image.Rect(60, 300, 130, 370)},
		{qrcode.NewQRCodeWriter(), gozxing.BarcodeFormat_QR_CODE, "a large one", image.Rect(300, 400, 850, 950)},
	}
	for _, s := range stickers {
		if text, ok := findAmong(t, s); !ok || text != s.text {
			t.Errorf("%v at %v: got %q", s.format, s.at, text)
		}
	}
	if text, ok := findAmong(t, stickers[:2]...); ok {
		t.Errorf("two codes gave %q", text)
	}
}
