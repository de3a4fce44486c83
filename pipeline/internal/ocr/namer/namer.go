// Package namer gives a glyph its text, from the built-in recogniser or a user's model file, with a
// writer's taught examples weighed in.
package namer

import (
	"fmt"
	"image"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/ocr/taught"
)

// Namer gives glyphs their text. A trained model knows no scribbles or halves of glyphs, so even with
// one it is the recogniser that cuts up a page and that places the taught examples.
type Namer struct {
	Recogniser *recognise.Recogniser
	script     *language.Script
	model      *Model // nil unless it is a trained one
	builtIn    bool   // no model of the user's has a part
	exemplars  recognise.Exemplars
}

// New returns a namer for glyphs of some kinds. The model and the profile may each be nil.
func New(script *language.Script, kinds language.Kind, model *Model, writer *taught.Profile) (n Namer, err error) {
	if model != nil {
		if err := model.Check(script, kinds); err != nil {
			return Namer{}, fmt.Errorf("the model does not fit: %w", err)
		}
		n.Recogniser = model.glyphs
	}
	if n.Recogniser == nil {
		if n.Recogniser, err = models.Glyphs(script); err != nil {
			return Namer{}, err
		}
		n.model = model
	}
	n.script, n.builtIn, n.exemplars = script, model == nil, taught.Glyphs(writer, n.Recogniser)
	return n, nil
}

// Plain reports whether the recogniser's own predictions are the last word.
func (n Namer) Plain() bool { return n.model == nil && n.exemplars.Empty() }

// Best names a glyph that stands alone on white. A Gujarati letter gets a second opinion, unless the
// user's own model or taught examples have a say in it.
func (n Namer) Best(picture *image.Gray, kinds language.Kind) recognise.Prediction {
	var evidence recognise.Evidence
	if n.model == nil || !n.exemplars.Empty() {
		evidence = n.Recogniser.Recognise(picture)
	}
	best := n.Name(picture, evidence)(kinds)
	if !n.builtIn || n.script != language.Gujarati || kinds&language.Digit != 0 || evidence.Blank() || best != evidence.Best(kinds) {
		return best
	}
	lines, err := models.LineModel()
	if err != nil {
		return best
	}
	return withSecondOpinion(line.Reader{Model: lines, Script: n.script}, picture, evidence, kinds)
}

// Name is Best for a caller that has the recogniser's evidence already, and may ask for several kinds in turn.
func (n Namer) Name(picture *image.Gray, evidence recognise.Evidence) func(language.Kind) recognise.Prediction {
	votes := evidence.Votes(n.exemplars)
	var distribution recognise.Distribution
	if n.model != nil {
		distribution = recognise.Distribution{Script: n.script, Classes: n.model.trained.Classes(), Probabilities: n.model.trained.Probabilities(picture)}
	}
	return func(kinds language.Kind) recognise.Prediction {
		if n.model != nil && n.model.knows(n.script, kinds) {
			return distribution.Taught(kinds, votes)
		}
		return evidence.Taught(kinds, votes)
	}
}
