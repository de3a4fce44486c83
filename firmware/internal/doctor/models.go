package doctor

import (
	"context"
	"embed"
	"fmt"
	"image"
	"os"
	"strings"

	"vachak/pipeline"
)

//go:generate go run samples/generate.go

// Synthetic pictures, built in so that the check needs no fonts and is the same on every machine.
//
//go:embed samples/*.jpg
var sampleFiles embed.FS

// A sample's kind says which models read it.
const (
	words    = "words"    // a line reader and a language model
	numerals = "numerals" // a glyph model
	mark     = "marks"    // a cell model
)

// Sample is a picture of known text. Between them, the samples use every built-in model.
type Sample struct{ Lang, Kind, Written, Read string }

// Samples are exported for samples/generate.go.
var Samples = []Sample{
	{"gu", words, "કાલે સવારે શાળામાં મળીશું", ""}, {"ne", words, "भोलि बिहान विद्यालय जाने", ""}, {"hi", words, "कल सुबह विद्यालय जाना है", ""},
	{"gu", numerals, "૪૭ ૧૮ ૩૬", ""}, {"ne", numerals, "४७ १८ ३६", ""}, {"en", numerals, "47 28 36", ""},
	{"gu", mark, "૪૭", "47"}, {"ne", mark, "४७", "47"}, {"en", mark, "47", "47"},
}

// File is where the sample's picture is.
func (s Sample) File() string { return fmt.Sprintf("samples/%s-%s.jpg", s.Lang, s.Kind) }

func (v *visit) checkModels(ctx context.Context) {
	const reinstall = "Install vachak again, from a fresh copy. If it still misreads, try another card or another Pi, and report the fault."
	for _, sample := range Samples {
		check, want := "model "+sample.Lang+" "+sample.Kind, sample.Written
		if sample.Read != "" {
			want = sample.Read
		}
		switch got, err := sample.read(ctx); {
		case err != nil:
			v.fail(check, err.Error(), reinstall)
		case got != want:
			v.fail(check, fmt.Sprintf("it read %q for %q", got, want), reinstall)
		default:
			v.pass(check, "it loads, and reads its synthetic sample")
		}
	}
}

func (s Sample) read(ctx context.Context) (string, error) {
	var picture image.Image
	file, err := sampleFiles.ReadFile(s.File())
	if err == nil {
		picture, err = pipeline.Decode(file)
	}
	if err != nil {
		return "", err
	}
	if s.Kind != mark {
		page, err := pipeline.Read(ctx, picture, pipeline.Options{Lang: s.Lang, Digits: s.Kind == numerals})
		return page.Text, err
	}
	classifier, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: s.Lang, As: "mark"})
	if err != nil {
		return "", err
	}
	return classifier.Classify(picture).Text, nil
}

// checkDictionaries only warns, since words are read without them, if less well.
func (v *visit) checkDictionaries() {
	for _, lang := range []string{"gu", "ne", "hi"} {
		list, _ := os.ReadFile(v.system(pipeline.DictionaryFile(lang))) // as good as missing
		if count := strings.Count(string(list), "\n") - 1; count > 0 {
			v.pass("dictionary "+lang, "%d words", count)
		} else {
			v.warn("dictionary "+lang, "it is missing, so more words are misread", install("hunspell-"+lang))
		}
	}
}
