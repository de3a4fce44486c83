package convert

import (
	"encoding/binary"
	"image"
	"image/draw"
	"math"

	"vachak/pipeline/internal/support/parallel"
)

// The channels of a colour picture.
const (
	Red = iota
	Green
	Blue
)

// Channel returns one channel of a picture, with its corner at the origin.
func Channel(picture *image.RGBA, channel int) *image.Gray {
	gray := image.NewGray(image.Rectangle{Max: picture.Rect.Size()})
	for y := range gray.Rect.Dy() {
		for x := range gray.Stride {
			gray.Pix[y*gray.Stride+x] = picture.Pix[y*picture.Stride+4*x+channel]
		}
	}
	return gray
}

// WidestChannel returns the channel that varies most, so that red or pale blue ink is as plain as black.
// What is transparent counts as white. A grey picture is returned as it is.
func WidestChannel(picture image.Image) (widest *image.Gray) {
	if gray, ok := picture.(*image.Gray); ok {
		return gray
	}
	colour, most := OnWhite(picture, picture.Bounds()), 0.0
	for channel := range Blue + 1 {
		gray := Channel(colour, channel)
		var sum, squares float64
		for _, level := range gray.Pix {
			sum, squares = sum+float64(level), squares+float64(level)*float64(level)
		}
		if spread := squares - sum*sum/float64(len(gray.Pix)); widest == nil || spread > most {
			widest, most = gray, spread
		}
	}
	return widest
}

// Luma returns a picture's brightness, with what is transparent as white. A grey picture is returned as it is.
func Luma(picture image.Image) *image.Gray {
	if gray, ok := picture.(*image.Gray); ok {
		return gray
	}
	gray := WhiteGray(picture.Bounds())
	draw.Draw(gray, gray.Rect, picture, gray.Rect.Min, draw.Over)
	return gray
}

// Ink makes the paper's colour neutral, then takes the mean of brightness and the darkest channel. The
// first is sharp, since JPEG blurs colour; the second shows red and green ink well. Paper is the red,
// green and blue of the paper, from 0 to 255. The result has its corner at the origin.
func Ink(picture *image.RGBA, paper [3]float64) *image.Gray {
	const (
		headroom = 0.9 // for paper that is brighter than its mean
		maxGain  = 2.5 // any more would raise only the noise of a channel that the paper absorbs
	)
	var balanced [3][256]uint8
	for c := range balanced {
		gain := headroom * min(maxGain, (max(paper[Red], paper[Green], paper[Blue])+1)/(paper[c]+1))
		for level := range balanced[c] {
			balanced[c][level] = uint8(min(255, math.Round(float64(level)*gain)))
		}
	}
	gray := image.NewGray(image.Rectangle{Max: picture.Rect.Size()})
	parallel.Bands(gray.Rect.Dy(), func(from, to int) {
		for y := from; y < to; y++ {
			inkRow(gray.Pix[y*gray.Stride:][:gray.Stride], picture.Pix[y*picture.Stride:], &balanced)
		}
	})
	return gray
}

func inkRow(dst, src []uint8, balanced *[3][256]uint8) {
	for x := range dst {
		p := binary.LittleEndian.Uint32(src[4*x:])
		white := ^uint8(p >> 24) // what shows through
		r, g, b := uint32(balanced[0][uint8(p)+white]), uint32(balanced[1][uint8(p>>8)+white]), uint32(balanced[2][uint8(p>>16)+white])
		dst[x] = uint8((5*r + 9*g + 2*b + 16*min(r, g, b) + 16) / 32)
	}
}
