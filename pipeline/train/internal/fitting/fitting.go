// Package fitting makes a script's recogniser from a corpus and a fitted network: it quantizes the
// network, trains the SVMs and KNNs on its features, and calibrates them.
package fitting

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/knn"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/ml/svm"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/train/internal/corpus"
)

const (
	glyphsPerClass  = 500 // on average; more make the SVMs larger and no better
	rangeExamples   = 400 // that set the network's int8 ranges
	svmCost         = 2   // C, the price of a margin violation
	gammaPerSpread  = 0.7 // gamma times the mean squared distance between two glyphs
	knnPerClass     = 48  // examples kept, which bounds the model's size
	knnNeighbours   = 3   // of each class, whose distances are averaged
	catchAllAllowed = 4   // times as many examples for Junk and Signed, which hold many shapes
)

// example is a glyph as the network sees it.
type example struct {
	corpus.Sample
	features []int8
	source   string
}

// Recogniser trains the model of one script, and reports how it does on the validation sources.
func Recogniser(script *language.Script, all *corpus.Corpus, float *network.Float, report io.Writer) (*recognise.Recogniser, error) {
	train, held := draw(script, all.Train, glyphsPerClass*len(recognise.Classes(script))), every(script, all.Validation)
	var images [][]int8
	for _, e := range train[:min(rangeExamples, len(train))] {
		images = append(images, e.Image[:])
	}
	net, featureStep := float.Quantize(images)
	for _, examples := range [][]example{train, held} {
		parallel.For(len(examples), func(i int) { examples[i].features = net.Forward(examples[i].Image[:]) })
	}

	r := &recognise.Recogniser{Script: script.Name, Network: net}
	mainClass := func(text string) int { return recognise.ClassOf(script, text) }
	main, floatSVM, err := trainEnsemble(recognise.Classes(script), mainClass, train)
	if err != nil {
		return nil, err
	}
	r.Main = main
	calibrate(r.Main, mainClass, held, func(e example) []bool { return r.Allowed(askedKinds(script, e)) })
	if len(script.Signs) > 0 {
		if r.Consonant, err = partEnsemble(script, script.Consonants(), train, held); err != nil {
			return nil, err
		}
		if r.Sign, err = partEnsemble(script, script.Signs, train, held); err != nil {
			return nil, err
		}
	}
	fmt.Fprintf(report, "%s: %d support vectors, calibration %.3g\n", script.Name, len(floatSVM.Vectors), r.Main.Trust)
	validate(report, r, held, func(e example) recognise.Evidence {
		features := float.Forward(e.Image[:])
		for i := range features {
			features[i] /= featureStep
		}
		rounded := quant.Round(features, 1)
		return r.FromScores(rounded, recognise.Scores{Margins: floatSVM.Decide(features), Distances: r.Main.KNN.Distances(rounded)})
	})
	return r, nil
}

// draw takes about count of a script's samples, from each source by its share, in a random order.
func draw(script *language.Script, sources []corpus.Source, count int) []example {
	sources = slices.DeleteFunc(slices.Clone(sources), func(s corpus.Source) bool { return s.Script != script })
	var total float64
	for _, source := range sources {
		total += source.Share
	}
	for i, source := range sources {
		// A source begins with its real glyphs, unaltered.
		sources[i].Samples = source.Samples[:min(int(float64(count)*source.Share/total), len(source.Samples))]
	}
	examples := every(script, sources)
	rand.New(rand.NewPCG(1, 0)).Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
	return examples
}

func every(script *language.Script, sources []corpus.Source) []example {
	var examples []example
	for _, source := range sources {
		for _, sample := range source.Samples {
			if source.Script == script {
				examples = append(examples, example{Sample: sample, source: source.Name})
			}
		}
	}
	return examples
}

// partEnsemble tells the consonants, or the signs, of syllables that have both.
func partEnsemble(script *language.Script, parts []string, train, held []example) (*recognise.Ensemble, error) {
	classOf := func(text string) int {
		base, sign, _ := script.Split(text)
		if sign == "" {
			return -1
		}
		return max(slices.Index(parts, base), slices.Index(parts, sign))
	}
	ensemble, _, err := trainEnsemble(parts, classOf, train)
	if err != nil {
		return nil, err
	}
	calibrate(ensemble, classOf, held, func(example) []bool { return slices.Repeat([]bool{true}, len(parts)) })
	return ensemble, nil
}

// trainEnsemble returns an uncalibrated ensemble, and its SVM before quantizing. It skips examples of class -1.
func trainEnsemble(classes []string, classOf func(text string) int, examples []example) (*recognise.Ensemble, *svm.Float, error) {
	floats, nearby := make([][][]float32, len(classes)), make([][][]int8, len(classes))
	for _, e := range examples {
		class := classOf(e.Text)
		if class < 0 {
			continue
		}
		allowance := 1
		if classes[class] == recognise.Junk || classes[class] == recognise.Signed {
			allowance = catchAllAllowed
		}
		if len(floats[class]) < allowance*2*glyphsPerClass {
			floats[class] = append(floats[class], quant.Floats(e.features, 1))
		}
		if len(nearby[class]) < allowance*knnPerClass {
			nearby[class] = append(nearby[class], e.features)
		}
	}
	if empty := slices.IndexFunc(floats, func(f [][]float32) bool { return len(f) == 0 }); empty >= 0 {
		return nil, nil, fmt.Errorf("the corpus has no example of %q", classes[empty])
	}
	float, err := svm.Train(floats, gammaPerSpread/spread(examples), svmCost)
	if err != nil {
		return nil, nil, err
	}
	return &recognise.Ensemble{Classes: classes, SVM: float.Quantize(), KNN: knn.New(nearby, knnNeighbours)}, float, nil
}

// spread is the mean squared distance between examples, which are in a random order.
func spread(examples []example) float64 {
	var sum float64
	for i := 1; i < len(examples); i++ {
		a, b := examples[i-1].features, examples[i].features
		sum += float64(quant.Dot(a, a) + quant.Dot(b, b) - 2*quant.Dot(a, b))
	}
	return math.Max(sum/float64(len(examples)-1), 1)
}
