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

// hand is one writer's glyphs, by their text.
type hand struct {
	writer  string
	classes map[string][]specimen
}

// taughtItself scores each glyph once. In round r, glyph r of each class is held out and those after
// it are taught, going round the class. Full counts only the classes with that many to teach.
func (h *hand) taughtItself(examples int) (full, all tally) {
	for round, more := 0, true; more; round++ {
		lessons := h.lessons(round+1, func(written int) int { return min(examples, written-1) })
		more = false
		for _, class := range h.classes {
			if round >= len(class) {
				continue
			}
			outcome := score(class[round], lessons)
			if all, more = all.plus(outcome), true; len(class) > examples {
				full = full.plus(outcome)
			}
		}
	}
	return full, all
}

// taughtTo scores all the other writers with this one's profile.
func (h *hand) taughtTo(hands []*hand, examples int) (t tally) {
	lessons := h.lessons(0, func(written int) int { return min(examples, written) })
	for _, other := range hands {
		for _, class := range other.classes {
			for i := 0; i < len(class) && other != h; i++ {
				t = t.plus(score(class[i], lessons))
			}
		}
	}
	return t
}

// mistaught scores the rest of each class with a profile of just one example: its first glyph, under
// the likeliest wrong name. That is the worst slip, since the model is least against it.
func (h *hand) mistaught() (classes []tally) {
	for text, class := range h.classes {
		const ruledOut = -100 // log-odds
		first := class[0]
		lessons := lessonsOf(specimen{first.evidence.Taught(first.kind, recognise.Votes{text: ruledOut}).Text, first.kind, first.evidence})
		var t tally
		for _, s := range class[1:] {
			t = t.plus(score(s, lessons))
		}
		classes = append(classes, t)
	}
	return classes
}

func (h *hand) lessons(from int, count func(written int) int) recognise.Exemplars {
	var taught []specimen
	for _, class := range h.classes {
		for i := range count(len(class)) {
			taught = append(taught, class[(from+i)%len(class)])
		}
	}
	return lessonsOf(taught...)
}

func lessonsOf(taught ...specimen) recognise.Exemplars {
	var all []recognise.Exemplar
	for _, s := range taught {
		if lesson, ok := s.evidence.Exemplar(s.text); ok {
			all = append(all, lesson)
		}
	}
	return recognise.NewExemplars(all)
}

// tally counts glyphs, before and after teaching.
type tally struct {
	glyphs, madeSure       int
	wrong, sure, sureWrong [2]int
}

func score(s specimen, lessons recognise.Exemplars) tally {
	t := tally{glyphs: 1}
	for i, reading := range []recognise.Prediction{s.evidence.Best(s.kind), s.evidence.Taught(s.kind, s.evidence.Votes(lessons))} {
		if reading.Text != s.text || !reading.Readable() {
			t.wrong[i] = 1
		}
		if reading.Confidence >= pipeline.Sure {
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
