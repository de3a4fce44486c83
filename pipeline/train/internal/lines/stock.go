package lines

import (
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/corpus"
)

// lentToGujarati are the Devanagari letters that are Gujarati's too, once their headline is off.
var lentToGujarati = strings.Fields("ग घ ङ ट ठ ड ढ त थ ध न प म य र व श ष स उ ऊ त्र ज्ञ क्ष")

// stock is the forms that the hands of one script draw on. Its keys are symbols.
type stock struct {
	script          *language.Script
	traced, printed []*typeface
	real            map[string][][]form // by collection
	english         *english
	lent            map[string][][]form // from the other script
	native          corpus.Numerals
	western         []corpus.Numerals // by source
}

// fill takes in the real letters of the stock's own script.
func (s *stock) fill(letters corpus.Letters) {
	s.real = map[string][][]form{}
	for text, collections := range letters {
		symbols, _ := orthography.Visual(text, s.script)
		usual := s.usualBox(symbols)
		// The collections' Devanagari letters with signs are too cramped to find the headline in.
		if s.script == language.Devanagari && (usual.Min.Y < -0.2 || strings.ContainsAny(symbols, "ाः")) {
			continue
		}
		for _, ways := range collections {
			var forms []form
			for _, strokes := range ways {
				if f := s.formOf(strokes, usual); !f.empty() {
					forms = append(forms, f)
				}
			}
			if len(forms) > 0 {
				s.real[symbols] = append(s.real[symbols], forms)
			}
		}
	}
}

// formOf sizes a real letter by its printed twin. It is empty if the trace is too broken to use.
func (s *stock) formOf(strokes synth.Strokes, usual r2.Box) form {
	const mostStrokes, signGrowth = 14, 1.4
	if len(strokes) > mostStrokes {
		return form{}
	}
	if s.script == language.Gujarati {
		top, bottom := min(usual.Min.Y, 0)*signGrowth, 1+max(usual.Max.Y-1, 0)*signGrowth
		return newForm(strokes.Place(0, top, bottom-top), false)
	}
	// These collections are stretched square.
	f := hang(strokes)
	if f.width < 0.3 {
		return form{}
	}
	return f.widened(usual.Size().X / f.width)
}

// usualBox returns the mean bounds of symbols in a few fonts.
func (s *stock) usualBox(symbols string) (mean r2.Box) {
	var count float64
	for i := 0; i < len(s.traced); i += 1 + len(s.traced)/5 {
		if f := s.traced[i].form(symbols); !f.empty() {
			box := f.strokes.Box()
			mean, count = r2.Box{Min: r2.Add(mean.Min, box.Min), Max: r2.Add(mean.Max, box.Max)}, count+1
		}
	}
	return r2.Box{Min: r2.Scale(1/count, mean.Min), Max: r2.Scale(1/count, mean.Max)}
}

// borrow takes Devanagari's many writers for the letters that it shares with Gujarati.
func (s *stock) borrow(devanagari *stock) {
	s.lent = map[string][][]form{}
	for _, symbols := range lentToGujarati {
		s.lent[symbols] = devanagari.real[symbols]
	}
}

// fromFont returns symbols in the face given, or in another if that one lacks them.
func (s *stock) fromFont(symbols string, face *typeface) form {
	for _, face := range slices.Concat([]*typeface{face}, s.traced) {
		if f := face.form(symbols); !f.empty() {
			return f
		}
	}
	return form{}
}

func pickForm(rng *rand.Rand, collections [][]form) form {
	// The larger of two draws: a small collection is heard, but not learnt by heart.
	a, b := synth.Pick(rng, collections), synth.Pick(rng, collections)
	if len(b) > len(a) && synth.Chance(rng, 0.6) {
		a = b
	}
	return synth.Pick(rng, a)
}
