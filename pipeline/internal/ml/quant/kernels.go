// Package quant holds the int8 arithmetic that the networks, the SVM and the KNN share.
//
// Its three inner loops are written in Go here, and again for each kind of processor. All are in
// integers and give the same bits, so the choice among them changes only the speed.
package quant

const (
	vectorBytes = 32 // divides the columns that mulVec takes
	rowsAtOnce  = 4  // and its rows

	// Filters lie in blocks of blockRows. A block holds quad weights of each row, then the next quad.
	blockRows = 16
	quad      = 4
	runStep   = 2 * quad // divides the length of a run

	// GainBits is the binary point of a gain.
	GainBits = 30
)

// kernels are the inner loops for one kind of processor. They do not check their arguments.
type kernels struct {
	name    string
	mulVec  func(dst []int32, rows, x []int8)
	rescale func(dst []int8, sums, bias, gain []int32)
	tile    func(sums []int32, width int, weights, maps []int8, starts []int32, runs, runLength, stride int)

	tilePatches, tileRows int // that tile does in one call
}

var plainGo = kernels{"go", mulVecGo, rescaleGo, tileGo, 1, blockRows}

var fastest = append(vectorKernels(), plainGo)[0]

// mulVecGo sets dst[i] to the dot product of row i and x.
func mulVecGo(dst []int32, rows, x []int8) {
	for i := range dst {
		dst[i] = Dot(rows[i*len(x):][:len(x)], x)
	}
}

// tileGo multiplies the first block of weights by the patch at starts[0], which is runs runs that
// lie stride apart. A kernel that does several patches puts their sums width apart.
func tileGo(sums []int32, _ int, weights, maps []int8, starts []int32, runs, runLength, stride int) {
	var total [blockRows]int32
	for run := range runs {
		for x := maps[int(starts[0])+run*stride:][:runLength]; len(x) >= quad; x = x[quad:] {
			a, b, c, d := int32(x[0]), int32(x[1]), int32(x[2]), int32(x[3])
			w := (*[blockRows * quad]int8)(weights)
			for row := range total {
				total[row] += a*int32(w[quad*row]) + b*int32(w[quad*row+1]) + c*int32(w[quad*row+2]) + d*int32(w[quad*row+3])
			}
			weights = weights[len(w):]
		}
	}
	copy(sums, total[:])
}

// rescaleGo sets dst to (sums + bias) × gain, rounded and clipped to 0 and Max. The sums are rows as long as bias.
func rescaleGo(dst []int8, sums, bias, gain []int32) {
	gain = gain[:len(bias)]
	for ; len(sums) > 0; dst, sums = dst[len(bias):], sums[len(bias):] {
		for i, sum := range sums[:len(bias)] {
			scaled := (int64(sum+bias[i])*int64(gain[i]) + 1<<(GainBits-1)) >> GainBits
			dst[i] = int8(min(scaled&^(scaled>>63), Max)) // a branch on the sign would be mispredicted half the time
		}
	}
}
