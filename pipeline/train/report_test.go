package train

import (
	"math"
	"testing"

	"vachak/pipeline"
)

func TestScoresWorkedByHand(t *testing.T) {
	read := func(label, text string, confidence float64) outcome {
		return outcome{label, pipeline.Glyph{Text: text, Confidence: confidence}}
	}
	r := summarise([]outcome{
		read("a", "a", 1), read("a", "a", 1), read("a", "b", 0.9), read("a", pipeline.Unreadable, 0), read("b", "b", 0.5),
	})
	for name, pair := range map[string][2]float64{
		"accuracy": {r.Accuracy, 3.0 / 5}, "precision": {r.Precision, (1 + 0.5) / 2}, "recall": {r.Recall, (0.5 + 1) / 2},
		"F1": {r.F1, 2.0 / 3}, "sure share": {r.SureShare, 3.0 / 5}, "sure accuracy": {r.SureAccuracy, 2.0 / 3},
		"calibration": {r.CalibrationError, (0.9 + 0.5) / 5}, "unreadable": {float64(r.Unreadable), 1},
		"a as b": {float64(r.Classes[0].ReadAs["b"]), 1},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
}
