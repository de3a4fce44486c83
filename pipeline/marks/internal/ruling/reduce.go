package ruling

import (
	"image"

	"vachak/pipeline/internal/support/parallel"
)

// reduced averages squares of step pixels into grey, in which green counts double.
func (p *Photo) reduced() *image.Gray {
	wide, tall := min(p.step, p.Size.X), min(p.step, p.Size.Y)
	gray := image.NewGray(image.Rect(0, 0, p.Size.X/wide, p.Size.Y/tall))
	add := addColours
	if p.depth == 1 {
		add = addGrays
	}
	parallel.Bands(gray.Rect.Dy(), func(from, to int) {
		columns, count := make([]uint32, wide*gray.Stride), uint32(4*wide*tall)
		for y := from; y < to; y++ {
			clear(columns)
			for line := range tall {
				add(columns, p.pix[(y*tall+line)*p.stride:])
			}
			row := gray.Pix[y*gray.Stride:][:gray.Stride]
			for x := range row {
				var sum uint32
				for _, column := range columns[x*wide:][:wide] {
					sum += column
				}
				row[x] = uint8(sum / count)
			}
		}
	})
	return gray
}

func addGrays(sums []uint32, pixels []uint8) {
	for i, level := range pixels[:len(sums)] {
		sums[i] += 4 * uint32(level)
	}
}

// addColours meets every pixel of the photo, so it takes four at a time.
func addColours(sums []uint32, pixels []uint8) {
	gray := func(rgb []uint8) uint32 { return uint32(rgb[0]) + 2*uint32(rgb[1]) + uint32(rgb[2]) }
	for ; len(sums) >= 4 && len(pixels) >= 16; sums, pixels = sums[4:], pixels[16:] {
		sums[0] += gray(pixels[0:3])
		sums[1] += gray(pixels[4:7])
		sums[2] += gray(pixels[8:11])
		sums[3] += gray(pixels[12:15])
	}
	for i := range sums {
		sums[i] += gray(pixels[4*i:])
	}
}
