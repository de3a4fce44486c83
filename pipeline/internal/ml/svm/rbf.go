package svm

import (
	"math"
)

const halvingSteps = 2048

// halvings holds a half to the power of the middle of each step from 0 to 1.
var halvings = func() (table [halvingSteps]float32) {
	for i := range table {
		table[i] = float32(math.Exp2(-(float64(i) + 0.5) / halvingSteps))
	}
	return table
}()

// RBF returns exp(-gamma × squaredDistance) as closely as a float32 can, in a fraction of the time of math.Exp.
func RBF(gamma, squaredDistance float64) float32 {
	const mostHalvings = 125 // that leave a normal float32
	at := squaredDistance * (gamma * (math.Log2E * halvingSteps))
	if at <= 0 {
		return 1
	} else if at >= mostHalvings*halvingSteps {
		return 0
	}
	step := uint32(int32(at))
	whole := math.Float32frombits(math.Float32bits(halvings[step%halvingSteps]) - step/halvingSteps<<23)
	return whole - whole*float32((at-float64(step)-0.5)*(math.Ln2/halvingSteps))
}
