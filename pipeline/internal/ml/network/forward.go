package network

// Each map is kept inside the border of zeros that the next layer needs, so that a patch can be read
// where it lies. A few pixels at a time are multiplied, rescaled and pooled, while they are in the cache.

import (
	"slices"
	"sync"

	"vachak/pipeline/internal/ml/quant"
)

const patchesAtOnce = 4 * quant.PatchGroup

// stage is a layer, laid out for the kernels.
type stage struct {
	Shape
	filters  quant.Filters
	rescaler quant.Rescaler
	skip     []int32
}

// newStage reads a patch as one run of values for each row or, where the taps lie apart, for each tap.
func newStage(l Layer) stage {
	runs := l.Kernel.Y
	if l.Dilation > 1 {
		runs = l.Kernel.X
	}
	return stage{l.Shape, quant.NewFilters(l.Weights, runs), quant.NewRescaler(l.Bias, l.Gain), l.Skip}
}

// bordered is a map inside a border of zeros.
type bordered struct {
	values       []int8
	size, border Size
	channels     int
}

// reset makes room for another map, in the same memory if that is large enough.
func (m *bordered) reset(size, border Size, channels int) {
	m.size, m.border, m.channels = size, border, channels
	m.values = resized(m.values, (size.Y+2*border.Y)*m.stride()+quant.Overrun)
	clear(m.values)
}

func (m *bordered) stride() int { return (m.size.X + 2*m.border.X) * m.channels }

// offset returns where a pixel's values start.
func (m *bordered) offset(y, x int) int {
	return (y+m.border.Y)*m.stride() + (x+m.border.X)*m.channels
}

func resized[T any](values []T, length int) []T { return slices.Grow(values[:0], length)[:length] }

// workspace is the memory of one pass.
type workspace struct {
	in, out bordered
	starts  []int32 // of the waiting patches, with those of one pooled pixel together
	places  []int   // of those pixels, in out
	sums    []int32
	scaled  []int8
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Forward maps an input of values from 0 to quant.Max to the last layer's, which are in that range too.
// The layers must not change once it has been called.
func (n *Network) Forward(input []int8) []int8 {
	n.prepare.Do(func() {
		for _, l := range n.Layers {
			n.stages = append(n.stages, newStage(l))
		}
	})
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)

	first, rowLength := n.Layers[0], len(input)/n.Height
	w.out.reset(Size{n.Height, rowLength / first.Inputs}, first.Pad, first.Inputs)
	for y := range n.Height {
		copy(w.out.values[w.out.offset(y, 0):], input[y*rowLength:][:rowLength])
	}
	for i := range n.stages {
		s, border := &n.stages[i], Size{}
		if i+1 < len(n.stages) {
			border = n.stages[i+1].Pad
		}
		w.in, w.out = w.out, w.in
		w.out.reset(s.output(w.in.size), border, s.Outputs)
		w.run(s)
	}
	return slices.Clone(w.out.values[:len(w.out.values)-quant.Overrun])
}

// run fills out from in.
func (w *workspace) run(s *stage) {
	down, across := s.Stride.Y*w.in.stride(), s.Stride.X*s.Inputs
	for y := range w.out.size.Y {
		for x := range w.out.size.X {
			for row := y * s.Pool.Y; row < (y+1)*s.Pool.Y; row++ {
				for column := x * s.Pool.X; column < (x+1)*s.Pool.X; column++ {
					w.starts = append(w.starts, int32(row*down+column*across))
				}
			}
			if w.places = append(w.places, w.out.offset(y, x)); len(w.starts) >= patchesAtOnce {
				w.flush(s)
			}
		}
	}
	if len(w.places) > 0 {
		w.flush(s)
	}
}

// flush works out the waiting pixels.
func (w *workspace) flush(s *stage) {
	for len(w.starts)%quant.PatchGroup != 0 {
		w.starts = append(w.starts, 0)
	}
	width, pooled := s.filters.Width, s.Pool.Y*s.Pool.X
	w.sums, w.scaled = resized(w.sums, len(w.starts)*width), resized(w.scaled, len(w.starts)*width)
	runSpacing := w.in.stride()
	if s.Dilation > 1 {
		runSpacing = s.Dilation * s.Inputs
	}
	s.filters.Apply(w.sums, w.in.values, w.starts, runSpacing)
	if s.Residual {
		w.addInputs(s)
	}
	s.rescaler.Apply(w.scaled, w.sums)
	for i, place := range w.places {
		pixel, block := w.out.values[place:][:s.Outputs], w.scaled[i*pooled*width:]
		copy(pixel, block)
		for k := 1; k < pooled; k++ {
			quant.Raise(pixel, block[k*width:])
		}
	}
	w.starts, w.places = w.starts[:0], w.places[:0]
}

// addInputs adds the middle pixel of each waiting patch to its sums.
func (w *workspace) addInputs(s *stage) {
	middle := w.in.offset(0, 0)
	for i := range w.places {
		sums := w.sums[i*s.filters.Width:][:s.Outputs]
		for c, v := range w.in.values[int(w.starts[i])+middle:][:s.Outputs] {
			sums[c] += s.skip[c] * int32(v)
		}
	}
}
