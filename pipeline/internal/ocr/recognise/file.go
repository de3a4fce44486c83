package recognise

import (
	"errors"
	"fmt"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/glyph"
)

var format = modelfile.Format{Kind: "glyphs", Version: 1}

// Encode returns the contents of a model file.
func (r *Recogniser) Encode() ([]byte, error) { return format.Encode(r) }

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Recogniser, error) {
	var r Recogniser
	if err := format.Decode(file, &r, r.validate); err != nil {
		return nil, err
	}
	return &r, nil
}

func (r *Recogniser) validate() error {
	if language.ScriptNamed(r.Script) == nil {
		return fmt.Errorf("unknown script %q", r.Script)
	}
	frames, features, err := r.Network.Validate(network.Size{Y: glyph.Side, X: glyph.Side}, glyph.Channels)
	if err != nil {
		return err
	}
	features *= frames
	if err := r.Main.Validate(features); err != nil {
		return err
	}
	if !slices.Contains(r.Main.Classes, Junk) {
		return errors.New("there is no class for scribbles")
	}
	if slices.Contains(r.Main.Classes, Signed) {
		return errors.Join(r.Consonant.Validate(features), r.Sign.Validate(features))
	}
	return nil
}
