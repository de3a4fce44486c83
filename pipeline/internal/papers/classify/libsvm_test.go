package classify

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/ml/svm"
)

// clouds returns overlapping classes, whose centres are the same for every seed.
func clouds(seed uint64, classes, each, features int, spread float64) TrainingSet {
	rng, set := rand.New(rand.NewPCG(seed, 0)), TrainingSet{ByClass: make([][][]int8, classes), Seed: seed}
	for class := range classes {
		for range each {
			x, centres := make([]int8, features), rand.New(rand.NewPCG(uint64(class), 1))
			for i := range x {
				x[i] = int8(min(max(40+40*centres.Float64()+spread*rng.NormFloat64(), 0), 127))
			}
			set.ByClass[class] = append(set.ByClass[class], x)
		}
	}
	return set
}

func kernelsFor(set TrainingSet) map[string]Kernel {
	spread, reach := set.Spread()
	return map[string]Kernel{"linear": {1, 1 / spread, 0}, "polynomial": {3, 1 / reach, 1}, "rbf": {0, 1 / spread, 0}}
}

func saveForLibSVM(t testing.TB, set TrainingSet) string {
	var text strings.Builder
	examples, classes := set.flat()
	for e, x := range examples {
		fmt.Fprint(&text, classes[e])
		for i, v := range x {
			fmt.Fprintf(&text, " %d:%d", i+1, v)
		}
		fmt.Fprintln(&text)
	}
	path := filepath.Join(t.TempDir(), "vectors")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// runLibSVM returns the processor time that the program took.
func runLibSVM(t testing.TB, program string, args ...string) time.Duration {
	if _, err := exec.LookPath(program); err != nil {
		t.Skip("needs the Debian package libsvm-tools")
	}
	command := exec.Command(program, args...)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime()
}

func svmTrain(t testing.TB, k Kernel, cost float64, vectors string) (model string, took time.Duration) {
	kind := "1"
	if k.Degree == 0 {
		kind = "2"
	}
	model = vectors + ".model"
	return model, runLibSVM(t, "svm-train", "-t", kind, "-d", fmt.Sprint(k.Degree), "-g", fmt.Sprint(k.Gamma), "-r", fmt.Sprint(k.Offset), "-c", fmt.Sprint(cost), vectors, model)
}

func fieldsOf(t *testing.T, path string) []string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(text))
}

// mostVoted is LIBSVM's rule, which differs from Scores when no class wins all its contests.
func mostVoted(c svm.Margins) int {
	votes := make([]float64, c.Classes)
	for p, pair := range svm.Pairs(c.Classes) {
		winner := pair[1]
		if c.Values[p] > 0 {
			winner = pair[0]
		}
		votes[winner]++
	}
	return floats.MaxIdx(votes)
}

func TestKernelSVMAgreesWithLibSVM(t *testing.T) {
	const cost = 5
	set, unseen := clouds(1, 4, 80, 21, 25), clouds(2, 4, 100, 21, 25)
	vectors, questions := saveForLibSVM(t, set), saveForLibSVM(t, unseen)
	examples, _ := unseen.flat()
	for name, kernel := range kernelsFor(set) {
		model, _ := svmTrain(t, kernel, cost, vectors)
		runLibSVM(t, "svm-predict", questions, model, questions+".out")
		trained, differing := TrainKernelSVM(set, kernel, cost), 0
		for e, answer := range fieldsOf(t, questions+".out") {
			if answer != strconv.Itoa(mostVoted(trained.Decide(examples[e]))) {
				differing++
			}
		}
		if differing > len(examples)/100 {
			t.Errorf("%s: %d of %d answers differ", name, differing, len(examples))
		}
		words := fieldsOf(t, model)
		for i, word := range words {
			if theirs, _ := strconv.ParseFloat(words[min(i+1, len(words)-1)], 64); word == "total_sv" && math.Abs(float64(len(trained.Vectors.Norms))/theirs-1) > 0.03 {
				t.Errorf("%s: %d support vectors against %v", name, len(trained.Vectors.Norms), theirs)
			}
		}
	}
}

func ownProcessorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkAgainstSVMTrain compares processor time, so that our use of several cores does not count.
func BenchmarkAgainstSVMTrain(b *testing.B) {
	const cost = 10
	set := clouds(1, 10, 400, 108, 40)
	vectors := saveForLibSVM(b, set)
	for _, name := range []string{"linear", "polynomial", "rbf"} {
		b.Run(name, func(b *testing.B) {
			kernel := kernelsFor(set)[name]
			_, theirs := svmTrain(b, kernel, cost, vectors)
			started := ownProcessorTime(b)
			for b.Loop() {
				TrainKernelSVM(set, kernel, cost)
			}
			ours := (ownProcessorTime(b) - started).Seconds() / float64(b.N)
			b.ReportMetric(ours, "our-s")
			b.ReportMetric(theirs.Seconds(), "svm-train-s")
			b.ReportMetric(ours/theirs.Seconds(), "ratio")
		})
	}
}
