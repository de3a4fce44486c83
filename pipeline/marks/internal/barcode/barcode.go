// Package barcode reads the sticker that names a candidate.
package barcode

import (
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/datamatrix"
	"github.com/makiuchi-d/gozxing/oned"
	"github.com/makiuchi-d/gozxing/qrcode"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/layout/ink"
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
	return soleID(scan(picture, func(height int) int { return height/scanLines + 1 }))
}

func soleID(texts []string) (string, bool) {
	if texts = slices.Compact(texts); len(texts) != 1 {
		return "", false
	}
	text := texts[0]
	if text == "" || !utf8.ValidString(text) || utf8.RuneCountInString(text) > longestID || strings.ContainsFunc(text, unicode.IsControl) {
		return "", false
	}
	return text, true
}

// scan returns the text of each code. Pitch gives the distance between the lines that cross a length.
func scan(picture *image.Gray, pitch func(length int) int) []string {
	size := picture.Rect.Size()
	if texts := slices.Concat(bars(picture, pitch(size.Y)), bars(cv.Transpose(picture), pitch(size.X)), squares(picture)); len(texts) > 0 {
		return texts
	}
	// A hard shadow defeats the library's threshold.
	even := ink.OnWhite(ruling.Darkness(picture, min(size.X, size.Y)/8+1))
	return slices.Concat(bars(even, pitch(size.Y)), squares(even))
}

func bitmap(picture *image.Gray) *gozxing.BinaryBitmap {
	size := picture.Rect.Size()
	source, _ := gozxing.NewPlanarYUVLuminanceSource(picture.Pix, size.X, size.Y, 0, 0, size.X, size.Y, false) // fails only for a crop
	bits, _ := gozxing.NewBinaryBitmap(gozxing.NewHybridBinarizer(source))                                     // fails only for nil
	return bits
}

func squares(picture *image.Gray) (texts []string) {
	bits := bitmap(picture)
	for _, reader := range []gozxing.Reader{qrcode.NewQRCodeReader(), datamatrix.NewDataMatrixReader()} {
		if result, err := reader.Decode(bits, map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_TRY_HARDER: true}); err == nil {
			texts = append(texts, strings.TrimSpace(result.GetText()))
		}
	}
	return texts
}

func bars(picture *image.Gray, pitch int) (texts []string) {
	bits, votes := bitmap(picture), map[string]int{}
	readers := []gozxing.Reader{oned.NewCode128Reader(), oned.NewCode39Reader(), oned.NewMultiFormatUPCEANReader(nil)}
	for y := 0; y < picture.Rect.Dy(); y += pitch {
		row, err := bits.GetBlackRow(y, nil)
		if err != nil || !hasBars(row) {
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
			texts = append(texts, text)
		}
	}
	return texts
}

// hasBars spares the readers a row with fewer bars than the shortest code has.
func hasBars(row *gozxing.BitArray) bool {
	const fewest = 13 // Code 128, with one letter
	at := 0
	for range fewest {
		if at = row.GetNextSet(at); at >= row.GetSize() {
			return false
		}
		at = row.GetNextUnset(at)
	}
	return true
}
