package cell

import (
	"testing"

	"pgregory.net/rapid"

	"vachak/pipeline/internal/ocr/recognise"
)

func TestSpelt(t *testing.T) {
	for _, c := range []struct {
		value string
		count int
		want  string
	}{{"37", 2, "37"}, {"0.5", 1, "h"}, {"0.5", 2, "0h"}, {"10.5", 3, "10h"}, {"3+0.5", 3, "3+h"}, {"4.5", 1, ""}, {"2.25", 4, ""}, {"2.55", 3, ""}, {"?", 1, ""}} {
		if got := spelt(c.value, c.count); got != c.want {
			t.Errorf("%s in %d symbols is %q, want %q", c.value, c.count, got, c.want)
		}
	}
}

func TestVotesOnOneSymbolChangeALongerMark(t *testing.T) {
	own := []Guess{{"31", 0.85}, {"37", 0.1}, {"3", 0.05}}
	if got := capped(own, voted(own, []recognise.Votes{{}, {"7": 4}})); got[0] != (Guess{"37", disputed}) || got[1].Value != "31" {
		t.Errorf("got %v", got)
	}
}

func TestVotesNeverMakeAMarkSure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chances, votes, left := map[string]float64{}, recognise.Votes{}, 1.0
		for _, value := range rapid.Permutation([]string{"1", "7", "x", "17", "", Illegible}).Draw(t, "values") {
			chances[value] = left * rapid.Float64Range(0.01, 0.99).Draw(t, "share")
			left, votes[value] = left-chances[value], rapid.Float64Range(0, 20).Draw(t, "vote")
		}
		own := ranked(chances)
		got := capped(own, voted(own, []recognise.Votes{votes}))
		if got[0].Value != own[0].Value && (got[0].Confidence > disputed || got[0].Value == "") ||
			got[0].Confidence > max(own[0].Confidence, recognise.TaughtCeiling)+1e-9 {
			t.Fatalf("%v became %v", own, got)
		}
	})
}
