package readout

import (
	"slices"
	"testing"

	"vachak/firmware/internal/settings"
	"vachak/pipeline"
	"vachak/speech"
)

func TestANumberInDoubtIsSignalledAtEveryLevel(t *testing.T) {
	line := []pipeline.Word{
		{Text: "sure", Confidence: 0.9}, {Text: "likely", Confidence: 0.7}, {Text: "guess", Confidence: 0.3},
		{Text: "૪૫મી", Confidence: 0.7}, {Text: "½", Confidence: 0.7}, {Text: "7", Confidence: 0.9},
	}
	for level, want := range map[string][]string{
		settings.AllDoubts: {"likely", "guess", "૪૫મી", "½"}, settings.StrongDoubts: {"guess", "૪૫મી", "½"}, settings.NumberDoubts: {"૪૫મી", "½"},
	} {
		var got []string
		for _, word := range WordsAt(level, line...) {
			if word.Doubtful {
				got = append(got, word.Text)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s signals %q, want %q", level, got, want)
		}
	}
}

func TestAPageIsCondemnedByItsExpectedErrors(t *testing.T) {
	for _, c := range []struct {
		text       string
		confidence float64
		count      int
		want       bool
	}{{"ઘર", 0.75, 20, false}, {"ઘર", 0.4, 20, true}, {"ઘર", 0.1, 2, false}, {pipeline.Unreadable, 0.9, 3, true}} {
		line := pipeline.Line{Words: slices.Repeat([]pipeline.Word{{Text: c.text, Confidence: c.confidence}}, c.count)}
		if got := CountDoubts(line).Most(); got != c.want {
			t.Errorf("%+v gave %v", c, got)
		}
	}
}

func TestTheToneIsExplainedOnceAndOnlyWhenNeeded(t *testing.T) {
	var lesson ToneLesson
	var got []bool
	for _, word := range []speech.Word{{Text: "sure"}, {Text: ",", Doubtful: true}, {Text: "guess", Doubtful: true}, {Text: "guess", Doubtful: true}} {
		got = append(got, lesson.DueBefore(speech.Wording{Lang: "en"}.Lines([]speech.Word{word})))
	}
	if want := []bool{false, false, true, false}; !slices.Equal(got, want) {
		t.Errorf("explained before %v, want %v", got, want)
	}
}
