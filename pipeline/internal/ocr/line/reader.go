package line

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
)

// Scripts are those in which running writing is read, in the order of the fitted network's heads.
var Scripts = []*language.Script{language.Gujarati, language.Devanagari}

// Outputs is the number of scores at each place: the gap between symbols, then each symbol.
var Outputs = 1 + len(orthography.Symbols)

// Reader reads lines in one script. It is safe for concurrent use.
type Reader struct {
	Script  string // a language.Script's name
	Network *network.Network
	Head    network.Head // Outputs, and then the log-odds that the line is upside down
	Weights Weights
	Trust   Trust
}

// Sight is what the network makes of a strip.
type Sight struct {
	places [][]float64 // the log-odds of each output
	gaps   []float64   // see Strip.gaps
	// Upright is the log-odds that the line is the right way up.
	Upright float64
}

// Look runs the network along a strip.
func (r *Reader) Look(strip Strip) (s Sight) {
	if strip.Width == 0 {
		return s
	}
	known := len(r.Head.Bias) - 1
	for scores := range slices.Chunk(r.Head.Scores(r.Network.Forward(strip.Pix)), known+1) {
		s.places, s.Upright = append(s.places, scores[:known]), s.Upright-scores[known]
	}
	s.gaps, s.Upright = strip.gaps(), s.Upright/float64(len(s.places))
	return s
}

// Chances returns the chance of each output at each place.
func (s Sight) Chances(temperature float64) [][]float64 {
	all := slices.Collect(slices.Chunk(make([]float64, len(s.places)*Outputs), Outputs))
	for i, scores := range s.places {
		top := floats.Max(scores)
		for k, score := range scores {
			if below := (score - top) / temperature; below > -12 {
				all[i][k] = math.Exp(below)
			}
		}
		floats.Scale(1/floats.Sum(all[i]), all[i])
	}
	return all
}

var format = modelfile.Format{Kind: "lines", Version: 1}

// Encode returns the contents of a model file.
func (r *Reader) Encode() ([]byte, error) { return format.Encode(r) }

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Reader, error) {
	var r Reader
	if err := format.Decode(file, &r, r.validate); err != nil {
		return nil, err
	}
	return &r, nil
}

func (r *Reader) validate() error {
	if !slices.Contains(Scripts, language.ScriptNamed(r.Script)) {
		return fmt.Errorf("no lines are read in the script %q", r.Script)
	}
	if !(r.Weights.Temperature > 0) {
		return fmt.Errorf("its temperature is %g", r.Weights.Temperature)
	}
	_, features, err := r.Network.Validate(network.Size{Y: Height, X: 2 * gapKept}, Channels)
	if err != nil {
		return err
	}
	return r.Head.Validate(features, min(max(len(r.Head.Bias), 2), Outputs+1))
}
