package paper

import (
	"image"
	"math"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/parallel"
)

const (
	thumbnailSide = 400 // pixels along the longer side
	darkLevel     = 8   // grey levels added to a divisor, so that noise in the dark is no colour
	inkRadius     = 4   // thumbnail pixels: dark lines up to twice as wide are wiped out
)

// colour is red, green and blue, from 0 to 255.
type colour [3]float64

func (c colour) brightest() float64 { return max(c[0], c[1], c[2]) }
func (c colour) mean() float64      { return (c[0] + c[1] + c[2]) / 3 }

// saturation runs from 0 for grey to 1. It is damped in the dark, where it would be mostly noise.
func (c colour) saturation() float64 {
	return (c.brightest() - min(c[0], c[1], c[2])) / (c.brightest() + darkLevel)
}

// hueDistance compares two colours regardless of how well each is lit: 0 is alike, and about 1 is wood against white.
func (c colour) hueDistance(other colour) (distance float64) {
	for i := range c {
		distance += math.Abs((c[i]+darkLevel)/(c.mean()+darkLevel) - (other[i]+darkLevel)/(other.mean()+darkLevel))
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
	const (
		sigma    = 0.6 // thumbnail pixels of smoothing
		inkDepth = 16  // ink is darker than its surface by one part in so many,
		noise    = 4   // and by this many grey levels more
	)
	size := geometry.Frame{Size: photoSize}.Scaled(min(1, thumbnailSide/float64(max(photoSize.X, photoSize.Y)))).Size
	thumb := thumbnail{size: size, photoSize: photoSize, wiped: make([]bool, size.X*size.Y)}
	written := sampled(pixels, stride, depth, photoSize, size)
	parallel.For(len(written), func(c int) {
		written[c] = cv.Blur(written[c], sigma)
		thumb.channels[c] = cv.Erode(cv.Dilate(written[c], inkRadius), inkRadius)
	})
	for c, channel := range written {
		for i, level := range thumb.channels[c].Pix {
			if level-channel.Pix[i] > level/inkDepth+noise {
				thumb.wiped[i] = true
			}
		}
	}
	return thumb
}

// sampled gives each pixel of a small picture the mean of a few of the photo's, on white.
func sampled(pixels []byte, stride, depth int, photoSize, size image.Point) (channels [3]*image.Gray) {
	const samples = 3 // a side
	for c := range channels {
		channels[c] = image.NewGray(image.Rectangle{Max: size})
	}
	columns := make([]int, samples*size.X)
	for i := range columns {
		columns[i] = (2*i + 1) * photoSize.X / (2 * len(columns)) * depth
	}
	parallel.Bands(size.Y, func(from, to int) {
		var rows [samples][]byte
		for y := from; y < to; y++ {
			for k := range rows {
				rows[k] = pixels[(2*(samples*y+k)+1)*photoSize.Y/(2*samples*size.Y)*stride:]
			}
			for x := range size.X {
				var r, g, b uint
				for _, row := range &rows {
					for _, at := range columns[samples*x:][:samples] {
						if p := row[at:]; depth == 1 {
							r, g, b = r+uint(p[0]), g+uint(p[0]), b+uint(p[0])
						} else {
							r, g, b = r+uint(p[0]+^p[3]), g+uint(p[1]+^p[3]), b+uint(p[2]+^p[3])
						}
					}
				}
				i, count := y*size.X+x, uint(samples*samples)
				channels[0].Pix[i], channels[1].Pix[i], channels[2].Pix[i] = uint8(r/count), uint8(g/count), uint8(b/count)
			}
		}
	})
	return channels
}

// surface is a part of the picture with no sharp edge inside it.
type surface struct {
	raster.Component
	colour colour
}

// surfaces parts the thumbnail at its edges. The soft edge of a shadow parts nothing.
func (t thumbnail) surfaces() []surface {
	const minShare = 0.002 // of the picture
	smooth := raster.NewMask(t.size.X, t.size.Y)
	parallel.Bands(t.size.Y, func(from, to int) {
		for y := from; y < to; y++ {
			for x := range t.size.X {
				smooth.Pix[y*smooth.W+x] = t.isSmoothAt(x, y)
			}
		}
	})
	var surfaces []surface
	for part := range smooth.ComponentsFrom(int(math.Ceil(minShare * float64(len(smooth.Pix))))) {
		surfaces = append(surfaces, t.surface(part))
	}
	return surfaces
}

func (t *thumbnail) isSmoothAt(x, y int) bool {
	const (
		edgeStep = 7  // change over two pixels, in hundredths of the brightness
		dimLevel = 25 // grey levels added to that brightness, so that noise in the dark is no edge
	)
	i := y*t.size.X + x
	left, right := i-min(x, 1), i+min(t.size.X-1-x, 1)
	up, down := i-min(y, 1)*t.size.X, i+min(t.size.Y-1-y, 1)*t.size.X
	for _, channel := range &t.channels {
		p := channel.Pix
		dx, dy, limit := int(p[right])-int(p[left]), int(p[down])-int(p[up]), edgeStep*(int(p[i])+dimLevel)
		if 100*100*(dx*dx+dy*dy) >= limit*limit {
			return false
		}
	}
	return true
}

func (t thumbnail) surface(part raster.Component) surface {
	var mean colour
	for c, channel := range t.channels {
		sum := 0
		for _, i := range part.Pixels {
			sum += int(channel.Pix[i])
		}
		mean[c] = float64(sum) / float64(len(part.Pixels))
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
