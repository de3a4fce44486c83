package teaching

import (
	"fmt"

	"vachak/pipeline"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/recognise"
)

type specimen struct {
	text     string
	kind     language.Kind
	evidence recognise.Evidence
}

// writer is one writer's glyphs, by their text.
type writer struct {
	name    string
	classes map[string][]specimen
}

// taughtItself scores each glyph once. In round r, glyph r of each class is held out and those after
// it are taught, going round the class. Full counts only the classes with that many to teach.
func (w *writer) taughtItself(examples int) (full, all tally) {
	for round, more := 0, true; more; round++ {
		exemplars := w.exemplars(round+1, func(written int) int { return min(examples, written-1) })
		more = false
		for _, class := range w.classes {
			if round >= len(class) {
				continue
			}
			outcome := score(class[round], exemplars)
			if all, more = all.plus(outcome), true; len(class) > examples {
				full = full.plus(outcome)
			}
		}
	}
	return full, all
}

// taughtTo scores all the other writers with this one's profile.
func (w *writer) taughtTo(writers []*writer, examples int) (t tally) {
	exemplars := w.exemplars(0, func(written int) int { return min(examples, written) })
	for _, other := range writers {
		for _, class := range other.classes {
			for i := 0; i < len(class) && other != w; i++ {
				t = t.plus(score(class[i], exemplars))
			}
		}
	}
	return t
}

// mistaught scores the rest of each class with a profile of just one example: its first glyph, under
// the likeliest wrong name. That is the worst slip, since the model is least against it.
func (w *writer) mistaught() (classes []tally) {
	for text, class := range w.classes {
		const ruledOut = -100 // log-odds
		first := class[0]
		exemplars := exemplarsOf(specimen{first.evidence.Taught(first.kind, recognise.Votes{text: ruledOut}).Text, first.kind, first.evidence})
		var t tally
		for _, s := range class[1:] {
			t = t.plus(score(s, exemplars))
		}
		classes = append(classes, t)
	}
	return classes
}

func (w *writer) exemplars(from int, count func(written int) int) recognise.Exemplars {
	var taught []specimen
	for _, class := range w.classes {
		for i := range count(len(class)) {
			taught = append(taught, class[(from+i)%len(class)])
		}
	}
	return exemplarsOf(taught...)
}

func exemplarsOf(taught ...specimen) recognise.Exemplars {
	var all []recognise.Exemplar
	for _, s := range taught {
		if exemplar, ok := s.evidence.Exemplar(s.text); ok {
			all = append(all, exemplar)
		}
	}
	return recognise.NewExemplars(all)
}

// tally counts glyphs, before and after teaching.
type tally struct {
	glyphs, madeSure       int
	wrong, sure, sureWrong [2]int
}

func score(s specimen, exemplars recognise.Exemplars) tally {
	t := tally{glyphs: 1}
	for i, prediction := range []recognise.Prediction{s.evidence.Best(s.kind), s.evidence.Taught(s.kind, s.evidence.Votes(exemplars))} {
		if prediction.Text != s.text || !prediction.Readable() {
			t.wrong[i] = 1
		}
		if prediction.Confidence >= pipeline.Sure {
			t.sure[i], t.sureWrong[i] = 1, t.wrong[i]
		}
	}
	t.madeSure = max(t.sureWrong[1]-t.sureWrong[0], 0)
	return t
}

func (t tally) plus(other tally) tally {
	t.glyphs, t.madeSure = t.glyphs+other.glyphs, t.madeSure+other.madeSure
	for i := range 2 {
		t.wrong[i], t.sure[i], t.sureWrong[i] = t.wrong[i]+other.wrong[i], t.sure[i]+other.sure[i], t.sureWrong[i]+other.sureWrong[i]
	}
	return t
}

// spoilt reports whether most of a class's glyphs, and more than one, have become errors.
func (t tally) spoilt() bool { return t.wrong[1]-t.wrong[0] > max(t.glyphs/2, 1) }

// cut is in percent of the errors.
func (t tally) cut() float64 {
	return 100 * float64(t.wrong[0]-t.wrong[1]) / float64(max(t.wrong[0], 1))
}

// loss is in points of accuracy.
func (t tally) loss() float64 {
	return 100 * float64(t.wrong[1]-t.wrong[0]) / float64(max(t.glyphs, 1))
}

func (t tally) String() string {
	return fmt.Sprintf("%d to %d of %d", t.wrong[0], t.wrong[1], t.glyphs)
}
