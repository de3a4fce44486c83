package cell

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/modelfile"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/stat"
)

const (
	// svmKNNWeight is the weight of the SVM and KNN in naming a symbol; the network has the rest.
	svmKNNWeight = 0.5
	// leastPresence is the chance of a symbol below which a frame is not worth giving to them.
	leastPresence = 0.02
	// One view is enough at these confidences.
	oneViewSure, oneViewBlank = 0.9995, 0.99
	// zoomFavour is the power of its magnification by which a close view outweighs the whole cell.
	zoomFavour = 4
)

// Reader reads cells in the numerals of one script. It is safe for concurrent use.
type Reader struct {
	Script      string // a language.Script's name
	Network     *network.Network
	Head        network.Head        // gives the logits of the CTC blank and of each of Symbols
	Judge       *recognise.Ensemble // its classes are Symbols; so named in the model files
	Temperature float64             // divides the logits; fitted on held-out cells
}

// Mark reads the mark or marks in a cell. The guesses come likeliest first, and there is always one.
func (r *Reader) Mark(view View) []Guess {
	strip := view.stripOf(view.Inner)
	whole := r.Guess(r.Frames(strip), MarkValue)
	if whole[0].Confidence > oneViewSure || (whole[0].Value == "" && whole[0].Confidence > oneViewBlank) {
		return whole
	}
	// Further views, whose probabilities are averaged: small writing close up, and the rest a little moved.
	chances, total := map[string]float64{}, 0.0
	weigh := func(guesses []Guess, weight float64) {
		for _, guess := range guesses {
			chances[guess.Value] += weight * guess.Confidence
		}
		total += weight
	}
	weight := 1.0
	if near, zoom := view.CloseUp(strip); zoom > 0 && whole[0].Value != "" {
		view, weight = near, math.Pow(zoom, zoomFavour)
	}
	weigh(whole, 1)
	box, nudge := view.Inner, max(view.Inner.Dy()/CellHeight, 1)
	for _, moved := range []image.Rectangle{box.Inset(nudge).Add(image.Pt(nudge, 0)), box.Inset(-nudge).Sub(image.Pt(nudge, 0))} {
		weigh(r.Guess(r.Frames(view.stripOf(moved)), MarkValue), weight)
	}
	for value := range chances {
		chances[value] /= total
	}
	return ranked(chances)
}

// Digits reads a row of digits, such as an id, and keeps its leading zeros.
func (r *Reader) Digits(picture image.Image, inner image.Rectangle) []Guess {
	return r.Guess(r.Frames(NewStrip(picture, inner)), digitsValue)
}

// Frames returns the features of each frame along a strip, from the left.
func (r *Reader) Frames(strip Strip) [][]int8 {
	return slices.Collect(slices.Chunk(r.Network.Forward(strip), r.Head.Weights.Cols))
}

// Guess reads frames as symbols, which value turns into what they mean.
func (r *Reader) Guess(frames [][]int8, value func(symbols string) string) []Guess {
	outputs := make([][]float64, len(frames))
	for i, features := range frames {
		chances := r.Head.Scores(features)
		floats.Scale(1/r.Temperature, chances)
		stat.Softmax(chances)
		if presence, symbols := 1-chances[0], chances[1:]; presence > leastPresence {
			for k, bySVMKNN := range r.Judge.Score(features).Probabilities(r.Judge.Trust, nil) {
				symbols[k] = math.Pow(symbols[k], 1-svmKNNWeight)*math.Pow(bySVMKNN, svmKNNWeight) + math.SmallestNonzeroFloat32
			}
			floats.Scale(presence/floats.Sum(symbols), symbols)
		}
		outputs[i] = chances
	}
	return search(outputs, value)
}

var format = modelfile.Format{Kind: "cells", Version: 1}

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
	if language.ScriptNamed(r.Script) == nil {
		return fmt.Errorf("unknown script %q", r.Script)
	}
	_, features, err := r.Network.Validate(network.Size{Y: Height, X: CellHeight + 2*SideMargin}, Channels)
	if err != nil {
		return err
	}
	if err := errors.Join(r.Head.Validate(features, len(Symbols)+1), r.Judge.Validate(features)); err != nil {
		return err
	}
	if len(r.Judge.Classes) != len(Symbols) || !(r.Temperature > 0) {
		return errors.New("it does not score the symbols of a mark")
	}
	return nil
}
