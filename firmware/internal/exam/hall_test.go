package exam_test

import (
	"fmt"
	"strings"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/exam/roster"
)

const (
	withID    = "id a1 a2 total"
	withoutID = "a1 a2 total"
)

var must = examtest.Must

// hall is a data folder with one exam, and a clerk who always looks before changing a sheet.
type hall struct {
	*exam.Exam
	t     *testing.T
	dir   string
	exams *exam.Store
}

func newHall(t *testing.T, fields string, sheets ...string) *hall {
	h := &hall{t: t, dir: t.TempDir()}
	h.exams = examtest.Open(t, h.dir)
	var err error
	h.Exam, err = h.exams.Start("Maths", examtest.Save(t, examtest.Form(fields)), "")
	must(t, err)
	h.scan(sheets...)
	return h
}

func (h *hall) scan(sheets ...string) {
	for _, written := range sheets {
		examtest.Add(h.t, h.Exam, written)
	}
}

func (h *hall) sheet(number int64) exam.Sheet {
	h.t.Helper()
	sheet, err := h.Sheet(number)
	must(h.t, err)
	return sheet
}

func (h *hall) correct(number int64, field, typed string) {
	h.t.Helper()
	_, err := h.Correct(h.sheet(number).Ref(), map[string]string{field: typed})
	must(h.t, err)
}

func (h *hall) decide(number int64, decision exam.Decision) {
	h.t.Helper()
	_, err := h.Decide(h.sheet(number).Ref(), decision)
	must(h.t, err)
}

func (h *hall) enrol(ids ...string) {
	var candidates []roster.Candidate
	for _, id := range ids {
		candidates = append(candidates, roster.Candidate{ID: id, Name: "Name of " + id})
	}
	must(h.t, h.SetRoster(candidates))
}

// stands checks every sheet: its status, then its result or, in review, its problems.
func (h *hall) stands(want ...string) {
	h.t.Helper()
	sheets, err := h.List(exam.Query{})
	must(h.t, err)
	var got []string
	for _, sheet := range sheets {
		text := string(sheet.Status)
		if sheet.Result != nil {
			text += fmt.Sprint(" ", *sheet.Result)
		}
		for _, problem := range sheet.Problems {
			if sheet.Status != exam.Withdrawn {
				text += " " + string(problem.Code)
			}
		}
		got = append(got, text)
	}
	if strings.Join(got, ", ") != strings.Join(want, ", ") {
		h.t.Fatalf("the sheets are %q, want %q", got, want)
	}
}
