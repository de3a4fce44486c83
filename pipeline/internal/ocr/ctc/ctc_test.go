package ctc

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// spelling is a search whose state is the text, in the letters a and b.
func spelling(weigh func(text string) float64) *Search[string] {
	return &Search[string]{BeamWidth: 1000, MaxCandidates: 2, Extend: func(text string, symbol int) (string, float64, bool) {
		text += "ab"[symbol:][:1]
		return text, weigh(text), weigh(text) > 0
	}}
}

func anyText(string) float64 { return 1 }

func sumOfEveryPath(frames [][]float64) map[string]float64 {
	sums := map[string]float64{}
	for path := range int(math.Pow(3, float64(len(frames)))) {
		text, probability, last := "", 1.0, 0
		for _, frame := range frames {
			output := path % 3
			if output != 0 && output != last {
				text += "ab"[output-1:][:1]
			}
			path, probability, last = path/3, probability*frame[output], output
		}
		sums[text] += probability
	}
	return sums
}

func TestAWideBeamSumsEveryPath(t *testing.T) {
	search := spelling(anyText)
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		frames := make([][]float64, rng.IntN(8))
		for i := range frames {
			a, b, c := 0.05+rng.Float64(), 0.05+rng.Float64(), 0.05+rng.Float64()
			frames[i] = []float64{a / (a + b + c), b / (a + b + c), c / (a + b + c)}
		}
		want := sumOfEveryPath(frames)
		beam, logScale := search.Run(frames)
		if len(beam) != len(want) {
			t.Fatalf("seed %d: %d texts, want %d", seed, len(beam), len(want))
		}
		for i, p := range beam {
			got := p.Probability() * math.Exp(logScale)
			if math.Abs(got-want[p.State]) > 1e-12 || p.Length != len(p.State) || p.Probability() > beam[max(i-1, 0)].Probability() {
				t.Fatalf("seed %d: %q is number %d with %g, want %g", seed, p.State, i, got, want[p.State])
			}
		}
	}
}

func TestTheLanguageWeighsAndRefusesButCannotInvent(t *testing.T) {
	favourB := func(text string) float64 { return 1 + 9*float64(strings.Count(text, "b")) }
	refuseA := func(text string) float64 { return 1 - float64(strings.Count(text, "a")) }
	for name, c := range map[string]struct {
		frame []float64
		weigh func(string) float64
		want  []string
	}{
		"the network alone": {[]float64{0, 0.6, 0.4}, anyText, []string{"a", "b"}},
		"outweighed":        {[]float64{0, 0.6, 0.4}, favourB, []string{"b", "a"}},
		"not seen":          {[]float64{0, 0.8, 0.2}, favourB, []string{"a"}},
		"passed over":       {[]float64{0, 1, 0}, refuseA, []string{""}},
	} {
		search := spelling(c.weigh)
		search.MinProbability, search.MinBlank, search.BeamDepth = 0.3, 1e-4, 0.01
		var got []string
		beam, _ := search.Run([][]float64{c.frame})
		for _, p := range beam {
			got = append(got, p.State)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestALongLineDoesNotUnderflow(t *testing.T) {
	search := Search[struct{}]{BeamWidth: 1, MaxCandidates: 1}
	beam, logScale := search.Run(slices.Repeat([][]float64{{0.1, 0}}, 1000))
	if got, want := math.Log(beam[0].Probability())+logScale, 1000*math.Log(0.1); math.Abs(got-want) > 1e-6 {
		t.Errorf("a log probability of %g, want %g", got, want)
	}
}

func TestFramesThatAreNotNumbersGiveNoText(t *testing.T) {
	if beam, _ := spelling(anyText).Run([][]float64{{math.NaN(), math.NaN(), math.NaN()}}); len(beam) != 0 {
		t.Errorf("%d texts", len(beam))
	}
}
