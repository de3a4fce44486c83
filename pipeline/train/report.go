package train

import (
	"maps"
	"math"
	"slices"

	"vachak/pipeline"
	"vachak/pipeline/marks"
)

// Report is how a classifier did. Every share runs from 0 to 1.
type Report struct {
	Glyphs   int     `json:"glyphs"`
	Accuracy float64 `json:"accuracy"`
	Scores           // the mean over Classes

	Unreadable   int     `json:"unreadable"`    // glyphs given no reading
	SureShare    float64 `json:"sure_share"`    // glyphs read with at least pipeline.Sure
	SureAccuracy float64 `json:"sure_accuracy"` // among those
	// CalibrationError is the mean gap between confidence and accuracy, in ten bands of confidence.
	CalibrationError float64 `json:"calibration_error"`

	Classes []Class `json:"classes"` // those with labelled glyphs, in Unicode order
}

// Scores are the usual measures of one class.
type Scores struct {
	Precision float64 `json:"precision"`
	Recall    float64 `json:"recall"`
	F1        float64 `json:"f1"`
}

// Class is one row of the confusion matrix.
type Class struct {
	Text   string `json:"text"`
	Glyphs int    `json:"glyphs"`
	Scores
	ReadAs map[string]int `json:"read_as"`
}

type outcome struct {
	label string
	read  pipeline.Glyph
}

func summarise(outcomes []outcome) *Report {
	report := &Report{Glyphs: len(outcomes)}
	matrix, timesRead := map[string]map[string]int{}, map[string]int{}
	var right, sure, sureRight int
	var gaps [10]float64
	for _, o := range outcomes {
		if o.read.Text == pipeline.Unreadable || o.read.Text == marks.Illegible {
			report.Unreadable++
		}
		if matrix[o.label] == nil {
			matrix[o.label] = map[string]int{}
		}
		matrix[o.label][o.read.Text]++
		timesRead[o.read.Text]++
		hit := 0
		if o.read.Text == o.label {
			hit = 1
		}
		right += hit
		if o.read.Confidence >= pipeline.Sure {
			sure, sureRight = sure+1, sureRight+hit
		}
		gaps[min(int(o.read.Confidence*10), 9)] += o.read.Confidence - float64(hit)
	}
	report.Accuracy, report.SureShare, report.SureAccuracy = share(right, len(outcomes)), share(sure, len(outcomes)), share(sureRight, sure)
	for _, gap := range gaps {
		report.CalibrationError += math.Abs(gap) / float64(len(outcomes))
	}
	for _, label := range slices.Sorted(maps.Keys(matrix)) {
		class := Class{Text: label, ReadAs: matrix[label]}
		for _, count := range class.ReadAs {
			class.Glyphs += count
		}
		hits := class.ReadAs[label]
		class.Scores = Scores{share(hits, timesRead[label]), share(hits, class.Glyphs), share(2*hits, timesRead[label]+class.Glyphs)}
		report.Classes = append(report.Classes, class)
		report.Precision += class.Precision / float64(len(matrix))
		report.Recall += class.Recall / float64(len(matrix))
		report.F1 += class.F1 / float64(len(matrix))
	}
	return report
}

func share(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
