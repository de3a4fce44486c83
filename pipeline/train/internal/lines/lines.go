// Package lines makes the lines that the line reader learns from. Most are synthetic: words built from
// real letters and from thinned fonts, and given signs and headlines by a pen model. Others are print,
// or real words set side by side. All pass through the same normalisation as on the station.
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
	"vachak/pipeline/train/internal/realwords"
	"vachak/pipeline/train/internal/words"
)

// Mix is the shares of lines that are print and that are real words. The rest are synthetic handwriting.
type Mix struct{ Printed, Real float64 }

var trainingMix = map[*language.Script]Mix{language.Gujarati: {0.15, 0.07}, language.Devanagari: {0.17, 0.4}}

// Maker makes the lines of one script. It is not safe for concurrent use.
type Maker struct {
	Script       *language.Script
	Mix          Mix
	stock        *stock
	real         *realInk
	vocabularies []*words.Vocabulary
}

// Sample is a line and its symbols.
type Sample struct {
	Strip   line.Strip
	Symbols string
	Lang    string
	Real    bool // it is real words
}

// NewMakers returns a maker for each of line.Scripts. With held, they use only the real letters and
// words that are kept for validation, and otherwise none of those.
func NewMakers(dataFolder string, written realwords.Set, held bool) ([]*Maker, error) {
	shared, err := loadShared(dataFolder, held)
	if err != nil {
		return nil, err
	}
	if held {
		written.Train = written.Held
	}
	var makers []*Maker
	stocks := map[*language.Script]*stock{}
	for _, script := range line.Scripts {
		s := shared
		s.script = script
		if err := s.load(dataFolder, held); err != nil {
			return nil, err
		}
		maker := &Maker{Script: script, Mix: trainingMix[script], stock: &s, real: newRealInk(written.Train, script)}
		for _, lang := range languagesOf(script) {
			vocabulary, err := words.Load(filepath.Join(dataFolder, "text"), lang)
			if err != nil {
				return nil, err
			}
			maker.vocabularies = append(maker.vocabularies, vocabulary)
		}
		makers, stocks[script] = append(makers, maker), &s
	}
	stocks[language.Gujarati].borrow(stocks[language.Devanagari])
	return makers, nil
}

// loadShared returns what is written among the words of either script: Western digits and English.
func loadShared(dataFolder string, held bool) (s stock, err error) {
	single, err := numerals(dataFolder, language.Western, held)
	if err != nil {
		return s, err
	}
	inRows, err := corpus.TraceDigitRows(dataFolder, held)
	if err != nil {
		return s, err
	}
	vocabulary, err := words.LoadEnglish()
	if err != nil {
		return s, err
	}
	s.western = []corpus.Numerals{single, inRows}
	s.english, err = loadEnglish(vocabulary)
	return s, err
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
		vocabulary, choice := synth.Pick(rng, m.vocabularies), rng.Float64()
		var ink raster.Plane
		var text []string
		written := false
		switch h := newHand(m.stock, rng); {
		case choice < m.Mix.Printed:
			text = m.randomWords(vocabulary, rng, false)
			var ok bool
			if ink, ok = m.typeset(text, rng); !ok {
				continue
			}
		case choice < m.Mix.Printed+m.Mix.Real && len(m.real.words) > 0:
			vocabulary, written = m.vocabularies[0], true
			ink, text = m.real.line(h)
		default:
			text = m.randomWords(vocabulary, rng, true)
			ink = h.ink(h.line(text))
		}
		if upsideDown {
			slices.Reverse(ink.Pix)
		}
		if strip := line.NewStrip(ink); strip.Width > 0 {
			return Sample{strip, strings.Join(text, " "), vocabulary.Lang, written}
		}
	}
}
