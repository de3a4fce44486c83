// Package network runs small convolutional networks in int8, and makes them from float weights.
// Pictures and maps lie in rows, with the channels of each pixel side by side.
package network

import (
	"cmp"
	"errors"
	"fmt"
)

// Shape describes a square convolution, followed by ReLU and, if Pool is set, a 2x2 maximum.
type Shape struct {
	Inputs, Outputs     int // channels
	Kernel, Stride, Pad int
	Pool                bool
}

func (s Shape) patchLength() int { return s.Kernel * s.Kernel * s.Inputs }

func (s Shape) convolvedSide(side int) int { return (side+2*s.Pad-s.Kernel)/s.Stride + 1 }

func (s Shape) outputSide(side int) int {
	if s.Pool {
		return s.convolvedSide(side) / 2
	}
	return s.convolvedSide(side)
}

// outputLength checks that shapes follow on from an input and each other, and returns the length of the last map.
func outputLength(side, channels int, shapes []Shape) (int, error) {
	const mostChannels, widestKernel = 1024, 16
	if len(shapes) == 0 {
		return 0, errors.New("the network has no layers")
	}
	for i, s := range shapes {
		sane := s.Outputs > 0 && s.Outputs <= mostChannels && s.Kernel > 0 && s.Kernel <= widestKernel &&
			s.Stride > 0 && s.Pad >= 0 && 2*s.Pad < s.Kernel
		if !sane || s.Inputs != channels || side+2*s.Pad < s.Kernel || s.outputSide(side) < 1 {
			return 0, fmt.Errorf("layer %d does not fit its input", i+1)
		}
		side, channels = s.outputSide(side), s.Outputs
	}
	return side * side * channels, nil
}

// convolve hands unit each patch of the input, and the place for its outputs, then pools.
func convolve[T int8 | float32](s Shape, input []T, side int, unit func(out, patch []T)) []T {
	outSide, patch := s.convolvedSide(side), make([]T, s.patchLength())
	output := make([]T, outSide*outSide*s.Outputs)
	for y := range outSide {
		for x := range outSide {
			left, top := x*s.Stride-s.Pad, y*s.Stride-s.Pad
			if left < 0 || top < 0 || left+s.Kernel > side || top+s.Kernel > side {
				clear(patch)
			}
			from, to := max(left, 0), min(left+s.Kernel, side)
			for row := max(top, 0); row < min(top+s.Kernel, side); row++ {
				copy(patch[((row-top)*s.Kernel+from-left)*s.Inputs:], input[(row*side+from)*s.Inputs:(row*side+to)*s.Inputs])
			}
			unit(output[(y*outSide+x)*s.Outputs:][:s.Outputs], patch)
		}
	}
	if s.Pool {
		return pool(output, outSide, s.Outputs)
	}
	return output
}

// pool works in place, since each result lands no later than the first value that it reads.
func pool[T cmp.Ordered](maps []T, side, channels int) []T {
	half := side / 2
	for y := range half {
		for x := range half {
			upper, lower := maps[(2*y*side+2*x)*channels:], maps[((2*y+1)*side+2*x)*channels:]
			out := maps[(y*half+x)*channels:][:channels]
			for c := range out {
				out[c] = max(upper[c], upper[c+channels], lower[c], lower[c+channels])
			}
		}
	}
	return maps[:half*half*channels]
}
