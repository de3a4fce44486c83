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

// binarize takes as ink what stands clear of the noise, and is at least strokeEdge of the darkest pixel within reach.
func (l *Darkness) binarize(reach int) raster.Mask {
	var floor, edge [256]int32
	for level := range floor {
		floor[level] = int32(min(255, max(faintestEdge, edgeNoises*l.noise*255/float64(max(level, 1)))))
		edge[level] = int32(strokeEdge * float64(level))
	}
	mask := raster.NewMask(l.Map.Rect.Dx(), l.Map.Rect.Dy())
	darkest := cv.Dilate(l.Map, reach).Pix
	parallel.Bands(len(mask.Pix), func(from, to int) {
		dark, light, inked := l.Map.Pix[:to], l.light.Pix[:to], mask.Pix[:to]
		for start := pastPaper(dark, from); start < to; start = pastPaper(dark, start+paperStep) {
			for i := start; i < min(start+paperStep, to); i++ {
				inked[i] = int32(dark[i]) > max(floor[light[i]], edge[darkest[i]])
			}
		}
	})
	return mask
}

// blobsOf measures the mask's components a batch at a time, so that a million specks need not all be measured or held.
func (l *Darkness) blobsOf(mask raster.Mask) iter.Seq[Blob] {
	const (
		leastPixels = 3    // fewer are noise
		batchSize   = 2048 // blobs
	)
	return func(yield func(Blob) bool) {
		var batch []Blob
		handOver := func() bool {
			parallel.For(len(batch), func(i int) { l.measure(&batch[i], mask) })
			for _, blob := range batch {
				if !yield(blob) {
					return false
				}
			}
			batch = batch[:0]
			return true
		}
		for part := range mask.ComponentsFrom(leastPixels) {
			if batch = append(batch, Blob{Component: part}); len(batch) == batchSize && !handOver() {
				return
			}
		}
		handOver()
	}
}

func (l *Darkness) measure(blob *Blob, mask raster.Mask) {
	const (
		peakQuantile = 0.9  // of a blob's pixels: the middle of its strokes
		bodyQuantile = 0.75 // the darkness that its edges rise to
		leastSlope   = 0.1  // levels a pixel
	)
	var levels stat.Histogram
	outline, slope := 0, 0.0
	dimmest, brightest := 255, 0
	var agreement complex128 // the gradients, with their angles doubled so that opposite edges add up
	var energy float64
	dark, border, ruled := untransposed(l.Map), 0, 0
	for _, i := range blob.Pixels {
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
			border++
		}
	}
	blob.border, blob.ruled = border, ruled
	blob.shaded = float64(dimmest) < shadeStep*float64(brightest)
	blob.streak = cmplx.Abs(agreement) > streakShare*energy
	blob.Peak = levels.Quantile(peakQuantile)
	blob.Stroke = 2 * float64(len(blob.Pixels)) / float64(outline)
	blob.Edge = levels.Quantile(bodyQuantile) / max(slope/float64(outline), leastSlope)
}
