package exam_test

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/pipeline/marks"
)

func isRefusal(err error) bool {
	_, refused := errors.AsType[exam.Refusal](err)
	return refused
}

func TestCorrectionsKeepTheFirstReading(t *testing.T) {
	h := newHall(t, withID, "id=1 a1=~1 a2=2.5 total=10")
	h.stands("review wrong_total unsure")
	h.correct(1, "a1", "4")
	h.stands("review wrong_total")
	h.correct(1, "a1", "૭")
	h.stands("accepted 10")
	sheet := h.sheet(1)
	if cell := sheet.Cells[1]; cell.Value != "7" || cell.Confidence != 1 || !cell.Confirmed || cell.First != (marks.Guess{Value: "1", Confidence: 0.5}) {
		t.Errorf("the cell is %+v", cell)
	}
	if history := sheet.History; len(history) != 2 || history[0].Old != "1" || history[1].Old != "4" || history[1].New != "7" {
		t.Errorf("the history is %+v", history)
	}
}

func TestOneBadValueChangesNothing(t *testing.T) {
	h := newHall(t, withID, "id=1 a1=1 a2=2 total=3")
	for _, typed := range []map[string]string{{"a1": "2", "a2": "=1+1"}, {"a1": "2", "z9": "1"}, {"id": "\xff"}} {
		if _, err := h.Correct(h.sheet(1).Ref(), typed); !isRefusal(err) || h.sheet(1).Version != 0 {
			t.Errorf("%q gave %v", typed, err)
		}
	}
	if _, err := h.Correct(exam.Ref{Number: 2}, nil); !errors.Is(err, exam.ErrNotFound) {
		t.Errorf("a sheet that does not exist gave %v", err)
	}
}

func TestOfManyClerksAtOneSheetOnlyOneWins(t *testing.T) {
	h := newHall(t, withID, "id=1 a1=~1 total=3")
	seen := h.sheet(1).Ref()
	var clerks sync.WaitGroup
	var stale atomic.Int32
	for _, typed := range []string{"2", "3", "4", "5"} {
		clerks.Go(func() {
			if _, err := h.Correct(seen, map[string]string{"a1": typed}); errors.Is(err, exam.ErrStale) {
				stale.Add(1)
			}
		})
	}
	if clerks.Wait(); stale.Load() != 3 || len(h.sheet(1).History) != 1 {
		t.Errorf("%d were turned away, leaving %+v", stale.Load(), h.sheet(1).History)
	}
}

func TestAnExaminersSlipIsSettledButNeverAccepted(t *testing.T) {
	h := newHall(t, withID, "id=1 a1=~4 a2=2.5 total=9")
	if _, err := h.Decide(h.sheet(1).Ref(), exam.UseSum); !isRefusal(err) {
		t.Fatalf("settling with a cell in doubt gave %v", err)
	}
	h.correct(1, "a1", "4")
	h.decide(1, exam.UseSum)
	h.stands("settled 7")
	if sheet := h.sheet(1); sheet.Total != "9" || len(sheet.Slips) != 1 {
		t.Errorf("the slip is hidden: %+v", sheet.Summary)
	}
	h.decide(1, exam.Reopen)
	h.decide(1, exam.UseTotal)
	h.correct(1, "id", "2")
	h.stands("settled 9")
	h.correct(1, "a2", "3")
	h.stands("review wrong_total")
}

func TestASecondScanFlagsBothSheets(t *testing.T) {
	h := newHall(t, withID, "id=007 a1=1 total=1", "id=8 a1=1 total=1", "id=7 a1=2 total=2")
	h.stands("review duplicate", "accepted 1", "review duplicate")
	h.correct(3, "id", "૦૮")
	h.stands("accepted 1", "review duplicate", "review duplicate")
	loser := h.sheet(2).Ref()
	h.decide(3, exam.Keep)
	h.stands("accepted 1", "withdrawn", "accepted 2")
	if _, err := h.Decide(loser, exam.Keep); !errors.Is(err, exam.ErrStale) {
		t.Errorf("keeping the other as well gave %v", err)
	}
	h.decide(2, exam.Restore)
	h.stands("accepted 1", "review duplicate", "review duplicate")
}

func TestWithNoIDsARepeatIsKnownByItsMarks(t *testing.T) {
	h := newHall(t, withoutID, "a1=1 a2=2 total=3", "a1=~7 a2=2 total=3")
	h.correct(2, "a1", "1")
	h.stands("review duplicate", "review duplicate")
	h.decide(1, exam.Separate)
	h.stands("accepted 3", "accepted 3")
	h.scan("a1=1 a2=2 total=3")
	h.stands("review duplicate", "review duplicate", "review duplicate duplicate")
	for number, id := range []string{"1", "2", "3"} {
		h.correct(int64(number+1), h.sheet(1).IDField, id)
	}
	h.scan("a1=4 total=4", "a1=5 total=5", "a1=6 total=6", "a1=1 a2=2 total=3")
	h.stands("accepted 3", "accepted 3", "accepted 3", "accepted 4", "accepted 5", "accepted 6", "accepted 3")
}

func TestRosterFlagsStrangersAndListsTheMissing(t *testing.T) {
	h := newHall(t, withID, "id=007 a1=1 total=1", "id=99 a1=2 total=2", "id=9 a1=3 total=3")
	h.enrol("7", "8", "009")
	h.stands("accepted 1", "review not_on_roster", "accepted 3")
	if first, third := h.sheet(1), h.sheet(3); first.ID != "007" || first.Name != "Name of 7" || third.ID != "009" {
		t.Errorf("zeros or names are lost: %+v, %+v", first.Summary, third.Summary)
	}
	h.decide(2, exam.Admit)
	h.decide(3, exam.Withdraw)
	h.stands("accepted 1", "accepted 2", "withdrawn")
	missing, err := h.Missing(1, 0)
	counts, _ := h.Counts()
	if err != nil || len(missing) != 1 || missing[0].ID != "009" || counts != (exam.Counts{Accepted: 2, Withdrawn: 1, Roster: 3, Missing: 2}) {
		t.Errorf("missing %v (%v), counts %v", missing, err, counts)
	}
	h.correct(2, "id", "98")
	h.stands("accepted 1", "review not_on_roster", "withdrawn")
	h.enrol()
	h.stands("accepted 1", "accepted 2", "withdrawn")
}

func TestAWrongFormIsTypedInAndStillChecked(t *testing.T) {
	h := newHall(t, withoutID)
	unseen := marks.Sheet{Fields: examtest.Read(h.Form, "a1=? a2=? total=?").Fields}
	unseen.Flag(marks.Problem{Code: marks.WrongForm, Text: "wrong form"})
	for range 2 {
		_, err := h.Add(exam.Scan{Sheet: unseen})
		must(t, err)
	}
	h.decide(2, exam.Withdraw)
	if choices := h.sheet(1).Choices; !slices.Equal(choices, []exam.Decision{exam.Withdraw}) {
		t.Errorf("with nothing typed the choices are %v", choices)
	}
	h.correct(1, "a1", "3")
	h.correct(1, "total", "4")
	h.stands("review wrong_form", "withdrawn")
	h.decide(1, exam.Vouch)
	h.stands("review wrong_total", "withdrawn")
	h.correct(1, "a2", "1")
	h.stands("accepted 4", "withdrawn")
}

func TestAHiddenCellIsClearedByConfirmingIt(t *testing.T) {
	h := newHall(t, withoutID)
	sheet := examtest.Read(h.Form, "a1=1 total=1")
	sheet.Flag(marks.Problem{Code: marks.Hidden, Fields: []string{"a2"}, Text: "a2 is hidden"})
	_, err := h.Add(exam.Scan{Sheet: sheet})
	must(t, err)
	h.correct(1, "a1", "1")
	h.stands("review hidden")
	h.correct(1, "a2", "")
	h.stands("accepted 1")
}
