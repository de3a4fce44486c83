package cv

import (
	"image"
	"image/color"
	"math"

	"gocv.io/x/gocv"
)

// Resample is Warp, by a quicker way if toSource has no perspective in it.
func Resample(src *image.Gray, toSource [9]float64, size image.Point) *image.Gray {
	const unseen = 1e-7 // change of scale across the picture
	if math.Abs(toSource[6]*float64(size.X))+math.Abs(toSource[7]*float64(size.Y)) > unseen*math.Abs(toSource[8]) {
		return Warp(src, toSource, size)
	}
	matrix := gocv.NewMatWithSize(2, 3, gocv.MatTypeCV64F)
	defer matrix.Close()
	for i, value := range toSource[:6] {
		matrix.SetDoubleAt(i/3, i%3, value/toSource[8])
	}
	return apply(src, size, func(in gocv.Mat, out *gocv.Mat) error {
		flags := gocv.InterpolationLinear | gocv.WarpInverseMap
		return gocv.WarpAffineWithParams(in, out, matrix, size, flags, gocv.BorderReplicate, color.RGBA{})
	})
}
