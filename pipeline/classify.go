package pipeline

import (
	"fmt"
	"image"
	"os"

	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/models"
	"vachak/pipeline/internal/recognise"
)

const largestModel = 256 << 20 // bytes

// ClassifierOptions say what a Classifier is to expect.
type ClassifierOptions struct {
	Lang  string // gu, ne or hi; en for Western digits
	As    string // digit, letter, syllable, or any for a digit or a letter
	Model string // the path of a model file to use in place of the built-in one
}

// Glyph is the reading of one glyph. Text is empty for a blank, and Unreadable for a scribble.
type Glyph struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"` // the estimated chance that Text is right; 0 if there is none
}

// Classifier reads pictures that hold one glyph each. It is safe for concurrent use.
type Classifier struct {
	recogniser *recognise.Recogniser
	kinds      language.Kind
}

// NewClassifier loads the model that the options call for.
func NewClassifier(opts ClassifierOptions) (*Classifier, error) {
	script, kinds, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	if opts.Model == "" {
		recogniser, err := models.Glyphs(script)
		return &Classifier{recogniser, kinds}, err
	}
	recogniser, err := loadModel(opts.Model)
	switch {
	case err != nil:
		return nil, fmt.Errorf("model %s: %w", opts.Model, err)
	case recogniser.Script != script.Name:
		return nil, fmt.Errorf("model %s reads the %s script, and %q needs %s", opts.Model, recogniser.Script, opts.Lang, script.Name)
	case !recogniser.Knows(kinds):
		return nil, fmt.Errorf("model %s knows no %s", opts.Model, opts.As)
	}
	return &Classifier{recogniser, kinds}, nil
}

// Validate reports whether Lang and As go together.
func (o ClassifierOptions) Validate() error {
	_, _, err := o.resolve()
	return err
}

func (o ClassifierOptions) resolve() (*language.Script, language.Kind, error) {
	script, err := language.ScriptFor(o.Lang)
	if err != nil {
		return nil, 0, err
	}
	kinds, err := script.KindsNamed(o.As)
	return script, kinds, err
}

func loadModel(path string) (*recognise.Recogniser, error) {
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > largestModel) {
		return nil, fmt.Errorf("not a file of at most %d MB", largestModel>>20)
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return recognise.Decode(file)
}

// Classify reads a glyph as cropped from a photo: any size and ink, with or without a margin.
func (c *Classifier) Classify(crop image.Image) Glyph {
	if crop.Bounds().Empty() {
		return Glyph{}
	}
	evidence := c.recogniser.Weigh(glyph.Isolate(glyph.Grey(crop)))
	if evidence.Blank() {
		return Glyph{}
	}
	reading := evidence.Best(c.kinds)
	if !reading.Readable() {
		return Glyph{Text: Unreadable}
	}
	return Glyph(reading)
}
