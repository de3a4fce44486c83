package ruling

import (
	"encoding/binary"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
)

// rgb holds red, green and blue in lanes of 16 bits, so that they are weighed and summed all at once.
type rgb uint64

func widened(rgba uint32) rgb { return (rgb(rgba) | rgb(rgba)<<24) & 0xff_00ff_00ff }

func (c rgb) split() (red, green, blue uint32) {
	return uint32(uint16(c)), uint32(uint16(c >> 32)), uint32(uint16(c >> 16))
}

// pixel returns the colour at an offset in pix.
func (p *Photo) pixel(offset int) rgb {
	if p.depth == 1 {
		return rgb(p.pix[offset]) * 0x1_0001_0001
	}
	return widened(binary.LittleEndian.Uint32(p.pix[offset : offset+4]))
}

func putOpaque(pixel []uint8, red, green, blue uint32) {
	binary.LittleEndian.PutUint32(pixel, red|green<<8|blue<<16|math.MaxUint8<<24)
}

// spot is a place in the photo, or a step across it, with fractionBits after the point.
type spot struct{ x, y int64 }

const fractionBits = 32

func spotOf(x, y float64) spot {
	return spot{int64(x * (1 << fractionBits)), int64(y * (1 << fractionBits))}
}

func (s spot) plus(step spot) spot { return spot{s.x + step.x, s.y + step.y} }

// average fills row y of a view, each pixel with the mean of samples by samples of the photo's.
// Inside says that the photo is in colour and holds all of the view, which allows a quicker sum.
func (p *Photo) average(row []uint8, t *geometry.Transform, y, samples int, inside bool) {
	pitch, share := 1/float64(samples), uint32(1<<16/(samples*samples)+1)
	top := float64(y) + pitch/2
	for left := pitch / 2; len(row) >= 4; left, row = left+1, row[4:] {
		scale := 1 / (t[6]*left + t[7]*top + t[8])
		u, v := (t[0]*left+t[1]*top+t[2])*scale, (t[3]*left+t[4]*top+t[5])*scale
		scale *= pitch
		across, down := spotOf((t[0]-u*t[6])*scale, (t[3]-v*t[6])*scale), spotOf((t[1]-u*t[7])*scale, (t[4]-v*t[7])*scale)
		var sum rgb
		if inside {
			sum = p.sumInside(spotOf(u, v), across, down, samples)
		} else {
			sum = p.sum(spotOf(u, v), across, down, samples)
		}
		red, green, blue := sum.split()
		putOpaque(row, red*share>>16, green*share>>16, blue*share>>16)
	}
}

func (p *Photo) sum(first, across, down spot, samples int) (sum rgb) {
	for range samples {
		at := first
		for range samples {
			x, y := min(max(int(at.x>>fractionBits), 0), p.Size.X-1), min(max(int(at.y>>fractionBits), 0), p.Size.Y-1)
			sum, at = sum+p.pixel(y*p.stride+x*p.depth), at.plus(across)
		}
		first = first.plus(down)
	}
	return sum
}

func (p *Photo) sumInside(first, across, down spot, samples int) (sum rgb) {
	last := uint(len(p.pix) - 4) // a view that crosses its horizon has only its corners inside
	for range samples {
		at := first
		for range samples {
			offset := min(uint(int(at.y>>fractionBits)*p.stride+int(at.x>>fractionBits)*4), last)
			sum, at = sum+widened(binary.LittleEndian.Uint32(p.pix[offset:offset+4:offset+4])), at.plus(across)
		}
		first = first.plus(down)
	}
	return sum
}

// interpolate fills row y of a view whose pixels are about as fine as the photo's, or finer.
func (p *Photo) interpolate(row []uint8, t *geometry.Transform, y int) {
	for x := range len(row) / 4 {
		red, green, blue := p.colour(t.Apply(r2.Vec{X: float64(x) + 0.5, Y: float64(y) + 0.5}))
		putOpaque(row[4*x:], red, green, blue)
	}
}

// colour reads between pixels.
func (p *Photo) colour(at r2.Vec) (red, green, blue uint32) {
	x := min(max(int(at.X*256)-128, 0), (p.Size.X-1)<<8)
	y := min(max(int(at.Y*256)-128, 0), (p.Size.Y-1)<<8)
	fx, fy := uint32(x&255), uint32(y&255)
	first, right, down := y>>8*p.stride+x>>8*p.depth, p.depth*int(min(fx, 1)), p.stride*int(min(fy, 1))
	between := func(offset int) rgb { return p.pixel(offset)*rgb(256-fx) + p.pixel(offset+right)*rgb(fx) }
	r0, g0, b0 := between(first).split()
	r1, g1, b1 := between(first + down).split()
	return (r0*(256-fy) + r1*fy) >> 16, (g0*(256-fy) + g1*fy) >> 16, (b0*(256-fy) + b1*fy) >> 16
}
