package realwords

import (
	"cmp"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/layout/textline"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/dataset"
)

// plainlyWrong is the cost of a label, in nats for each symbol, above which it is taken to be wrong
// or its ink to be spoilt. Hard hands with right labels lie below it.
const plainlyWrong = 4

// Prepare takes the ink of each word twice: as the station finds it on a page, and in a close crop.
// It leaves out the ink in which reader cannot find the label, and counts it.
func Prepare(dataFolder string, reader line.Reader) (set Set, leftOut int, err error) {
	rows, err := dataset.Load(filepath.Join(dataFolder, Collection), "train")
	if err != nil {
		return Set{}, 0, err
	}
	const inksOfEach = 2
	prepared := make([][]Word, len(rows))
	parallel.For(len(rows), func(i int) {
		symbols, ok := orthography.Visual(orthography.WithEyelash(strings.Join(strings.Fields(rows[i].Text), " ")), language.Devanagari)
		if !ok || symbols == "" {
			return
		}
		asCrop, _ := ink.OfCrop(rows[i].Picture)
		for _, plane := range [inksOfEach]raster.Plane{asPage(rows[i].Picture), asCrop} {
			if word, cost := newWord(plane, symbols, reader); cost < plainlyWrong {
				prepared[i] = append(prepared[i], word)
			}
		}
	})
	for i, words := range prepared {
		if leftOut += inksOfEach - len(words); IsHeld(rows[i].Text) {
			set.Held = append(set.Held, words...)
		} else {
			set.Train = append(set.Train, words...)
		}
	}
	return set, leftOut, nil
}

// asPage is the longest line that the page stages find in a picture.
func asPage(picture *image.Gray) raster.Plane {
	found := textline.NewBlock(ink.Extract(paper.NewPhoto(picture), ink.Hints{}), 0).Lines()
	if len(found) == 0 {
		return raster.Plane{}
	}
	return slices.MaxFunc(found, func(a, b textline.Line) int { return cmp.Compare(a.Width, b.Width) }).Ink()
}

// newWord also returns the cost of the label, in nats for each symbol.
func newWord(plane raster.Plane, symbols string, reader line.Reader) (Word, float64) {
	strip := line.NewStrip(plane)
	frames, cost := align(reader.Forward(strip).Probabilities(1), symbols)
	if frames == nil {
		return Word{}, cost
	}
	level := levelled(plane, strip)
	word := Word{Picture: level.Gray(), Symbols: symbols, Headline: findHeadline(level)}
	word.Cuts = findCuts(level, word, frames)
	return word, cost / float64(len(frames))
}

// levelled draws the ink as it lies in the strip, but larger, so that it can be bent and scaled again.
func levelled(plane raster.Plane, strip line.Strip) raster.Plane {
	out := raster.NewPlane(int(float64(strip.Width-1)*Zoom), int(line.Height*Zoom))
	down := r2.Sub(strip.ToInk(0, 1), strip.ToInk(0, 0))
	for x := range out.W {
		column := float64(x) / Zoom
		left, right := strip.ToInk(int(column), 0), strip.ToInk(int(column)+1, 0)
		top := r2.Add(left, r2.Scale(column-float64(int(column)), r2.Sub(right, left)))
		for y := range out.H {
			at := r2.Add(top, r2.Scale(float64(y)/Zoom, down))
			out.Pix[y*out.W+x] = plane.Sample(float32(at.X-0.5), float32(at.Y-0.5))
		}
	}
	peak := max(slices.Max(out.Pix), 0.01)
	for i := range out.Pix {
		out.Pix[i] /= peak
	}
	return out
}
