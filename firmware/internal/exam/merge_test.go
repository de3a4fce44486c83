package exam_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
)

func newOffice(t *testing.T) *hall {
	h := &hall{t: t, dir: t.TempDir()}
	h.exams = examtest.Open(t, h.dir)
	return h
}

func (h *hall) merge(from *hall) exam.Merged {
	h.t.Helper()
	merged, err := h.exams.Merge(h.t.Context(), from.Exam, "hall")
	must(h.t, err)
	h.Exam = merged.Into
	return merged
}

func TestMergeRepeatsAndCarriesLaterChanges(t *testing.T) {
	east, west, office := newHall(t, withID, "id=1 a1=~1 total=2", "id=2 a1=2 total=2"), newHall(t, withID), newOffice(t)
	_, err := west.Add(pictured(west.Form, "id=02 a1=3 total=3", 1))
	must(t, err)
	east.enrol("1", "2")
	west.enrol("2", "3")
	for round, want := range []int{3, 0} {
		if added := office.merge(east).Added + office.merge(west).Added; added != want {
			t.Errorf("round %d added %d sheets", round, added)
		}
	}
	office.stands("review wrong_total unsure", "review duplicate", "review duplicate")
	conflicts, err := office.Conflicts()
	counts, _ := office.Counts()
	if err != nil || len(conflicts) != 2 || counts.Roster != 3 || widthOf(t)(office.CellPicture(3, "a2")) != 30 {
		t.Errorf("conflicts %v (%v), counts %v", conflicts, err, counts)
	}
	east.correct(1, "a1", "2")
	east.decide(2, exam.Withdraw)
	office.enrol("1", "2")
	if first, again := office.merge(east), office.merge(east); first.Updated != 2 || again.Updated != 0 {
		t.Errorf("updated %d, then %d", first.Updated, again.Updated)
	}
	office.merge(west)
	office.stands("accepted 2", "withdrawn", "accepted 3")
	if counts, _ := office.Counts(); counts.Roster != 2 {
		t.Errorf("the office's roster was undone: %v", counts)
	}
}

func TestCorrectionsThatDisagreeGoToReview(t *testing.T) {
	east, office := newHall(t, withID, "id=1 a1=~1 total=2", "id=2 a1=~1 total=3"), newOffice(t)
	office.merge(east)
	office.correct(1, "a1", "2")
	east.correct(1, "a1", "7")
	office.correct(2, "a1", "3")
	east.correct(2, "a1", "8")
	east.correct(2, "a1", "3")
	office.merge(east)
	office.stands("review conflict", "accepted 3")
	east.merge(office)
	east.stands("review conflict", "accepted 3")
	office.correct(1, "a1", "2")
	office.merge(east)
	east.merge(office)
	office.stands("accepted 2", "accepted 3")
	east.stands("accepted 2", "accepted 3")
}

func TestDecisionsThatDisagreeGoToReview(t *testing.T) {
	east, office := newHall(t, withID, "id=1 a1=1 total=1", "id=1 a1=2 total=2", "id=3 a1=1 total=5", "id=4 a1=1 total=5"), newOffice(t)
	office.merge(east)
	office.decide(1, exam.Keep)
	east.decide(2, exam.Keep)
	office.decide(3, exam.UseSum)
	east.decide(3, exam.UseTotal)
	office.correct(4, "a1", "2")
	east.decide(4, exam.UseSum)
	office.merge(east)
	office.stands("review duplicate conflict", "review duplicate conflict", "review conflict", "review wrong_total")
	office.decide(2, exam.Keep)
	office.decide(3, exam.Keep)
	office.merge(east)
	office.stands("withdrawn", "accepted 2", "settled 1", "review wrong_total")
}

func TestMergeRefusesAnotherForm(t *testing.T) {
	east, west := newHall(t, withID), newHall(t, withoutID, "a1=1 total=1")
	if _, err := east.exams.Merge(t.Context(), west.Exam, "west"); !isRefusal(err) {
		t.Errorf("got %v", err)
	}
	east.stands()
}

// Whatever is done at three stations, and however they are merged, no two end up accepting different marks.
func TestMergedStationsNeverDisagreeInSilence(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		halls := []*hall{newHall(t, withoutID, "a1=1 a2=1 total=2"), newOffice(t), newOffice(t)}
		halls[1].merge(halls[0])
		halls[2].merge(halls[0])
		for range 8 {
			at := random.IntN(3)
			if mark := random.IntN(5); mark < 3 {
				_, err := halls[at].Correct(halls[at].sheet(1).Ref(), map[string]string{"a1": fmt.Sprint(mark), "total": fmt.Sprint(mark + 1)})
				must(t, err)
			} else {
				halls[at].merge(halls[(at+mark-2)%3])
			}
		}
		for i := range 6 {
			halls[(i+1)%3].merge(halls[i%3])
		}
		for i, h := range halls {
			a, b := h.sheet(1), halls[(i+1)%3].sheet(1)
			if a.Status == exam.Accepted && b.Status == exam.Accepted && !maps.Equal(a.Values, b.Values) {
				t.Errorf("seed %d: both %v and %v are accepted", seed, a.Values, b.Values)
			}
		}
	}
}
