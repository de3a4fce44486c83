// Package network runs small convolutional networks in int8, and makes them from float weights.
// Pictures and maps lie in rows, with the channels of each pixel side by side. An input has a fixed
// height, and any width that leaves the last layer something to work on.
package network

import (
	"errors"
	"fmt"
)

// Size is a count of pixels down and across.
type Size struct{ Y, X int }

// Shape describes a convolution, followed by ReLU and a maximum over blocks of Pool.
type Shape struct {
	Inputs, Outputs           int // channels
	Kernel, Stride, Pad, Pool Size
	// Dilation above 1 sets the kernel's taps that many columns apart. The kernel must be one row high.
	Dilation int
	// Residual adds the input to the convolution, before ReLU. The map must keep its size.
	Residual bool
}

func (s Shape) tapSpacing() int { return max(s.Dilation, 1) }

// span is the number of columns from the kernel's first tap to its last.
func (s Shape) span() int { return (s.Kernel.X-1)*s.tapSpacing() + 1 }

func (s Shape) patchLength() int { return s.Kernel.Y * s.Kernel.X * s.Inputs }

func (s Shape) convolved(in Size) Size {
	return Size{(in.Y+2*s.Pad.Y-s.Kernel.Y)/s.Stride.Y + 1, (in.X+2*s.Pad.X-s.span())/s.Stride.X + 1}
}

func (s Shape) output(in Size) Size {
	return Size{s.convolved(in).Y / s.Pool.Y, s.convolved(in).X / s.Pool.X}
}

// outputOf checks that shapes follow on from an input and each other, and returns the last map's size.
func outputOf(size Size, channels int, shapes []Shape) (Size, error) {
	const mostChannels, widestKernel = 1024, 64
	if len(shapes) == 0 {
		return Size{}, errors.New("the network has no layers")
	}
	fits := func(length, kernel, stride, pad, pool int) bool {
		return kernel > 0 && kernel <= widestKernel && stride > 0 && pad >= 0 && pad <= (kernel-1)/2 &&
			length+2*pad >= kernel && pool > 0 && pool <= (length+2*pad-kernel)/stride+1
	}
	for i, s := range shapes {
		if s.Inputs != channels || s.Outputs < 1 || s.Outputs > mostChannels ||
			!fits(size.Y, s.Kernel.Y, s.Stride.Y, s.Pad.Y, s.Pool.Y) || !fits(size.X, s.span(), s.Stride.X, s.Pad.X, s.Pool.X) ||
			s.Dilation > 1 && (s.Kernel.Y > 1 || max(s.Dilation, s.Kernel.X) > widestKernel) || s.Residual && !s.keepsSize() {
			return Size{}, fmt.Errorf("layer %d does not fit its input", i+1)
		}
		size, channels = s.output(size), s.Outputs
	}
	return size, nil
}

func (s Shape) keepsSize() bool {
	one := Size{1, 1}
	return s.Inputs == s.Outputs && s.Stride == one && s.Pool == one && 2*s.Pad.Y+1 == s.Kernel.Y && 2*s.Pad.X+1 == s.span()
}
