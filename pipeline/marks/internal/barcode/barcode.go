// Package barcode reads the sticker that names a candidate.
package barcode

import (
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/datamatrix"
	"github.com/makiuchi-d/gozxing/oned"
	"github.com/makiuchi-d/gozxing/qrcode"

	"vachak/pipeline/internal/cv"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	longestID = 64 // letters
	scanLines = 60 // across the picture, each way
	agreeing  = 2  // scan lines, since some kinds of bars have no check digit
)

// Read returns the text of the QR, Data Matrix, Code 128, Code 39, EAN or UPC code in a level
// picture. It reports false if there is none, if there are two that differ, or if the text is no id.
func Read(picture *image.Gray) (string, bool) {
	texts := map[string]bool{}
	bars(picture, texts)
	bars(cv.Transpose(picture), texts)
	squares(picture, texts)
	if len(texts) == 0 {
		// A hard shadow defeats the library's threshold.
		even := ruling.Darkness(picture, min(picture.Rect.Dx(), picture.Rect.Dy())/8+1)
		for i, dark := range even.Pix {
			even.Pix[i] = ^dark
		}
		bars(even, texts)
		squares(even, texts)
	}
	for text := range texts {
		usable := text != "" && utf8.ValidString(text) && utf8.RuneCountInString(text) <= longestID && !strings.ContainsFunc(text, unicode.IsControl)
		if len(texts) == 1 && usable {
			return text, true
		}
	}
	return "", false
}

func bitmap(picture *image.Gray) *gozxing.BinaryBitmap {
	size := picture.Rect.Size()
	source, _ := gozxing.NewPlanarYUVLuminanceSource(picture.Pix, size.X, size.Y, 0, 0, size.X, size.Y, false) // fails only for a crop
	bits, _ := gozxing.NewBinaryBitmap(gozxing.NewHybridBinarizer(source))                                     // fails only for nil
	return bits
}

func squares(picture *image.Gray, texts map[string]bool) {
	bits := bitmap(picture)
	for _, reader := range []gozxing.Reader{qrcode.NewQRCodeReader(), datamatrix.NewDataMatrixReader()} {
		if result, err := reader.Decode(bits, map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_TRY_HARDER: true}); err == nil {
			texts[strings.TrimSpace(result.GetText())] = true
		}
	}
}

func bars(picture *image.Gray, texts map[string]bool) {
	bits, votes := bitmap(picture), map[string]int{}
	readers := []gozxing.Reader{oned.NewCode128Reader(), oned.NewCode39Reader(), oned.NewMultiFormatUPCEANReader(nil)}
	for y := 0; y < picture.Rect.Dy(); y += picture.Rect.Dy()/scanLines + 1 {
		row, err := bits.GetBlackRow(y, nil)
		if err != nil {
			continue
		}
		for range 2 {
			for _, reader := range readers {
				// The short UPC-E is found in handwriting too often to be trusted.
				if result, err := reader.(oned.RowDecoder).DecodeRow(y, row, nil); err == nil && result.GetBarcodeFormat() != gozxing.BarcodeFormat_UPC_E {
					votes[strings.TrimSpace(result.GetText())]++
				}
			}
			row.Reverse()
		}
	}
	for text, count := range votes {
		if count >= agreeing {
			texts[text] = true
		}
	}
}
