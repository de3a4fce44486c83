package marks

import "testing"

func TestOnlyAPaleBlankGainsFromTheSheetsInk(t *testing.T) {
	doubtful := func(value, other string) Cell {
		return Cell{Value: value, Confidence: 0.7, Others: []Guess{{other, 0.3}}}
	}
	read := []Cell{{Value: "3", Confidence: 1}, {Value: "4", Confidence: 1}, {Value: "5", Confidence: 1}, doubtful("", "1"), doubtful("", "1"), doubtful("1", "")}
	applyBlankPrior(make([]Field, len(read)), read, []float64{0.5, 0.6, 0.5, 0.05, 0.4, 0.05})
	pale, dark, faintMark := read[3], read[4], read[5]
	if pale.Confidence < 0.99 || dark.Confidence > 0.97 || dark.Confidence <= 0.7 || faintMark.Confidence != 0.7 {
		t.Errorf("a smudge is %.3f, a dark blank %.3f and a faint mark %.3f", pale.Confidence, dark.Confidence, faintMark.Confidence)
	}
	if total := pale.Confidence + pale.Others[0].Confidence; total < 0.999 || total > 1.001 {
		t.Errorf("the chances sum to %g", total)
	}
}
