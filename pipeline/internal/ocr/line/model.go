package line

import (
	"fmt"
	"slices"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
)

// Scripts are those in which running writing is read, in the order of a Model's heads.
var Scripts = []*language.Script{language.Gujarati, language.Devanagari}

// Outputs is the number of logits at each frame: the CTC blank, then each symbol.
var Outputs = 1 + len(orthography.Symbols)

// Votes is the number of further logits at each frame: that the line is upside down, and that it is Devanagari.
const Votes = 2

// Model is one network for all Scripts, and what was fitted on top of it. It is safe for concurrent use.
type Model struct {
	Network *network.Network
	Heads   []network.Head // Outputs for each of Scripts
	Votes   network.Head
	Weights Weights
	// Words and Literals calibrate the words of the language, and what it cannot vouch for: numbers and English.
	Words, Literals Calibration
	Provenance      modelfile.Provenance
}

// Reader reads lines in one language.
type Reader struct {
	*Model
	Script  *language.Script // one of Scripts
	Lexicon lexicon.Lexicon
}

// Version 1 had a network for each script. No user could store one, so it is not read.
var format = modelfile.Format{Kind: "lines", Version: 2}

// Encode returns the contents of a model file.
func (m *Model) Encode() ([]byte, error) { return format.Encode(m) }

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Model, error) {
	var m Model
	if err := format.Decode(file, &m, m.validate); err != nil {
		return nil, err
	}
	return &m, nil
}

func (m *Model) validate() error {
	if len(m.Heads) != len(Scripts) || !(m.Weights.Temperature > 0) {
		return fmt.Errorf("it has %d heads and a temperature of %g", len(m.Heads), m.Weights.Temperature)
	}
	_, features, err := m.Network.Validate(network.Size{Y: Height, X: 2 * gapKept}, Channels)
	if err != nil {
		return err
	}
	for _, head := range m.Heads {
		if err := head.Validate(features, Outputs); err != nil {
			return err
		}
	}
	return m.Votes.Validate(features, Votes)
}

func (r Reader) head() network.Head { return r.Heads[slices.Index(Scripts, r.Script)] }
