package feature

import (
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const greyLevels = 256

func greyLevel(ink float32) int { return min(max(int(ink*(greyLevels-1)+0.5), 0), greyLevels-1) }

// filter makes each pixel from the 3 × 3 around it, in rows. Outside the plane is paper.
func filter(p raster.Plane, unit func(around *[9]float32) float32) raster.Plane {
	padded, out := p.Crop(p.Bounds().Inset(-1)), raster.NewPlane(p.W, p.H)
	var around [9]float32
	for y := range p.H {
		above, level, below, row := padded.Row(y), padded.Row(y+1), padded.Row(y+2), out.Row(y)
		for x := range row {
			around = [9]float32{above[x], above[x+1], above[x+2], level[x], level[x+1], level[x+2], below[x], below[x+1], below[x+2]}
			row[x] = unit(&around)
		}
	}
	return out
}

func median(p raster.Plane) raster.Plane {
	return filter(p, func(v *[9]float32) float32 {
		for i := 1; i < len(v); i++ {
			for j := i; j > 0 && v[j] < v[j-1]; j-- {
				v[j], v[j-1] = v[j-1], v[j]
			}
		}
		return v[4]
	})
}

func mean(v *[9]float32) float32 {
	return (v[0] + v[1] + v[2] + v[3] + v[4] + v[5] + v[6] + v[7] + v[8]) / 9
}

// softened is the thesis's way back from black and white to grey: a tenth of each neighbour, and two of the pixel.
func softened(m raster.Mask) raster.Plane {
	return filter(planeOf(m), func(v *[9]float32) float32 { return 0.9*mean(v) + 0.1*v[4] })
}

// wiener smooths most where the picture varies least. The noise is taken to be the mean local variance.
func wiener(p raster.Plane) raster.Plane {
	out := filter(p, mean)
	variances := filter(p, func(v *[9]float32) (variance float32) {
		centre := mean(v)
		for _, value := range v {
			variance += (value - centre) * (value - centre) / 9
		}
		return variance
	})
	var noise float32
	for _, variance := range variances.Pix {
		noise += variance / float32(len(p.Pix))
	}
	for i, variance := range variances.Pix {
		if variance > noise {
			out.Pix[i] += (1 - noise/variance) * (p.Pix[i] - out.Pix[i])
		}
	}
	return out
}

// equalise is contrast-limited adaptive histogram equalisation: each pixel is mapped by the
// histograms of the four nearest tiles.
func equalise(p raster.Plane) raster.Plane {
	const tiles = 4 // along each side
	var curves [tiles][tiles][greyLevels]float32
	for i, v := range p.Pix {
		curves[i/p.W*tiles/p.H][i%p.W*tiles/p.W][greyLevel(v)]++
	}
	for i := range tiles * tiles {
		accumulateClipped(&curves[i/tiles][i%tiles])
	}
	between := func(at, length int) (tile int, share float32) {
		place := min(max((float32(at)+0.5)*tiles/float32(length)-0.5, 0), tiles-1)
		tile = min(int(place), tiles-2)
		return tile, place - float32(tile)
	}
	out := raster.NewPlane(p.W, p.H)
	for y := range p.H {
		top, fy := between(y, p.H)
		for x, v := range p.Row(y) {
			left, fx := between(x, p.W)
			level := greyLevel(v)
			upper := (1-fx)*curves[top][left][level] + fx*curves[top][left+1][level]
			lower := (1-fx)*curves[top+1][left][level] + fx*curves[top+1][left+1][level]
			out.Pix[y*p.W+x] = (1-fy)*upper + fy*lower
		}
	}
	return out
}

// accumulateClipped turns a histogram into a curve that rises to 1, and nowhere steeply.
func accumulateClipped(counts *[greyLevels]float32) {
	const fullestBin = 0.014 // of the tile's pixels; what is over is shared among all the bins
	var total, sum float32
	for _, count := range counts {
		total += count
	}
	for level, count := range counts {
		sum += min(count/max(total, 1), fullestBin)
		counts[level] = sum
	}
	for level := range counts {
		counts[level] += (1 - sum) * float32(level+1) / greyLevels
	}
}

// otsu marks the ink at the level that leaves most variance between ink and paper.
func otsu(p raster.Plane) raster.Mask {
	var levels stat.Histogram
	for _, v := range p.Pix {
		levels[greyLevel(v)]++
	}
	cut, _, _ := levels.Otsu()
	return p.Above((float32(cut) + 0.5) / (greyLevels - 1))
}

// opened keeps the ink that a square of 2 × 2 fits into.
func opened(m raster.Mask) raster.Mask {
	out := raster.NewMask(m.W, m.H)
	for i, on := range m.Pix {
		if x, y := i%m.W, i/m.W; on && m.At(x+1, y) && m.At(x, y+1) && m.At(x+1, y+1) {
			out.Pix[i], out.Pix[i+1], out.Pix[i+m.W], out.Pix[i+m.W+1] = true, true, true, true
		}
	}
	return out
}

// dilate grows the ink by a diamond of radius 1.
func dilate(m raster.Mask) raster.Mask {
	out := raster.NewMask(m.W, m.H)
	for i, on := range m.Pix {
		x, y := i%m.W, i/m.W
		out.Pix[i] = on || m.At(x-1, y) || m.At(x+1, y) || m.At(x, y-1) || m.At(x, y+1)
	}
	return out
}
