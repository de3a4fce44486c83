package pipeline

import (
	"fmt"
	"image"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/ocr/namer"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/profile"
)

const asMark = "mark"

// ClassifierOptions say what a Classifier is to expect.
type ClassifierOptions struct {
	Lang  string // gu, ne or hi; en for Western digits
	As    string // digit, letter, syllable, any for a digit or a letter, or mark for a cell of a marks table
	Model string // the path of a model file to use in place of the built-in one

	Profile *profile.Profile // what the writer has taught, or nil
}

// Glyph is the reading of one picture. Text is empty for a blank, and Unreadable for a scribble.
// A mark's Text is a value as in the marks package: "2.5", "x", "3+1", "" or "?".
type Glyph struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"` // the estimated chance that Text is right; 0 if no glyph was read
}

// Classifier reads pictures that hold one glyph or mark each. It is safe for concurrent use.
type Classifier struct {
	glyphs namer.Namer
	kinds  language.Kind

	marks     *cell.Ensemble // set in place of the two above
	exemplars recognise.Exemplars
}

// NewClassifier loads the model that the options call for.
func NewClassifier(opts ClassifierOptions) (*Classifier, error) {
	script, kinds, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	if opts.As == asMark {
		return newMarkClassifier(script, opts)
	}
	var model *namer.Model
	if opts.Model != "" {
		if model, err = namer.Load(opts.Model); err != nil {
			return nil, err
		}
	}
	glyphs, err := namer.New(script, kinds, model, opts.Profile)
	if err != nil {
		return nil, err
	}
	return &Classifier{glyphs: glyphs, kinds: kinds}, nil
}

func newMarkClassifier(script *language.Script, opts ClassifierOptions) (*Classifier, error) {
	ensemble, err := models.Marks(script)
	if err != nil {
		return nil, err
	}
	if opts.Model != "" {
		file, err := namer.ReadFile(opts.Model)
		if err == nil {
			ensemble.Reader, err = cell.Decode(file)
		}
		if err == nil {
			err = namer.SameScript(ensemble.Script, script)
		}
		if err != nil {
			return nil, fmt.Errorf("model %s: %w", opts.Model, err)
		}
	}
	return &Classifier{marks: ensemble, exemplars: taught.Marks(opts.Profile, ensemble.Reader)}, nil
}

// Validate reports whether Lang and As go together.
func (o ClassifierOptions) Validate() error {
	_, _, err := o.resolve()
	return err
}

func (o ClassifierOptions) resolve() (*language.Script, language.Kind, error) {
	script, err := language.ScriptFor(o.Lang)
	if err != nil || o.As == asMark {
		return script, 0, err
	}
	kinds, err := script.KindsNamed(o.As)
	return script, kinds, err
}

// Classify reads a glyph or cell as cropped from a photo: any size and ink, with or without a margin.
func (c *Classifier) Classify(crop image.Image) Glyph {
	if crop.Bounds().Empty() {
		return Glyph{}
	}
	if c.marks != nil {
		best := c.marks.TaughtMark(crop, crop.Bounds(), c.exemplars)[0]
		return Glyph{best.Value, best.Confidence}
	}
	alone := glyph.Isolate(convert.WidestChannel(crop))
	switch prediction := c.glyphs.Best(alone, c.kinds); {
	case prediction.Readable():
		return Glyph(prediction)
	case isBlank(alone):
		return Glyph{}
	}
	return Glyph{Text: Unreadable}
}

func isBlank(alone *image.Gray) bool {
	_, inked := glyph.Normalise(alone)
	return !inked
}
