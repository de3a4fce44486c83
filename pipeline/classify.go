package pipeline

import (
	"fmt"
	"image"
	"os"

	"vachak/pipeline/internal/cell"
	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
	"vachak/pipeline/internal/models"
	"vachak/pipeline/internal/recognise"
)

const (
	largestModel = 256 << 20 // bytes
	asMark       = "mark"
)

// ClassifierOptions say what a Classifier is to expect.
type ClassifierOptions struct {
	Lang  string // gu, ne or hi; en for Western digits
	As    string // digit, letter, syllable, any for a digit or a letter, or mark for a cell of a marks table
	Model string // the path of a model file to use in place of the built-in one
}

// Glyph is the reading of one picture. Text is empty for a blank, and Unreadable for a scribble.
// A mark's Text is a value as in the marks package: "2.5", "x", "3+1", "" or "?".
type Glyph struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"` // the estimated chance that Text is right; 0 if no glyph was read
}

// Classifier reads pictures that hold one glyph or mark each. It is safe for concurrent use.
type Classifier struct {
	glyphs *recognise.Recogniser
	kinds  language.Kind
	marks  *cell.Panel // set in place of the other two
}

// NewClassifier loads the model that the options call for.
func NewClassifier(opts ClassifierOptions) (*Classifier, error) {
	script, kinds, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	c := &Classifier{kinds: kinds}
	switch {
	case opts.Model != "":
		if err = c.load(opts, script); err != nil {
			err = fmt.Errorf("model %s: %w", opts.Model, err)
		}
	case opts.As == asMark:
		c.marks, err = models.Marks(script)
	default:
		c.glyphs, err = models.Glyphs(script)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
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

func (c *Classifier) load(opts ClassifierOptions, script *language.Script) error {
	if info, err := os.Stat(opts.Model); err == nil && (!info.Mode().IsRegular() || info.Size() > largestModel) {
		return fmt.Errorf("not a file of at most %d MB", largestModel>>20)
	}
	file, err := os.ReadFile(opts.Model)
	if err != nil {
		return err
	}
	var reads string
	if opts.As == asMark {
		if c.marks, err = models.Marks(script); err != nil {
			return err
		}
		if c.marks.Reader, err = cell.Decode(file); err != nil {
			return err
		}
		reads = c.marks.Script
	} else {
		if c.glyphs, err = recognise.Decode(file); err != nil {
			return err
		}
		reads = c.glyphs.Script
	}
	if reads != script.Name {
		return fmt.Errorf("it reads the %s script, and %q needs %s", reads, opts.Lang, script.Name)
	}
	return nil
}

// Classify reads a glyph or cell as cropped from a photo: any size and ink, with or without a margin.
func (c *Classifier) Classify(crop image.Image) Glyph {
	if crop.Bounds().Empty() {
		return Glyph{}
	}
	if c.marks != nil {
		best := c.marks.Mark(crop, crop.Bounds())[0]
		return Glyph{best.Value, best.Confidence}
	}
	evidence := c.glyphs.Weigh(glyph.Isolate(glyph.Grey(crop)))
	if evidence.Blank() {
		return Glyph{}
	}
	reading := evidence.Best(c.kinds)
	if !reading.Readable() {
		return Glyph{Text: Unreadable}
	}
	return Glyph(reading)
}
