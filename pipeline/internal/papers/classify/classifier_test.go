package classify

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func reals(x []int8) (values []float64) {
	for _, v := range x {
		values = append(values, float64(v))
	}
	return values
}

func winnerOf(c Classifier, x ...int8) int { return floats.MaxIdx(c.Scores(x)) }

func shareRight(c Classifier, set TrainingSet) (share float64) {
	examples, classes := set.flat()
	for e, x := range examples {
		if winnerOf(c, x...) == classes[e] {
			share += 1 / float64(len(examples))
		}
	}
	return share
}

func TestDistancesAreThoseOfGonum(t *testing.T) {
	set := clouds(1, 2, 5, 37, 30)
	examples, _ := set.flat()
	x := clouds(2, 1, 1, 37, 30).ByClass[0][0]
	for distance, want := range map[Distance]func(a, b []float64) float64{
		Euclidean:   func(a, b []float64) float64 { return floats.Distance(a, b, 2) },
		CityBlock:   func(a, b []float64) float64 { return floats.Distance(a, b, 1) },
		Cosine:      func(a, b []float64) float64 { return 1 - floats.Dot(a, b)/floats.Norm(a, 2)/floats.Norm(b, 2) },
		Correlation: func(a, b []float64) float64 { return 1 - stat.Correlation(a, b, nil) },
	} {
		vote := NewVote(set, distance, 1)
		for e, got := range vote.measure(x) {
			if want := want(reals(x), reals(examples[e])); math.Abs(got-want) > 1e-9 {
				t.Errorf("distance %d: got %v, want %v", distance, got, want)
			}
		}
		if scores := vote.Scores(make([]int8, 37)); !finite(narrow(scores)) {
			t.Errorf("distance %d from nothing: %v", distance, scores)
		}
	}
}

func TestTheNearestVoteAndBreakTies(t *testing.T) {
	set := TrainingSet{ByClass: [][][]int8{{{13}, {12}}, {{10}, {90}}}}
	for k, want := range map[int]int{1: 1, 2: 1, 3: 0, 4: 1, 9: 1} {
		if got := winnerOf(NewVote(set, Euclidean, k), 9); got != want {
			t.Errorf("k = %d: class %d", k, got)
		}
	}
}

func TestTheTreeRulesOutClassesBeforeTheKNN(t *testing.T) {
	tree := TrainTree(TrainingSet{ByClass: [][][]int8{{{127, 0, 0, 0, 10}}, {{0, 0, 0, 127, 50}}, {{0, 0, 0, 127, 90}}}}, 1, 0.1)
	for want, x := range [][]int8{{127, 127, 0, 127, 90}, {0, 0, 0, 127, 10}, {0, 127, 127, 0, 88}} {
		if got := winnerOf(tree, x...); got != want {
			t.Errorf("%v: class %d, want %d", x, got, want)
		}
	}
	reached := map[int]bool{}
	for answers := range int8(16) {
		reached[leafOf([]int8{answers & 1, answers & 2, answers & 4, answers & 8})] = true
	}
	if len(reached) != 7 {
		t.Errorf("the paper has seven subsets, and the tree reaches %v", reached)
	}
}

func TestBayesGivesTheJointDensity(t *testing.T) {
	bayes := TrainBayes(TrainingSet{ByClass: [][][]int8{{{2, 7}, {6, 7}}, {{20, 1}}}}, 5)
	want := math.Log(2.0/3) + distuv.Normal{Mu: 4, Sigma: 3}.LogProb(9) + distuv.Normal{Mu: 7, Sigma: math.Sqrt(5)}.LogProb(3)
	if got := bayes.Scores([]int8{9, 3})[0]; math.Abs(got-want) > 1e-5 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// chequers is the exclusive or, which no line can part.
func chequers() TrainingSet {
	set := TrainingSet{ByClass: make([][][]int8, 2), Seed: 1}
	for i := range 64 {
		x, y := i%8, i/8
		set.ByClass[x/4^y/4] = append(set.ByClass[x/4^y/4], []int8{int8(18 * x), int8(18 * y)})
	}
	return set
}

func TestBothTrainersLearnTheExclusiveOr(t *testing.T) {
	for name, mlp := range map[string]*MLP{
		"Levenberg-Marquardt": TrainMLPByMarquardt(chequers(), 6, 20, 1e-4), "momentum": TrainMLPByMomentum(chequers(), 6, 300, 1e-4),
	} {
		if right := shareRight(mlp, chequers()); right < 0.99 {
			t.Errorf("%s: %v right", name, right)
		}
	}
}

func TestMLPSlopesMatchFiniteDifferences(t *testing.T) {
	const nudge = 0.01
	set := clouds(1, 3, 4, 5, 20)
	o := newObjective(set, 4, 0.05)
	set.Seed++
	p, direction := o.at(o.Weights), newObjective(set, 4, 0).Weights
	moved := func(by float32) []float32 {
		weights := slices.Clone(p.weights)
		addScaled(weights, by, direction)
		return weights
	}
	if got, want := dot(o.gradient(p), direction), (o.at(moved(nudge)).loss-o.at(moved(-nudge)).loss)/(2*nudge); math.Abs(float64(got)-want) > 1e-3 {
		t.Errorf("slope %v, want %v", got, want)
	}
	// Gauss-Newton curvature is the variance, under the chances, of how fast the outputs move.
	_, ahead := o.forward(moved(nudge), o.in)
	_, behind := o.forward(moved(-nudge), o.in)
	addScaled(ahead.Data, -1, behind.Data)
	want := 0.05 * float64(dot(direction, direction))
	for e := range ahead.Rows {
		want += stat.PopVariance(widen(rowOf(ahead, e)), widen(rowOf(p.chances, e))) / (4 * nudge * nudge) / float64(ahead.Rows)
	}
	if got := dot(o.curvature(p, direction), direction); math.Abs(float64(got)-want) > 1e-3 {
		t.Errorf("curvature %v, want %v", got, want)
	}
}

// leastSquares fits the centres directly, by QR, with rows added for the ridge.
func leastSquares(t *testing.T, set TrainingSet, gamma float64, centres [][]int8) (fitted *mat.Dense, misfit float64) {
	examples, classes := set.flat()
	design := mat.NewDense(len(examples)+len(centres), len(centres)+1, nil)
	targets := mat.NewDense(len(examples)+len(centres), len(set.ByClass), nil)
	for e, x := range examples {
		for c, centre := range centres {
			design.Set(e, c, math.Exp(-gamma*math.Pow(floats.Distance(reals(x), reals(centre), 2), 2)))
			design.Set(len(examples)+c, c, math.Sqrt(ridge))
		}
		design.Set(e, len(centres), 1)
		targets.Set(e, classes[e], 1)
	}
	var weights, outputs mat.Dense
	if err := weights.Solve(design, targets); err != nil {
		t.Fatal(err)
	}
	outputs.Mul(design, &weights)
	targets.Sub(targets, &outputs)
	return &outputs, mat.Norm(targets, 2)
}

func TestOrthogonalLeastSquaresMatchesBruteForce(t *testing.T) {
	const gamma, count = 3e-4, 5
	set := clouds(1, 3, 10, 4, 20)
	examples, _ := set.flat()
	var centres [][]int8
	for range count {
		var misfits []float64
		for _, x := range examples {
			_, misfit := leastSquares(t, set, gamma, append(slices.Clip(centres), x))
			misfits = append(misfits, misfit)
		}
		centres = append(centres, examples[floats.MinIdx(misfits)])
	}
	net := TrainRBFNetwork(set, gamma, count)
	want, _ := leastSquares(t, set, gamma, centres)
	for e, x := range examples {
		if got := net.Scores(x); !floats.EqualApprox(got, want.RawRowView(e), 1e-4) {
			t.Fatalf("example %d: got %v, want %v", e, got, want.RawRowView(e))
		}
	}
}
