package recognise

import (
	"image"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/ocr/glyph"
)

const (
	// leastReadable is the confidence below which a guess is worse than none.
	leastReadable = 0.12
	// otherKindPrior is how likely a glyph is to be of a kind that was not asked for, such as a
	// letter among marks, before it is looked at.
	otherKindPrior = 0.01
	// oneViewSure is the probability above which one view of a glyph is enough.
	oneViewSure = 0.97
)

// Recogniser reads the glyphs of one script. It is safe for concurrent use.
type Recogniser struct {
	Script          string // a language.Script's name
	Network         *network.Network
	Main            *Ensemble
	Consonant, Sign *Ensemble // set if Main has the class Signed

	prepare sync.Once
	kinds   []language.Kind // of Main's classes; 0 for Junk
}

// Prediction is a glyph's text, with the estimated chance that it is right.
type Prediction struct {
	Text       string
	Confidence float64
}

// Readable is false for a blank, a scribble, or a glyph too unclear to guess at.
func (r Prediction) Readable() bool { return r.Confidence >= leastReadable }

// Evidence is what the recogniser saw in one glyph. The zero value is a blank.
type Evidence struct {
	from     *Recogniser
	features []int8
	main     Scores
	anyKind  []float64
	syllable func() Prediction
}

// Recognise looks at a glyph that stands alone on white.
func (r *Recogniser) Recognise(picture *image.Gray) Evidence {
	normalised, ok := glyph.Normalise(picture)
	if !ok {
		return Evidence{}
	}
	features := r.Network.Forward(normalised[:])
	evidence := r.FromScores(features, r.Main.Score(features))
	if likeliest := floats.MaxIdx(evidence.anyKind); evidence.anyKind[likeliest] > oneViewSure || r.Main.Classes[likeliest] == Junk {
		return evidence
	}
	features = r.meanFeatures(features, normalised.Views())
	return r.FromScores(features, r.Main.Score(features))
}

func (r *Recogniser) meanFeatures(first []int8, views []*glyph.Image) []int8 {
	sums := quant.Floats(first, 1)
	for _, view := range views {
		for i, v := range r.Network.Forward(view[:]) {
			sums[i] += float32(v)
		}
	}
	return quant.Round(sums, float32(len(views)+1))
}

// FromScores is the second half of Recognise, for training, which has the features already.
func (r *Recogniser) FromScores(features []int8, main Scores) Evidence {
	return Evidence{r, features, main, main.Probabilities(r.Main.Trust, nil), sync.OnceValue(func() Prediction {
		consonant, consonantChance := r.Consonant.best(features)
		sign, signChance := r.Sign.best(features)
		return Prediction{consonant + sign, consonantChance * signChance}
	})}
}

// Allowed flags the classes of Main that are of the given kinds, and Junk.
func (r *Recogniser) Allowed(kinds language.Kind) []bool {
	r.prepare.Do(func() {
		script := language.ScriptNamed(r.Script)
		for _, class := range r.Main.Classes {
			kind := script.KindOf(class)
			if class == Signed {
				kind = language.Signed
			}
			r.kinds = append(r.kinds, kind)
		}
	})
	allowed := make([]bool, len(r.kinds))
	for class, kind := range r.kinds {
		allowed[class] = kind == 0 || kind&kinds != 0
	}
	return allowed
}

// Blank reports whether the picture had no ink.
func (e Evidence) Blank() bool { return e.from == nil }

// Best returns the likeliest reading among the given kinds. Its confidence also allows for the
// glyph being junk, or of another kind.
func (e Evidence) Best(kinds language.Kind) Prediction { return e.best(kinds, nil) }

// Taught is Best with the votes of taught examples weighed in. They never make a reading sure.
func (e Evidence) Taught(kinds language.Kind, votes Votes) Prediction {
	if len(votes) == 0 {
		return e.Best(kinds)
	}
	return capped(e.Best(kinds), e.best(kinds, votes))
}

// Votes returns what taught examples say of the glyph.
func (e Evidence) Votes(exemplars Exemplars) Votes {
	if e.Blank() || exemplars.Empty() {
		return nil
	}
	return exemplars.Votes(e.main.Point(e.features), glyphInfluence)
}

// Exemplar makes the glyph an example of a digit or letter. It reports false for a blank or any other text.
func (e Evidence) Exemplar(text string) (Exemplar, bool) {
	if e.Blank() {
		return Exemplar{}, false
	}
	class, kind := slices.Index(e.from.Main.Classes, text), language.ScriptNamed(e.from.Script).KindOf(text)
	if class < 0 || kind == 0 {
		return Exemplar{}, false
	}
	return NewExemplar(text, e.main.Point(e.features), e.main.Probabilities(e.from.Main.Trust, e.from.Allowed(kind)), class), true
}

func (e Evidence) best(kinds language.Kind, votes Votes) Prediction {
	if e.Blank() {
		return Prediction{}
	}
	classes, allowed := e.from.Main.Classes, e.from.Allowed(kinds)
	chances := votes.weighed(classes, e.main.Probabilities(e.from.Main.Trust, allowed))
	var best Prediction
	for class, chance := range chances {
		if !allowed[class] || classes[class] == Junk || chance <= best.Confidence {
			continue
		}
		prediction := Prediction{classes[class], chance}
		if prediction.Text == Signed {
			prediction = e.syllable()
			prediction.Confidence *= chance
		}
		if prediction.Confidence > best.Confidence {
			best = prediction
		}
	}
	var asked, other float64
	for class, chance := range e.anyKind {
		if allowed[class] || language.LookAlike(classes[class], best.Text) {
			asked += chance
		} else {
			other += chance
		}
	}
	best.Confidence *= asked / (asked + otherKindPrior*other)
	return best
}

// Probabilities returns the chance of every glyph of the given kinds. What is missing from their sum is
// the chance of junk, or of another kind.
func (e Evidence) Probabilities(kinds language.Kind) map[string]float64 {
	r, all, highest := e.from, map[string]float64{}, 0.0
	allowed := r.Allowed(kinds)
	for class, chance := range e.main.Probabilities(r.Main.Trust, allowed) {
		switch text := r.Main.Classes[class]; {
		case !allowed[class] || text == Junk:
		case text != Signed:
			all[text], highest = chance, max(highest, chance)
		default:
			signs := r.Sign.Score(e.features).Probabilities(r.Sign.Trust, nil)
			for c, consonant := range r.Consonant.Score(e.features).Probabilities(r.Consonant.Trust, nil) {
				for s, sign := range signs {
					all[r.Consonant.Classes[c]+r.Sign.Classes[s]], highest = chance*consonant*sign, max(highest, chance*consonant*sign)
				}
			}
		}
	}
	ofKind := e.Best(kinds).Confidence / max(highest, 1e-12)
	for text := range all {
		all[text] *= ofKind
	}
	return all
}

// Digits returns the chance of each digit. The chance that the glyph is junk is shared among them.
func (e Evidence) Digits() (chances [10]float64) {
	if !e.Blank() {
		// Classes start with the digits.
		copy(chances[:], e.main.Probabilities(e.from.Main.Trust, e.from.Allowed(language.Digit)))
	}
	floats.AddConst((1-floats.Sum(chances[:]))/10, chances[:])
	return chances
}
