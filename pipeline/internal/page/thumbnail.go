package page

import (
	"image"
	"math"

	"vachak/pipeline/internal/cv"
	"vachak/pipeline/internal/raster"
)

const (
	thumbnailSide = 400 // pixels along the longer side
	inkRadius     = 4   // thumbnail pixels: dark lines up to twice as wide are wiped out
)

// colour is red, green and blue, from 0 to 255.
type colour [3]float64

func (c colour) brightest() float64 { return max(c[0], c[1], c[2]) }
func (c colour) mean() float64      { return (c[0] + c[1] + c[2]) / 3 }

// saturation runs from 0 for grey to 1. It is damped in the dark, where it would be mostly noise.
func (c colour) saturation() float64 {
	return (c.brightest() - min(c[0], c[1], c[2])) / (c.brightest() + 8)
}

// hueDistance compares two colours regardless of how well each is lit: 0 is alike, and about 1 is wood against white.
func (c colour) hueDistance(other colour) (distance float64) {
	for i := range c {
		distance += math.Abs((c[i]+8)/(c.mean()+8) - (other[i]+8)/(other.mean()+8))
	}
	return distance
}

// thumbnail is a small copy of a photo with the writing wiped out, leaving the surfaces.
type thumbnail struct {
	size, photoSize image.Point
	channels        [3]*image.Gray
	wiped           []bool // where something was wiped out
}

// newThumbnail reduces grey (depth 1) or premultiplied RGBA (depth 4) pixels.
func newThumbnail(pixels []byte, stride, depth int, photoSize image.Point) thumbnail {
	const samples = 3 // a side, for each pixel of the thumbnail
	size := Frame{Size: photoSize}.Scaled(min(1, thumbnailSide/float64(max(photoSize.X, photoSize.Y)))).Size
	columns := make([]int, samples*size.X)
	for i := range columns {
		columns[i] = (2*i + 1) * photoSize.X / (2 * len(columns)) * depth
	}
	sums := make([][3]uint16, size.X*size.Y)
	for i := range samples * size.Y {
		row := pixels[(2*i+1)*photoSize.Y/(2*samples*size.Y)*stride:]
		for j, at := range columns {
			sum := &sums[i/samples*size.X+j/samples]
			for c := range sum {
				if depth == 1 {
					sum[c] += uint16(row[at])
				} else {
					sum[c] += uint16(row[at+c] + ^row[at+3])
				}
			}
		}
	}
	thumb := thumbnail{size: size, photoSize: photoSize, wiped: make([]bool, len(sums))}
	for c := range thumb.channels {
		channel := image.NewGray(image.Rectangle{Max: size})
		for i := range channel.Pix {
			channel.Pix[i] = uint8(sums[i][c] / (samples * samples))
		}
		channel = cv.Blur(channel, 0.6)
		thumb.channels[c] = cv.Erode(cv.Dilate(channel, inkRadius), inkRadius)
		for i, level := range thumb.channels[c].Pix {
			thumb.wiped[i] = thumb.wiped[i] || level-channel.Pix[i] > level/16+4
		}
	}
	return thumb
}

func (t thumbnail) at(i int) colour {
	return colour{float64(t.channels[0].Pix[i]), float64(t.channels[1].Pix[i]), float64(t.channels[2].Pix[i])}
}

// surface is a part of the picture with no sharp edge inside it.
type surface struct {
	raster.Component
	colour colour
}

// surfaces parts the thumbnail at its edges. The soft edge of a shadow parts nothing.
func (t thumbnail) surfaces() []surface {
	const (
		edgeStep = 0.07  // change over two pixels, as a share of the brightness
		dimLevel = 25    // grey levels added to that brightness, so that noise in the dark is no edge
		minShare = 0.002 // of the picture
	)
	smooth := raster.NewMask(t.size.X, t.size.Y)
	for i := range smooth.Pix {
		x, y := i%smooth.W, i/smooth.W
		left, right := i-min(x, 1), i+min(smooth.W-1-x, 1)
		up, down := i-min(y, 1)*smooth.W, i+min(smooth.H-1-y, 1)*smooth.W
		smooth.Pix[i] = true
		for _, channel := range t.channels {
			p := channel.Pix
			dx, dy, limit := float64(p[right])-float64(p[left]), float64(p[down])-float64(p[up]), edgeStep*(float64(p[i])+dimLevel)
			smooth.Pix[i] = smooth.Pix[i] && dx*dx+dy*dy < limit*limit
		}
	}
	var surfaces []surface
	for _, part := range smooth.Components() {
		if float64(len(part.Pixels)) >= minShare*float64(len(smooth.Pix)) {
			surfaces = append(surfaces, t.surface(part))
		}
	}
	return surfaces
}

func (t thumbnail) surface(part raster.Component) surface {
	var mean colour
	for _, i := range part.Pixels {
		for c, level := range t.at(int(i)) {
			mean[c] += level / float64(len(part.Pixels))
		}
	}
	return surface{part, mean}
}

// whole returns the entire thumbnail as one surface.
func (t thumbnail) whole() surface {
	all := raster.Component{Box: image.Rectangle{Max: t.size}, Pixels: make([]int32, t.size.X*t.size.Y)}
	for i := range all.Pixels {
		all.Pixels[i] = int32(i)
	}
	return t.surface(all)
}
