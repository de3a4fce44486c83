package namer

// Gujarati letters come from few real writers, and the glyph model loses signs that stand apart. The
// line network has learnt from many more hands, real and synthetic, and makes other mistakes. So the
// two are multiplied.

import (
	"image"
	"maps"
	"math"
	"slices"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/recognise"
)

// These were chosen on the validation writers.
const (
	opinionPower = 0.8  // below 1, since the two models share some training letters
	glyphFloor   = 1e-3 // added to each probability, so that neither model has a veto
	lineFloor    = 1e-2
)

// asLetters respells what the line network may give for a lone syllable when it has no word to go by.
var asLetters = strings.NewReplacer(" ", "", ":", "ઃ", "૨", "ર", "૫", "પ")

func withSecondOpinion(reader line.Reader, picture *image.Gray, evidence recognise.Evidence, kinds language.Kind) recognise.Prediction {
	second := map[string]float64{}
	for text, probability := range reader.Spellings(line.NewStrip(raster.Darkness(picture))) {
		second[asLetters.Replace(text)] += probability
	}
	first := evidence.Probabilities(kinds)
	var best recognise.Prediction
	var total, readable float64
	for _, text := range slices.Sorted(maps.Keys(first)) {
		joint := math.Pow((first[text]+glyphFloor)*(second[text]+lineFloor), opinionPower)
		if total, readable = total+joint, readable+first[text]; joint > best.Confidence {
			best = recognise.Prediction{Text: text, Confidence: joint}
		}
	}
	best.Confidence *= readable / total
	return best
}
