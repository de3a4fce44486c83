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
	// otherKindOdds is how likely a glyph is to be of a kind that was not asked for, such as a
	// letter among marks, before it is looked at.
	otherKindOdds = 0.01
	// plainlySure is the probability above which one view of a glyph is enough.
	plainlySure = 0.97
)

// Recogniser reads the glyphs of one script. It is safe for concurrent use.
type Recogniser struct {
	Script          string // a language.Script's name
	Network         *network.Network
	Main            *Judge
	Consonant, Sign *Judge // set if Main has the class Signed

	prepare sync.Once
	kinds   []language.Kind // of Main's classes; 0 for Junk
}

// Reading is a glyph's text, with the estimated chance that it is right.
type Reading struct {
	Text       string
	Confidence float64
}

// Readable is false for a blank, a scribble, or a glyph too unclear to guess at.
func (r Reading) Readable() bool { return r.Confidence >= leastReadable }

// Evidence is what the recogniser saw in one glyph. The zero value is a blank.
type Evidence struct {
	from     *Recogniser
	features []int8
	main     Opinion
	anyKind  []float64
	syllable func() Reading
}

// Weigh looks at a glyph that stands alone on white.
func (r *Recogniser) Weigh(picture *image.Gray) Evidence {
	normalised, ok := glyph.Normalise(picture)
	if !ok {
		return Evidence{}
	}
	features := r.Network.Forward(normalised[:])
	evidence := r.Hear(features, r.Main.Consider(features))
	if likeliest := floats.MaxIdx(evidence.anyKind); evidence.anyKind[likeliest] > plainlySure || r.Main.Classes[likeliest] == Junk {
		return evidence
	}
	features = r.meanFeatures(features, normalised.Views())
	return r.Hear(features, r.Main.Consider(features))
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

// Hear is the second half of Weigh, for training, which has the features already.
func (r *Recogniser) Hear(features []int8, main Opinion) Evidence {
	return Evidence{r, features, main, main.Probabilities(r.Main.Trust, nil), sync.OnceValue(func() Reading {
		consonant, consonantChance := r.Consonant.best(features)
		sign, signChance := r.Sign.best(features)
		return Reading{consonant + sign, consonantChance * signChance}
	})}
}

// Entered marks the classes of Main that are of the given kinds, and Junk.
func (r *Recogniser) Entered(kinds language.Kind) []bool {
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
	entered := make([]bool, len(r.kinds))
	for class, kind := range r.kinds {
		entered[class] = kind == 0 || kind&kinds != 0
	}
	return entered
}

// Blank reports whether the picture had no ink.
func (e Evidence) Blank() bool { return e.from == nil }

// Best returns the likeliest reading among the given kinds. Its confidence also allows for the
// glyph being junk, or of another kind.
func (e Evidence) Best(kinds language.Kind) Reading { return e.best(kinds, nil) }

// Taught is Best with the votes of taught examples weighed in. They never make a reading sure.
func (e Evidence) Taught(kinds language.Kind, votes Votes) Reading {
	if len(votes) == 0 {
		return e.Best(kinds)
	}
	return restrained(e.Best(kinds), e.best(kinds, votes))
}

// Votes returns what taught examples say of the glyph.
func (e Evidence) Votes(lessons Lessons) Votes {
	if e.Blank() || lessons.Empty() {
		return nil
	}
	return lessons.Votes(e.main.Point(e.features), glyphSway)
}

// Lesson makes the glyph an example of a digit or letter. It reports false for a blank or any other text.
func (e Evidence) Lesson(text string) (Lesson, bool) {
	if e.Blank() {
		return Lesson{}, false
	}
	class, kind := slices.Index(e.from.Main.Classes, text), language.ScriptNamed(e.from.Script).KindOf(text)
	if class < 0 || kind == 0 {
		return Lesson{}, false
	}
	return NewLesson(text, e.main.Point(e.features), e.main.Probabilities(e.from.Main.Trust, e.from.Entered(kind)), class), true
}

func (e Evidence) best(kinds language.Kind, votes Votes) Reading {
	if e.Blank() {
		return Reading{}
	}
	classes, entered := e.from.Main.Classes, e.from.Entered(kinds)
	chances := votes.weighed(classes, e.main.Probabilities(e.from.Main.Trust, entered))
	var best Reading
	for class, chance := range chances {
		if !entered[class] || classes[class] == Junk || chance <= best.Confidence {
			continue
		}
		reading := Reading{classes[class], chance}
		if reading.Text == Signed {
			reading = e.syllable()
			reading.Confidence *= chance
		}
		if reading.Confidence > best.Confidence {
			best = reading
		}
	}
	var asked, other float64
	for class, chance := range e.anyKind {
		if entered[class] || language.LookAlike(classes[class], best.Text) {
			asked += chance
		} else {
			other += chance
		}
	}
	best.Confidence *= asked / (asked + otherKindOdds*other)
	return best
}

// Digits returns the chance of each digit. The chance that the glyph is junk is shared among them.
func (e Evidence) Digits() (chances [10]float64) {
	if !e.Blank() {
		// Classes start with the digits.
		copy(chances[:], e.main.Probabilities(e.from.Main.Trust, e.from.Entered(language.Digit)))
	}
	floats.AddConst((1-floats.Sum(chances[:]))/10, chances[:])
	return chances
}
