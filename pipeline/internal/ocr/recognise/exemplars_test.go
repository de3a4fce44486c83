package recognise

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"vachak/pipeline/internal/lang/language"
)

// along returns a point on a line, on which 50 steps are a relative distance of 1.
func along(steps int8) Point { return Point{[]int8{steps}, 50} }

func TestAVoteFadesWithDistanceAndNeedsAWitnessAgainstTheModel(t *testing.T) {
	likely, unlikely := []float64{0.7, 0.3}, []float64{0.3, 0.7}
	slip := NewExemplar("1", along(0), unlikely, 0)
	for name, c := range map[string]struct {
		taught []Exemplar
		at     int8
		want   float64
	}{
		"near":                      {[]Exemplar{NewExemplar("1", along(0), likely, 0)}, 10, 10},
		"half way out":              {[]Exemplar{NewExemplar("1", along(0), likely, 0)}, 55, 5},
		"out of reach":              {[]Exemplar{NewExemplar("1", along(0), likely, 0)}, 70, 0},
		"a slip":                    {[]Exemplar{slip}, 0, 2.5},
		"a slip among sound ones":   {[]Exemplar{slip, NewExemplar("1", along(100), likely, 0), NewExemplar("7", along(1), unlikely, 1)}, 0, 2.5},
		"an odd form, taught twice": {[]Exemplar{slip, NewExemplar("1", along(20), unlikely, 0)}, 0, 10},
	} {
		if got := NewExemplars(c.taught).Votes(along(c.at), glyphInfluence)["1"]; math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: the vote is %v, want %v", name, got, c.want)
		}
	}
}

func TestVotesNeverMakeAReadingSure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := rapid.Float64Range(0, 1).Draw(t, "chance")
		listed := Distribution{language.Western, []string{"1", "7"}, []float64{first, 1 - first}}
		votes := Votes{"1": rapid.Float64Range(0, 30).Draw(t, "for 1"), "7": rapid.Float64Range(0, 30).Draw(t, "for 7")}
		own, taught := listed.Best(language.Digit), listed.Taught(language.Digit, votes)
		if taught.Text != own.Text && taught.Confidence > Disputed || taught.Confidence > max(own.Confidence, TaughtCeiling) {
			t.Fatalf("%v became %v", own, taught)
		}
	})
}

func TestListedDoubtsAGlyphOfAnotherKind(t *testing.T) {
	listed := Distribution{language.Devanagari, []string{"१", "क", "blot"}, []float64{0.0001, 0.9, 0.0999}}
	if digit, letter := listed.Best(language.Digit), listed.Best(language.Letter); digit.Confidence > 0.1 || letter.Text != "क" || math.Abs(letter.Confidence-0.9) > 0.01 {
		t.Errorf("as a digit %v, as a letter %v", digit, letter)
	}
}
