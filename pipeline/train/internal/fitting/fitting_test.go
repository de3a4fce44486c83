package fitting

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/cells"
	"vachak/pipeline/train/internal/corpus"
)

var classes = []string{"a", "b", "c"}

func classOf(text string) int { return slices.Index(classes, text) }

// clouds returns examples whose classes overlap the more, the greater the deviation.
func clouds(count int, deviation float64, rng *rand.Rand) (examples []example) {
	for i := range count {
		features := make([]int8, len(classes))
		for k := range features {
			level := 50 + deviation*rng.NormFloat64()
			if k == i%len(classes) {
				level += 25
			}
			features[k] = int8(min(max(level, 0), 127))
		}
		examples = append(examples, example{corpus.Sample{Text: classes[i%len(classes)]}, features, "clouds"})
	}
	return examples
}

func TestCalibratedConfidenceMatchesAccuracy(t *testing.T) {
	for _, deviation := range []float64{6, 16} {
		rng := rand.New(rand.NewPCG(1, 0))
		ensemble, _, err := trainEnsemble(classes, classOf, clouds(300, deviation, rng))
		if err != nil {
			t.Fatal(err)
		}
		calibrate(ensemble, classOf, clouds(600, deviation, rng), func(example) []bool { return []bool{true, true, true} })
		unseen := clouds(1500, deviation, rng)
		var accuracy, confidence float64
		for _, e := range unseen {
			probabilities := ensemble.Score(e.features).Probabilities(ensemble.Trust, nil)
			confidence += slices.Max(probabilities) / float64(len(unseen))
			if probabilities[classOf(e.Text)] == slices.Max(probabilities) {
				accuracy += 1 / float64(len(unseen))
			}
		}
		if accuracy < 0.7 || math.Abs(confidence-accuracy) > 0.04 {
			t.Errorf("deviation %g: accuracy %.3f, confidence %.3f", deviation, accuracy, confidence)
		}
	}
}

func TestAClassWithNoExampleIsNamed(t *testing.T) {
	_, _, err := trainEnsemble(classes, classOf, clouds(2, 5, rand.New(rand.NewPCG(1, 0))))
	if err == nil || !strings.Contains(err.Error(), `"c"`) {
		t.Errorf("got %v", err)
	}
}

func TestDrawTakesEachSourceOfTheScriptByItsShare(t *testing.T) {
	sources := []corpus.Source{
		{Name: "large", Script: language.Western, Share: 3, Samples: make([]corpus.Sample, 100)},
		{Name: "small", Script: language.Western, Share: 1, Samples: make([]corpus.Sample, 4)},
		{Name: "foreign", Script: language.Gujarati, Share: 9, Samples: make([]corpus.Sample, 100)},
	}
	counts := map[string]int{}
	for _, e := range draw(language.Western, sources, 40) {
		counts[e.source]++
	}
	if len(counts) != 2 || counts["large"] != 30 || counts["small"] != 4 || len(sources[0].Samples) != 100 {
		t.Errorf("drew %v, and left %d in the first source", counts, len(sources[0].Samples))
	}
}

// writtenDigits returns each Western digit, and junk, so many times.
func writtenDigits(t *testing.T, times int, rng *rand.Rand) []corpus.Source {
	source := corpus.Source{Name: "synthetic", Script: language.Western, Share: 1}
	for range times {
		junk, _ := glyph.Normalise(synth.Scribble(rng).Place(0, 0, 1).Draw(40, 3).Gray())
		source.Samples = append(source.Samples, corpus.Sample{Image: junk})
		for _, digit := range language.Western.Digits {
			picture, err := synth.Write(digit, 40, rng)
			if err != nil {
				t.Fatal(err)
			}
			normalised, _ := glyph.Normalise(picture)
			source.Samples = append(source.Samples, corpus.Sample{Image: normalised, Text: digit})
		}
	}
	return []corpus.Source{source}
}

// zoning is a network that needs no training: each feature is the ink in one of 8 by 8 squares.
func zoning() *network.Float {
	const zones, side = 8, glyph.Side / 8
	square := func(n int) network.Size { return network.Size{Y: n, X: n} }
	mean := network.FloatLayer{
		Shape:   network.Shape{Inputs: glyph.Channels, Outputs: 1, Kernel: square(side), Stride: square(side), Pool: square(1)},
		Weights: slices.Repeat([]float32{1.0 / (side * side)}, side*side*glyph.Channels), Bias: []float32{0},
	}
	gather := network.FloatLayer{
		Shape:   network.Shape{Inputs: 1, Outputs: zones * zones, Kernel: square(zones), Stride: square(1), Pool: square(1)},
		Weights: make([]float32, zones*zones*zones*zones), Bias: make([]float32, zones*zones),
	}
	for i := range zones * zones {
		gather.Weights[i*zones*zones+i] = 1
	}
	return &network.Float{Height: glyph.Side, Layers: []network.FloatLayer{mean, gather}}
}

func TestAFittedRecogniserReadsNewDigitsFromItsFile(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var report strings.Builder
	fitted, err := Recogniser(language.Western, &corpus.Corpus{Train: writtenDigits(t, 10, rng), Validation: writtenDigits(t, 3, rng)}, zoning(), &report)
	if err != nil {
		t.Fatal(err)
	}
	file, err := fitted.Encode()
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := recognise.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, digit := range language.Western.Digits {
		picture, err := synth.Write(digit, 40, rng)
		if err != nil {
			t.Fatal(err)
		}
		if got := loaded.Recognise(picture).Best(language.Digit); got.Text != digit {
			t.Errorf("%s is read as %+v", digit, got)
		}
	}
	if !strings.Contains(strings.Join(strings.Fields(report.String()), " "), "synthetic 33 ") {
		t.Errorf("the report does not count the 33 held-out glyphs:\n%s", &report)
	}
}

func TestSymbolsArePairedWithFramesOnlyWhereTheCountsAgree(t *testing.T) {
	// Each script's share of this head gives output k the logit of feature k.
	const outputs = len(cell.Symbols) + 1
	all := network.FloatLayer{Shape: network.Shape{Inputs: outputs}, Bias: make([]float32, outputs*len(language.Scripts))}
	all.Weights = make([]float32, len(all.Bias)*outputs)
	for row := range all.Bias {
		all.Weights[row*outputs+row%outputs] = 1
	}
	head, err := headOf(all, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	seen := func(symbols string, path ...int) cellFrames {
		c := cellFrames{Sample: cells.Sample{Symbols: symbols}}
		for at, output := range path {
			c.frames = append(c.frames, make([]int8, outputs))
			c.frames[at][output] = int8(10 + at)
		}
		return c
	}
	got := symbolsIn(head, []cellFrames{seen("11", 0, 2, 2, 0, 2), seen("37", 0, 4, 4, 0)})
	if len(got) != 2 || got[0].Text != "1" || got[0].features[2] != 11 || got[1].features[2] != 14 {
		t.Errorf("got %+v", got)
	}
	all.Bias = all.Bias[:outputs]
	if _, err := headOf(all, 0, 1); err == nil {
		t.Error("a head of another size was taken for one of cells")
	}
}
