package svm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/ml/quant"
)

func TestTwoPointsHaveTheWeightThatTheDualGives(t *testing.T) {
	const gamma = 0.1
	svm, err := Train([][][]float32{{{0, 0}}, {{3, 4}}}, gamma, 100)
	if err != nil {
		t.Fatal(err)
	}
	machine, want := svm.Machines[0], 1/(1-math.Exp(-gamma*25))
	if math.Abs(float64(machine.Weights[0])-want) > 1e-4 || machine.Weights[1] != -machine.Weights[0] || math.Abs(float64(machine.Bias)) > 1e-4 {
		t.Errorf("got %+v, want weights of ±%v and no bias", machine, want)
	}
}

// ring returns points about a circle around (64, 64).
func ring(rng *rand.Rand, radius, spread float64, count int) (points [][]float32) {
	for range count {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		r := radius + spread*rng.NormFloat64()
		points = append(points, []float32{float32(math.Round(64 + r*cos)), float32(math.Round(64 + r*sin))})
	}
	return points
}

func TestSolutionIsOptimal(t *testing.T) {
	const cost, slack = 2, 0.01
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 0))
		points := slices.Concat(ring(rng, 20, 7, 60), ring(rng, 35, 7, 40))
		signs := slices.Concat(slices.Repeat([]float64{1}, 60), slices.Repeat([]float64{-1}, 40))
		row := func(i int) (row []float32) {
			for _, p := range points {
				row = append(row, RBF(0.004, float64(dot(p, p)+dot(points[i], points[i])-2*dot(p, points[i]))))
			}
			return row
		}
		weights, bias := Solve(signs, slices.Repeat([]float64{1}, len(signs)), cost, row)
		if math.Abs(floats.Sum(weights)) > 1e-9 {
			t.Fatalf("seed %d: the weights sum to %v", seed, floats.Sum(weights))
		}
		for i, sign := range signs {
			decision := bias
			for j, likeness := range row(i) {
				decision += weights[j] * float64(likeness)
			}
			margin, alpha := sign*decision, sign*weights[i]
			if alpha < -1e-9 || alpha > cost+1e-9 || (alpha < cost-1e-9 && margin < 1-slack) || (alpha > 1e-9 && margin > 1+slack) {
				t.Fatalf("seed %d: point %d has weight %v at margin %v", seed, i, alpha, margin)
			}
		}
	}
}

func TestRingsAreToldApartBeforeAndAfterQuantizing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	radii, all := []float64{10, 30, 50}, []bool{true, true, true}
	var byClass [][][]float32
	for _, radius := range radii {
		byClass = append(byClass, ring(rng, radius, 2, 80))
	}
	svm, err := Train(byClass, 0.003, 10)
	if err != nil {
		t.Fatal(err)
	}
	small := svm.Quantize()
	if err := small.Validate(3, 2); err != nil {
		t.Fatal(err)
	}
	for class, radius := range radii {
		for _, p := range ring(rng, radius, 2, 50) {
			exact, rounded := svm.Decide(p).Scores(all), small.Decide(quant.Round(p, 1)).Scores(all)
			if floats.MaxIdx(rounded) != class || !floats.EqualApprox(exact, rounded, 0.05) {
				t.Fatalf("%v of class %d scores %v, and quantized %v", p, class, exact, rounded)
			}
		}
	}
	if scores := small.Decide([]int8{64, 74}).Scores([]bool{false, true, true}); floats.MaxIdx(scores) != 1 || !math.IsInf(scores[0], -1) {
		t.Errorf("without the inner ring the middle one should win: %v", scores)
	}
	small.Machines[0].Vectors[0] = 1 << 20
	if small.Validate(3, 2) == nil {
		t.Error("a missing support vector was accepted")
	}
}

func TestTrainingRefusesAnEmptyClass(t *testing.T) {
	if _, err := Train([][][]float32{{{1}}, {}}, 1, 1); err == nil {
		t.Error("accepted")
	}
}
