package quant

import "slices"

const (
	// PatchGroup divides the number of patches that Filters are applied to.
	PatchGroup = 8
	// Overrun is how many values beyond a patch may be read, though they count for nothing.
	Overrun = runStep

	widthStep = 2 * blockRows
)

// Filters is a matrix laid out to be multiplied by many patches of a map at once. A patch is read
// where it lies, as a few runs of values, so nothing is copied.
type Filters struct {
	// Width is the number of sums for each patch: one for each row, and then some zeros.
	Width int

	runs, runLength int
	weights         []int8
}

// NewFilters takes each row of m as that many runs of equal length.
func NewFilters(m Matrix, runs int) Filters {
	length := m.Cols / runs
	f := Filters{Width: RoundUp(m.Rows(), widthStep), runs: runs, runLength: RoundUp(length, runStep)}
	f.weights = make([]int8, f.Width*f.patchLength())
	for row := range m.Rows() {
		block := f.weights[row/blockRows*blockRows*f.patchLength()+row%blockRows*quad:]
		for run := range runs {
			at := run * f.runLength * blockRows
			for weights := range slices.Chunk(m.Row(row)[run*length:][:length], quad) {
				copy(block[at:], weights)
				at += quad * blockRows
			}
		}
	}
	return f
}

// RoundUp returns the least multiple of step that is at least n.
func RoundUp(n, step int) int { return (n + step - 1) / step * step }

func (f Filters) patchLength() int { return f.runs * f.runLength }

// Apply sets sums[p*Width+row] to the dot product of a row and the patch at starts[p], whose runs
// lie stride apart. The map's values must be from 0 to Max.
func (f Filters) Apply(sums []int32, maps []int8, starts []int32, stride int) {
	f.apply(fastest, sums, maps, starts, stride)
}

func (f Filters) apply(k kernels, sums []int32, maps []int8, starts []int32, stride int) {
	if len(starts)%PatchGroup != 0 || len(sums) < len(starts)*f.Width || stride < 0 ||
		slices.Min(starts) < 0 || int(slices.Max(starts))+(f.runs-1)*stride+f.runLength > len(maps) {
		panic("quant: the patches do not fit their map or their sums")
	}
	for row := 0; row < f.Width; row += k.tileRows {
		weights := f.weights[row*f.patchLength():]
		for p := 0; p < len(starts); p += k.tilePatches {
			k.tile(sums[p*f.Width+row:], f.Width, weights, maps, starts[p:], f.runs, f.runLength, stride)
		}
	}
}

// Rescaler turns the sums of Filters back into int8.
type Rescaler struct{ bias, gain []int32 }

// NewRescaler takes a bias and a gain for each row of the filters. No gain may be negative.
func NewRescaler(bias, gain []int32) Rescaler {
	width := RoundUp(len(bias), widthStep)
	r := Rescaler{make([]int32, width), make([]int32, width)}
	copy(r.bias, bias)
	copy(r.gain, gain)
	return r
}

// Apply sets dst to (sums + bias) × gain, rounded and clipped to 0 and Max.
func (r Rescaler) Apply(dst []int8, sums []int32) { r.apply(fastest, dst, sums) }

func (r Rescaler) apply(k kernels, dst []int8, sums []int32) {
	if len(sums) == 0 || len(sums)%len(r.bias) != 0 || len(dst) < len(sums) {
		panic("quant: the sums are not whole rows, or do not fit")
	}
	k.rescale(dst, sums, r.bias, r.gain)
}
