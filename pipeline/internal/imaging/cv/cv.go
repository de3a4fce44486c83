// Package cv runs OpenCV's whole-page filters on Go's grey pictures, without copying them.
//
// A picture must be packed (as from image.NewGray, with its corner at the origin), not empty, and
// at most MaxSide on a side. OpenCV can then fail only for want of memory, which is a panic here
// as it is in the rest of Go.
package cv

import (
	"image"
	"image/color"
	"math"
	"runtime"

	"gocv.io/x/gocv"
)

// MaxSide is the longest side, in pixels, that OpenCV's warps take.
const MaxSide = 32_000

// Blur smooths with a Gaussian of sigma pixels.
func Blur(src *image.Gray, sigma float64) *image.Gray {
	return apply(src, src.Rect.Size(), func(in gocv.Mat, out *gocv.Mat) error {
		return gocv.GaussianBlur(in, out, image.Point{}, sigma, sigma, gocv.BorderReplicate)
	})
}

// Dilate gives each pixel the greatest value within radius pixels across and down.
func Dilate(src *image.Gray, radius int) *image.Gray { return morph(src, radius, gocv.Dilate) }

// Erode gives each pixel the least value within radius pixels across and down.
func Erode(src *image.Gray, radius int) *image.Gray { return morph(src, radius, gocv.Erode) }

func morph(src *image.Gray, radius int, op func(gocv.Mat, *gocv.Mat, gocv.Mat) error) *image.Gray {
	square := gocv.GetStructuringElement(gocv.MorphRect, image.Pt(2*radius+1, 2*radius+1))
	defer square.Close()
	return apply(src, src.Rect.Size(), func(in gocv.Mat, out *gocv.Mat) error { return op(in, out, square) })
}

// Shrink averages down to size. It is quickest when the factor is whole. MaxSide does not apply.
func Shrink(src *image.Gray, size image.Point) *image.Gray {
	return apply(src, size, func(in gocv.Mat, out *gocv.Mat) error {
		return gocv.Resize(in, out, size, 0, 0, gocv.InterpolationArea)
	})
}

// Transpose swaps rows and columns.
func Transpose(src *image.Gray) *image.Gray {
	return apply(src, image.Pt(src.Rect.Dy(), src.Rect.Dx()), gocv.Transpose)
}

// Warp makes a picture of the given size. toSource is the 3x3 matrix, in rows, that takes the index
// of each of its pixels to that of a pixel in src. Beyond its edges, src repeats its last pixel.
func Warp(src *image.Gray, toSource [9]float64, size image.Point) *image.Gray {
	const unseen = 1e-7 // change of scale across the picture, below which the quicker affine warp serves
	values, scale, warp := toSource[:6], toSource[8], gocv.WarpAffineWithParams
	if math.Abs(toSource[6]*float64(size.X))+math.Abs(toSource[7]*float64(size.Y)) > unseen*math.Abs(toSource[8]) {
		values, scale, warp = toSource[:], 1, gocv.WarpPerspectiveWithParams
	}
	matrix := gocv.NewMatWithSize(len(values)/3, 3, gocv.MatTypeCV64F)
	defer matrix.Close()
	for i, value := range values {
		matrix.SetDoubleAt(i/3, i%3, value/scale)
	}
	return apply(src, size, func(in gocv.Mat, out *gocv.Mat) error {
		return warp(in, out, matrix, size, gocv.InterpolationLinear|gocv.WarpInverseMap, gocv.BorderReplicate, color.RGBA{})
	})
}

// apply lends OpenCV the memory of src and of a new picture, which it fills in place.
func apply(src *image.Gray, size image.Point, op func(gocv.Mat, *gocv.Mat) error) *image.Gray {
	dst := image.NewGray(image.Rectangle{Max: size})
	var pins runtime.Pinner
	defer pins.Unpin()
	in := lend(src, &pins)
	defer in.Close()
	out := lend(dst, &pins)
	defer out.Close()
	must(op(in, &out))
	return dst
}

func lend(picture *image.Gray, pins *runtime.Pinner) gocv.Mat {
	pins.Pin(&picture.Pix[0])
	mat, err := gocv.NewMatFromBytes(picture.Rect.Dy(), picture.Rect.Dx(), gocv.MatTypeCV8UC1, picture.Pix)
	must(err)
	return mat
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}
