// Package lines makes what the line reader learns from: synthetic lines of running writing. Words are
// built from real letters and from thinned fonts, given signs and headlines by a pen model, and
// passed through the same normalisation as on the station.
package lines

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
	"vachak/pipeline/train/internal/words"
)

const printedShare = 0.11

// Maker makes the lines of one script. It is not safe for concurrent use.
type Maker struct {
	Script       *language.Script
	stock        *stock
	vocabularies []*words.Vocabulary
}

// Sample is a line and its symbols.
type Sample struct {
	Strip   line.Strip
	Symbols string
	Lang    string
}

// NewMakers returns a maker for each of line.Scripts. With held, they use only the real letters that
// are kept for validation, and otherwise none of those.
func NewMakers(dataFolder string, held bool) ([]*Maker, error) {
	western, err := numerals(dataFolder, language.Western, held)
	if err != nil {
		return nil, err
	}
	latin, err := loadLatin()
	if err != nil {
		return nil, err
	}
	var makers []*Maker
	stocks := map[*language.Script]*stock{}
	for _, script := range line.Scripts {
		s := &stock{script: script, western: western, latin: latin}
		if err := s.load(dataFolder, held); err != nil {
			return nil, err
		}
		maker := &Maker{Script: script, stock: s}
		for _, lang := range languagesOf(script) {
			vocabulary, err := words.Load(filepath.Join(dataFolder, "text"), lang)
			if err != nil {
				return nil, err
			}
			maker.vocabularies = append(maker.vocabularies, vocabulary)
		}
		makers, stocks[script] = append(makers, maker), s
	}
	stocks[language.Gujarati].borrow(stocks[language.Devanagari])
	return makers, nil
}

func (s *stock) load(dataFolder string, held bool) (err error) {
	if s.traced, s.printed, err = loadTypefaces(dataFolder, s.script); err != nil {
		return err
	}
	if s.native, err = numerals(dataFolder, s.script, held); err != nil {
		return err
	}
	letters, err := corpus.TraceLetters(dataFolder, s.script, held)
	s.fill(letters)
	return err
}

func numerals(dataFolder string, script *language.Script, held bool) (corpus.Numerals, error) {
	train, heldOut, err := corpus.TraceNumerals(dataFolder, script)
	if held {
		return heldOut, err
	}
	return train, err
}

// Make returns a short line of random words.
func (m *Maker) Make(rng *rand.Rand, upsideDown bool) Sample {
	for {
		byHand, vocabulary := !synth.Chance(rng, printedShare), synth.Pick(rng, m.vocabularies)
		text := m.randomWords(vocabulary, rng, byHand)
		var ink raster.Plane
		var ok bool
		if byHand {
			h := newHand(m.stock, rng)
			ink = h.ink(h.line(text))
		} else if ink, ok = m.typeset(text, rng); !ok {
			continue
		}
		if upsideDown {
			slices.Reverse(ink.Pix)
		}
		if strip := line.NewStrip(ink); strip.Width > 0 {
			return Sample{strip, strings.Join(text, " "), vocabulary.Lang}
		}
	}
}
