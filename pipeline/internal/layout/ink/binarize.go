package ink

import (
	"encoding/binary"
	"iter"
	"math"
	"math/cmplx"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
)

// paperStep is how many pixels of bare paper are passed over at once.
const paperStep = 8

// pastPaper returns the start of the next paperStep pixels among which one may be darker than faintestEdge.
func pastPaper(dark []uint8, from int) int {
	const darker = ^uint64(faintestEdge * 0x0101010101010101) // faintestEdge is one less than a power of two
	for from+paperStep <= len(dark) && binary.LittleEndian.Uint64(dark[from:])&darker == 0 {
		from += paperStep
	}
	return from
}

func (l *Layer) binarize(reach int) raster.Mask {
	var floor, edge [256]int32
	for level := range floor {
		floor[level] = int32(min(255, max(faintestEdge, edgeNoises*l.noise*255/float64(max(level, 1)))))
		edge[level] = int32(strokeEdge * float64(level))
	}
	mask := raster.NewMask(l.Dark.Rect.Dx(), l.Dark.Rect.Dy())
	darkest := cv.Dilate(l.Dark, reach).Pix
	parallel.Bands(len(mask.Pix), func(from, to int) {
		dark, light, inked := l.Dark.Pix[:to], l.light.Pix[:to], mask.Pix[:to]
		for start := pastPaper(dark, from); start < to; start = pastPaper(dark, start+paperStep) {
			for i := start; i < min(start+paperStep, to); i++ {
				inked[i] = int32(dark[i]) > max(floor[light[i]], edge[darkest[i]])
			}
		}
	})
	return mask
}

// marksOf measures the mask's components a batch at a time, so that a million specks need not all be measured or held.
func (l *Layer) marksOf(mask raster.Mask) iter.Seq[Mark] {
	const leastPixels, batchSize = 3, 2048
	return func(yield func(Mark) bool) {
		var batch []Mark
		handOver := func() bool {
			parallel.For(len(batch), func(i int) { l.measure(&batch[i], mask) })
			for _, mark := range batch {
				if !yield(mark) {
					return false
				}
			}
			batch = batch[:0]
			return true
		}
		for part := range mask.ComponentsFrom(leastPixels) {
			if batch = append(batch, Mark{Component: part}); len(batch) == batchSize && !handOver() {
				return
			}
		}
		handOver()
	}
}

func (l *Layer) measure(mark *Mark, mask raster.Mask) {
	var levels stat.Histogram
	outline, slope := 0, 0.0
	dimmest, brightest := 255, 0
	var agreement complex128 // the gradients, with their angles doubled so that opposite edges add up
	var energy float64
	dark, rim, ruled := asItIs(l.Dark), 0, 0
	for _, i := range mark.Pixels {
		x, y := int(i%int32(mask.W)), int(i/int32(mask.W))
		levels[dark.pix[i]]++
		if l.ruled != nil && l.ruled[i] {
			ruled++
		}
		if mask.At(x-1, y) && mask.At(x+1, y) && mask.At(x, y-1) && mask.At(x, y+1) {
			continue
		}
		outline++
		for _, step := range &[...]struct{ x, y int }{{-2, 0}, {2, 0}, {0, -2}, {0, 2}} {
			if l.OnPaper(x+step.x, y+step.y) {
				light := int(l.light.Pix[dark.index(x+step.x, y+step.y)])
				dimmest, brightest = min(dimmest, light), max(brightest, light)
			}
		}
		dx, dy := dark.gradientAt(x, y)
		slope, energy = slope+math.Sqrt(dx*dx+dy*dy), energy+dx*dx+dy*dy
		agreement += complex(dx, dy) * complex(dx, dy)
		if !l.OnPaper(x-1, y) || !l.OnPaper(x+1, y) || !l.OnPaper(x, y-1) || !l.OnPaper(x, y+1) {
			rim++
		}
	}
	mark.rim, mark.ruled = rim, ruled
	mark.shaded = float64(dimmest) < shadeStep*float64(brightest)
	mark.streak = cmplx.Abs(agreement) > streakShare*energy
	mark.Peak = levels.Quantile(0.9)
	mark.Stroke = 2 * float64(len(mark.Pixels)) / float64(outline)
	mark.Edge = levels.Quantile(0.75) / max(slope/float64(outline), 0.1)
}
