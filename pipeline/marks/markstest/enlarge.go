package markstest

import (
	"image"
	"math"
	"math/rand/v2"

	"vachak/pipeline/internal/imaging/convert"

	"golang.org/x/image/draw"
)

// Enlarge returns the JPEG file that a camera of so many pixels might have made of the same scene,
// grain included, and the factor by which each side has grown.
func Enlarge(photo image.Image, pixels float64, rng *rand.Rand) (file []byte, factor float64, err error) {
	const (
		grain   = 3 // sigma, in grey levels
		quality = 90
	)
	width, height := float64(photo.Bounds().Dx()), float64(photo.Bounds().Dy())
	factor = math.Sqrt(pixels / (width * height))
	large := image.NewRGBA(image.Rect(0, 0, int(math.Round(factor*width)), int(math.Round(factor*height))))
	draw.ApproxBiLinear.Scale(large, large.Rect, photo, photo.Bounds(), draw.Src, nil)
	for i := 0; i < len(large.Pix); i += 4 {
		noise := int(math.Round(grain * rng.NormFloat64()))
		for c, level := range large.Pix[i : i+3] {
			large.Pix[i+c] = uint8(min(max(int(level)+noise, 0), math.MaxUint8))
		}
	}
	file, err = convert.JPEG(large, quality)
	return file, factor, err
}
