package models

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/svm"
	"vachak/pipeline/internal/support/race"
)

// sparse writes a vector as LIBSVM takes it. Zeros are left out, which saves it time.
func sparse(x []int8) string {
	var text strings.Builder
	for i, v := range x {
		if v != 0 {
			fmt.Fprintf(&text, " %d:%d", i+1, v)
		}
	}
	return text.String() + "\n"
}

// asLibSVM writes the same machines in LIBSVM's format, where each support vector is listed under
// its own class with a weight against each other class.
func asLibSVM(svm *svm.Int8) string {
	weights, owners := make(map[int32][]float64), make(map[int32]int)
	var biases, labels, counts, vectors strings.Builder
	machines := svm.Machines
	for a := range svm.Classes {
		for b := a + 1; b < svm.Classes; b, machines = b+1, machines[1:] {
			fmt.Fprint(&biases, " ", -machines[0].Bias)
			for i, v := range machines[0].Vectors {
				if weights[v] == nil {
					weights[v] = make([]float64, svm.Classes-1)
				}
				weight, owner, rival := float64(machines[0].Weights[i])*float64(machines[0].Scale), a, b-1
				if weight < 0 {
					owner, rival = b, a
				}
				owners[v], weights[v][rival] = owner, weight
			}
		}
	}
	for class := range svm.Classes {
		count := 0
		for v := range int32(len(svm.Vectors.Norms)) {
			if weights[v] != nil && owners[v] == class {
				count++
				vectors.WriteString(strings.Trim(fmt.Sprint(weights[v]), "[]") + sparse(svm.Vectors.Rows.Row(int(v))))
			}
		}
		fmt.Fprint(&labels, " ", class)
		fmt.Fprint(&counts, " ", count)
	}
	return fmt.Sprintf("svm_type c_svc\nkernel_type rbf\ngamma %g\nnr_class %d\ntotal_sv %d\nrho%s\nlabel%s\nnr_sv%s\nSV\n%s",
		svm.Gamma, svm.Classes, len(weights), &biases, &labels, &counts, &vectors)
}

const emptyLibSVM = "svm_type c_svc\nkernel_type rbf\ngamma 1\nnr_class 2\ntotal_sv 2\nrho 0\nlabel 0 1\nnr_sv 1 1\nSV\n1 1:1\n-1 2:1\n"

// svmPredict returns a job that runs LIBSVM on some vectors, and the file of its answers.
func svmPredict(b *testing.B, model string, glyphs [][]int8) (job func(int), answers string) {
	var input bytes.Buffer
	for _, x := range glyphs {
		input.WriteString("0" + sparse(x))
	}
	folder := b.TempDir()
	for name, text := range map[string][]byte{"model": []byte(model), "input": input.Bytes()} {
		if err := os.WriteFile(filepath.Join(folder, name), text, 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return func(int) {
		command := exec.CommandContext(b.Context(), "svm-predict", "input", "model", "answers")
		command.Dir = folder
		if out, err := command.CombinedOutput(); err != nil {
			b.Fatalf("svm-predict, of the Debian package libsvm-tools: %v\n%s", err, out)
		}
	}, filepath.Join(folder, "answers")
}

// BenchmarkSVMAgainstLibSVM sets each shipped SVM against LIBSVM with the same support vectors, on one
// core. The time that LIBSVM takes to load its model and to parse the glyphs is taken off.
func BenchmarkSVMAgainstLibSVM(b *testing.B) {
	const count = 400
	for _, script := range []*language.Script{language.Gujarati, language.Devanagari, language.Western} {
		b.Run(script.Name, func(b *testing.B) {
			recogniser, err := Glyphs(script)
			if err != nil {
				b.Fatal(err)
			}
			svm, examples := recogniser.Main.SVM, recogniser.Main.KNN.Examples.Rows
			glyphs, ours, all := make([][]int8, count), make([]int, count), recogniser.Allowed(^language.Kind(0))
			for i := range glyphs {
				glyphs[i] = examples.Row(i * examples.Rows() / count)
			}
			model := asLibSVM(svm)
			predict, answers := svmPredict(b, model, glyphs)
			load, _ := svmPredict(b, model, nil)
			parse, _ := svmPredict(b, emptyLibSVM, glyphs)
			times := race.Run(b, 1, func(int) {
				for i, x := range glyphs {
					ours[i] = floats.MaxIdx(svm.Decide(x).Scores(all))
				}
			}, predict, load, parse)
			checkAgreement(b, ours, answers)
			vachak, libsvm := times[0][0], times[1][0]-times[2][0]-times[3][0]
			b.ReportMetric(1000*vachak/count, "vachak-µs")
			b.ReportMetric(1000*libsvm/count, "libsvm-µs")
			b.ReportMetric(libsvm/vachak, "times-faster")
		})
	}
}

// checkAgreement allows for the few glyphs that no class wins outright, which LIBSVM settles otherwise.
func checkAgreement(b *testing.B, ours []int, answers string) {
	text, err := os.ReadFile(answers)
	if err != nil {
		b.Fatal(err)
	}
	agreed := 0
	for i, answer := range strings.Fields(string(text)) {
		if answer == strconv.Itoa(ours[i]) {
			agreed++
		}
	}
	if agreed < len(ours)*99/100 {
		b.Fatalf("LIBSVM agrees on only %d of %d glyphs", agreed, len(ours))
	}
}
