package aim

import (
	"image"
	"image/draw"

	"vachak/pipeline/internal/imaging/cv"
)

const longestSide = 640 // pixels: enough to show the strokes of a whole page

// reduce returns a picture in grey, with its corner at the origin and no side longer than longestSide.
func reduce(picture image.Image) *image.Gray {
	size := picture.Bounds().Size()
	gray := image.NewGray(image.Rectangle{Max: size})
	switch picture := picture.(type) {
	case *image.Gray:
		for y := range size.Y {
			copy(gray.Pix[y*size.X:][:size.X], picture.Pix[y*picture.Stride:])
		}
	case *image.RGBA:
		for y := range size.Y {
			from, to := picture.Pix[y*picture.Stride:], gray.Pix[y*size.X:][:size.X]
			for x := range to {
				p := from[4*x : 4*x+3]
				to[x] = uint8((5*uint(p[0]) + 9*uint(p[1]) + 2*uint(p[2])) / 16)
			}
		}
	default:
		draw.Draw(gray, gray.Rect, picture, picture.Bounds().Min, draw.Src)
	}
	longer := max(size.X, size.Y)
	if longer <= longestSide {
		return gray
	}
	return cv.Shrink(gray, image.Pt(max(1, size.X*longestSide/longer), max(1, size.Y*longestSide/longer)))
}
