package ink

import "image"

// oriented is a picture as it is, or as if transposed, so that one piece of code finds and erases
// both level and upright lines.
type oriented struct {
	pix          []uint8
	size         image.Point
	right, below int // steps through pix
}

func untransposed(picture *image.Gray) oriented {
	return oriented{picture.Pix, picture.Rect.Size(), 1, picture.Stride}
}

func (f oriented) transposed() oriented {
	return oriented{f.pix, image.Pt(f.size.Y, f.size.X), f.below, f.right}
}

func (f *oriented) index(x, y int) int { return x*f.right + y*f.below }

// at returns a pixel, or 0 outside the picture.
func (f *oriented) at(x, y int) int {
	if uint(x) >= uint(f.size.X) || uint(y) >= uint(f.size.Y) {
		return 0
	}
	return int(f.pix[f.index(x, y)])
}

// darkestNear returns the greatest of a pixel and those above and below it.
func (f *oriented) darkestNear(x, y int) float64 {
	return float64(max(f.at(x, y-1), f.at(x, y), f.at(x, y+1)))
}

func (f *oriented) gradientAt(x, y int) (dx, dy float64) {
	return float64(f.at(x+1, y)-f.at(x-1, y)) / 2, float64(f.at(x, y+1)-f.at(x, y-1)) / 2
}

// sumStrip adds up, for each row, width pixels from a column on. It reads them in the order of memory.
func (f *oriented) sumStrip(sums []int32, left, width int) {
	if f.right == 1 {
		for y := range sums {
			var sum int32
			for _, dark := range f.pix[f.index(left, y):][:width] {
				sum += int32(dark)
			}
			sums[y] = sum
		}
		return
	}
	clear(sums)
	for x := left; x < left+width; x++ {
		for y, dark := range f.pix[f.index(x, 0):][:len(sums)] {
			sums[y] += int32(dark)
		}
	}
}
