package lines_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/train/internal/fitting"
	"vachak/pipeline/train/internal/lines"
)

var python = flag.String("python", "", "a Python that has PyTorch; without it the training path is not tested")

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Weights go from the shipped model through PyTorch and back. A slip in any layout would leave them unable to read.
func TestATinyTrainingRunEndsInAModelThatReads(t *testing.T) {
	if *python == "" {
		t.Skip("run by make test-training")
	}
	shipped, rng := must(models.Lines("ne"))(t), rand.New(rand.NewPCG(1, 0))
	maker := lines.FontMaker(t, language.Devanagari, "नेपाल\nविद्यालय\nकिताब\nपानी\n")
	var batches bytes.Buffer
	for stream := (lines.Stream{Makers: []*lines.Maker{maker}, Rng: rng}); batches.Len() < 2e6; {
		must(0, stream.Batch().Write(&batches))(t)
	}
	start, out, held := filepath.Join(t.TempDir(), "start.json"), filepath.Join(t.TempDir(), "out.json"), fitting.LineWeights(shipped.Model)
	must(0, os.WriteFile(start, must(json.Marshal(held))(t), 0o600))(t)
	fit := exec.CommandContext(t.Context(), *python, "../../fit_network.py", "lines", "--steps=4", "--rate=1e-4",
		"--start", start, "--out", out, "--commit=abc1234", "--command=tiny")
	fit.Stdin = &batches
	if output, err := fit.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	trained := must(network.ParseFloat(must(os.ReadFile(out))(t), line.Channels))(t)
	if slices.Equal(trained.Head.Bias, held.Head.Bias) {
		t.Error("training changed nothing")
	}

	samples := make([]lines.Sample, 40)
	for i := range samples {
		samples[i] = maker.Make(rng, false)
	}
	reader := shipped
	model := must(fitting.LineModel(trained, samples, map[string]line.Reader{"ne": shipped}))(t)
	reader.Model = must(line.Decode(must(model.Encode())(t)))(t)
	if want := append(slices.Clip(shipped.Provenance.Runs), modelfile.Run{Commit: "abc1234", Command: "tiny"}); !slices.Equal(reader.Provenance.Runs, want) {
		t.Errorf("its history is %v", reader.Provenance.Runs)
	}
	if before, after := wordsRight(shipped, samples), wordsRight(reader, samples); before < len(samples) || after < before*8/10 {
		t.Errorf("it read %d words before, and %d after", before, after)
	}
}

func wordsRight(reader line.Reader, samples []lines.Sample) (count int) {
	for _, sample := range samples {
		written := strings.Fields(orthography.Logical(sample.Symbols, reader.Script))
		for _, word := range reader.Search(reader.Forward(sample.Strip)).Words(line.DigitEvidence{}) {
			if slices.Contains(written, word.Text) {
				count++
			}
		}
	}
	return count
}
