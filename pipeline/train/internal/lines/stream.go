package lines

import (
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/feed"
)

const (
	rowWidth, batchRows = 448, 16
	mostSymbols         = rowWidth / line.FrameWidth
	// upsideDown stands in place of the count of symbols.
	upsideDown = 255
)

// Stream packs short lines side by side into the rows of batches, so that little of a row is blank.
type Stream struct {
	Makers []*Maker // one is drawn for each row
	Rng    *rand.Rand
	spare  map[shelf][]Sample
}

// shelf is the samples that may share a row.
type shelf struct {
	maker      *Maker
	upsideDown bool
}

// Batch returns the next batch. One of its rows is upside down.
func (s *Stream) Batch() feed.Batch {
	batch := feed.Batch{Width: rowWidth}
	for row := range batchRows {
		batch.Add(s.row(shelf{synth.Pick(s.Rng, s.Makers), row == 0}))
	}
	return batch
}

func (s *Stream) row(from shelf) (pixels []int8, labels []byte) {
	const choice = 12
	if s.spare == nil {
		s.spare = map[shelf][]Sample{}
	}
	pixels, labels = make([]int8, line.Height*rowWidth), []byte{byte(slices.Index(line.Scripts, from.maker.Script)), 0}
	for x := 0; ; {
		for len(s.spare[from]) < choice {
			sample := from.maker.Make(s.Rng, from.upsideDown)
			if sample.Strip.Width <= rowWidth && utf8.RuneCountInString(sample.Symbols) < sample.Strip.Width/line.FrameWidth {
				s.spare[from] = append(s.spare[from], sample)
			}
		}
		i := slices.IndexFunc(s.spare[from], func(sample Sample) bool { return x+sample.Strip.Width <= rowWidth })
		if i < 0 {
			break
		}
		sample := s.spare[from][i]
		s.spare[from] = slices.Delete(s.spare[from], i, i+1)
		for y := range line.Height {
			copy(pixels[y*rowWidth+x:], sample.Strip.Pix[y*sample.Strip.Width:][:sample.Strip.Width])
		}
		if x > 0 {
			sample.Symbols = " " + sample.Symbols
		}
		for _, symbol := range sample.Symbols {
			labels = append(labels, byte(1+orthography.Index(symbol)))
		}
		x += sample.Strip.Width
	}
	if labels[1] = byte(len(labels) - 2); from.upsideDown {
		labels[1] = upsideDown
	}
	return pixels, append(labels, make([]byte, 2+mostSymbols-len(labels))...)
}
