package corpus

import (
	"image"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

// digitRows is a collection of Western digits in rows of ten.
const digitRows = "en-digit-strings"

var heldDigitRowWriters = []string{"set-12", "set-20", "set-25"}

// TraceDigitRows returns the pen strokes of the digits in real rows, of the training writers or of
// those held for validation. Single digits are taken because the rows repeat and could be learnt.
func TraceDigitRows(dataFolder string, held bool) (numerals Numerals, err error) {
	rows, err := dataset.Load(filepath.Join(dataFolder, digitRows), "train")
	if err != nil {
		return numerals, err
	}
	rows = slices.DeleteFunc(rows, func(row dataset.Row) bool { return slices.Contains(heldDigitRowWriters, row.Writer) != held })
	traced := make([][]synth.Strokes, len(rows))
	parallel.For(len(rows), func(i int) {
		if boxes := partAtGaps(rows[i].Picture); len(boxes) == len(rows[i].Text) {
			for _, box := range boxes {
				traced[i] = append(traced[i], Trace(glyph.Isolate(rows[i].Picture.SubImage(box).(*image.Gray))))
			}
		}
	})
	for i, digits := range traced {
		for k, strokes := range digits {
			if digit := rows[i].Text[k] - '0'; digit < 10 && len(strokes) > 0 {
				numerals[digit] = append(numerals[digit], strokes)
			}
		}
	}
	return numerals, nil
}

// partAtGaps returns a box for each run of inked columns.
func partAtGaps(picture *image.Gray) (boxes []image.Rectangle) {
	const inkShare, leastWidth = 0.4, 2 // of the way from the paper to the darkest ink; pixels
	dark := raster.Darkness(picture)
	sorted := slices.Sorted(slices.Values(dark.Pix))
	paper, darkest := sorted[len(sorted)/2], sorted[len(sorted)*995/1000]
	inked := dark.Above(paper + inkShare*(darkest-paper)).Transposed()
	start := 0
	for x := range dark.W + 1 {
		if x < dark.W && slices.Contains(inked.Pix[x*dark.H:][:dark.H], true) {
			continue
		}
		if x-start >= leastWidth {
			boxes = append(boxes, image.Rect(start-1, 0, x+1, dark.H).Add(picture.Rect.Min))
		}
		start = x + 1
	}
	return boxes
}
