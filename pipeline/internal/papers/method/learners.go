package method

import (
	"fmt"
	"strings"

	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/papers/classify"
)

// The classifiers that take particular features.
const (
	treeKNN   = "tree-knn"
	scratch   = "cnn"
	fineTuned = "fine-tuned"
)

// learner trains one kind of classifier.
type learner struct {
	name       string
	parameters []parameter
	train      func(set classify.TrainingSet, s Settings, base *network.Network) classify.Classifier
	empty      func() classify.Classifier
}

func empty[C any, P interface {
	*C
	classify.Classifier
}]() classify.Classifier {
	return P(new(C))
}

var (
	neighbours = whole("k", 100, 1, 3, 5, 7)
	cost       = fraction("cost", 1e-4, 1e4, 1, 10, 100)
	decay      = fraction("decay", 1e-6, 1, 0.001, 0.003, 0.01)
)

var learners = []learner{
	knnLearner("knn", classify.Euclidean),
	knnLearner("knn-cityblock", classify.CityBlock),
	knnLearner("knn-cosine", classify.Cosine),
	knnLearner("knn-correlation", classify.Correlation),
	svmLearner("svm-linear", func(_ Settings, spread, _ float64) classify.Kernel {
		return classify.Kernel{Degree: 1, Gamma: 1 / spread}
	}),
	svmLearner("svm-poly", func(s Settings, _, reach float64) classify.Kernel {
		return classify.Kernel{Degree: int(s["degree"]), Gamma: 1 / reach, Offset: 1}
	}, whole("degree", 8, 2, 3, 4)),
	svmLearner("svm-rbf", func(s Settings, spread, _ float64) classify.Kernel {
		return classify.Kernel{Gamma: s["gamma"] / spread}
	}, fraction("gamma", 1e-4, 1e4, 0.5, 1, 2)),
	{"bayes", []parameter{fraction("floor", 1e-3, 1e4, 4, 32, 256)},
		func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
			return classify.TrainBayes(set, s["floor"])
		}, empty[classify.Bayes]},
	mlp("mlp-lm", classify.TrainMLPByMarquardt, 30, 15),
	mlp("mlp-gdma", classify.TrainMLPByMomentum, 100, 200),
	{"rbf-network", []parameter{fraction("gamma", 1e-4, 1e4, 0.5, 1, 2), whole("centres", 2500, 1000)},
		func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
			spread, _ := set.Spread()
			return classify.TrainRBFNetwork(set, s["gamma"]/spread, int(s["centres"]))
		}, empty[classify.RBFNetwork]},
	{treeKNN, []parameter{neighbours, fraction("share", 1e-4, 1, 0.02, 0.1)},
		func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
			return classify.TrainTree(set, int(s["k"]), s["share"])
		}, empty[classify.Tree]},
	{scratch, []parameter{fraction("rate", 1e-5, 1, 0.03, 0.01), whole("epochs", 1000, 10)},
		func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
			return classify.TrainConvNet(set, glyph.Side, smallNetwork(), schedule(s))
		}, empty[classify.ConvNet]},
	{fineTuned, []parameter{fraction("rate", 1e-5, 1, 0.03, 0.01), whole("epochs", 1000, 4), whole("layers", 7, 2)},
		func(set classify.TrainingSet, s Settings, base *network.Network) classify.Classifier {
			return classify.FineTune(set, base, min(int(s["layers"]), len(base.Layers)), schedule(s))
		}, empty[classify.ConvNet]},
}

func knnLearner(name string, distance classify.Distance) learner {
	return learner{name, []parameter{neighbours}, func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
		return classify.NewVote(set, distance, int(s["k"]))
	}, empty[classify.Vote]}
}

// svmLearner measures its kernel against the examples' own spread, so that one grid suits all features.
func svmLearner(name string, kernel func(s Settings, spread, reach float64) classify.Kernel, more ...parameter) learner {
	return learner{name, append(more, cost), func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
		spread, reach := set.Spread()
		return classify.TrainKernelSVM(set, kernel(s, spread, reach), s["cost"])
	}, empty[classify.KernelSVM]}
}

func mlp(name string, train func(set classify.TrainingSet, hidden, epochs int, decay float64) *classify.MLP, hidden, epochs float64) learner {
	parameters := []parameter{decay, whole("hidden", 1000, hidden), whole("epochs", 100_000, epochs)}
	return learner{name, parameters, func(set classify.TrainingSet, s Settings, _ *network.Network) classify.Classifier {
		return train(set, int(s["hidden"]), int(s["epochs"]), s["decay"])
	}, empty[classify.MLP]}
}

func schedule(s Settings) classify.Schedule {
	return classify.Schedule{Epochs: int(s["epochs"]), Rate: s["rate"]}
}

// smallNetwork brings a glyph down through maps of 12, 6 and 3 pixels to 96 features.
func smallNetwork() []network.Shape {
	layer := func(inputs, outputs, kernel, stride, pad, pool int) network.Shape {
		square := func(side int) network.Size { return network.Size{Y: side, X: side} }
		return network.Shape{Inputs: inputs, Outputs: outputs, Kernel: square(kernel), Stride: square(stride), Pad: square(pad), Pool: square(pool)}
	}
	return []network.Shape{layer(glyph.Channels, 16, 4, 2, 1, 2), layer(16, 32, 3, 1, 1, 2), layer(32, 64, 3, 1, 1, 2), layer(64, 96, 3, 1, 0, 1)}
}

// Classifiers lists the names of the classifiers.
func Classifiers() (names []string) {
	for _, l := range learners {
		names = append(names, l.name)
	}
	return names
}

func learnerNamed(name string) (learner, error) {
	for _, l := range learners {
		if l.name == name {
			return l, nil
		}
	}
	return learner{}, fmt.Errorf("unknown classifier %q: use %s", name, strings.Join(Classifiers(), ", "))
}
