package method

import (
	"math/rand/v2"
	"slices"
)

// neverHeld is the fold of a sample that is always trained on.
const neverHeld = -1

type sample struct {
	vector []int8
	class  int
	writer string
	fold   int
}

// draw returns samples at random, with the same most for each class.
func draw(samples []sample, classes, perClass int, rng *rand.Rand) (drawn []sample) {
	counts := make([]int, classes)
	for _, i := range rng.Perm(len(samples)) {
		if counts[samples[i].class]++; counts[samples[i].class] <= perClass {
			drawn = append(drawn, samples[i])
		}
	}
	return drawn
}

// deal gives shuffled samples their folds. It keeps each writer in one fold, unless that leaves most
// of the samples with no other writer of their class to learn from.
func deal(samples []sample, classes, folds int) (byWriter bool) {
	writers := map[string]int{}
	for _, s := range samples {
		if _, ok := writers[s.writer]; !ok && s.writer != "" {
			writers[s.writer] = len(writers) % folds
		}
	}
	if len(writers) > 1 && 2*dealAround(writers, samples, classes, folds) > len(samples) {
		return true
	}
	dealAround(nil, samples, classes, folds)
	return false
}

// dealAround shares out each class evenly, but for the given writers. It returns how many samples can be held out.
func dealAround(writers map[string]int, samples []sample, classes, folds int) (held int) {
	dealt, foldsOf := make([]int, classes), make([][]int, classes)
	for i, s := range samples {
		fold, known := writers[s.writer]
		if !known {
			fold = (s.class + dealt[s.class]) % folds
			dealt[s.class]++
		}
		if samples[i].fold = fold; !slices.Contains(foldsOf[s.class], fold) {
			foldsOf[s.class] = append(foldsOf[s.class], fold)
		}
	}
	for i, s := range samples {
		if len(foldsOf[s.class]) > 1 {
			held++
		} else {
			samples[i].fold = neverHeld
		}
	}
	return held
}
