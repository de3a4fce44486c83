package web

import (
	"context"
	"errors"
	"net/http"

	"vachak/firmware/internal/exam"
)

const queueShown = 12 // sheets: about a screenful

func (s *server) examIn(r *http.Request) (*exam.Exam, error) {
	id, err := numberIn(r, "exam")
	if err != nil {
		return nil, err
	}
	return s.Exams.Exam(id)
}

// ofExam hands over the exam that the query names.
func ofExam(s *server, answer func(*exam.Exam, *http.Request) (any, error)) func(*http.Request) (any, error) {
	return func(r *http.Request) (any, error) {
		e, err := s.examIn(r)
		if err != nil {
			return nil, err
		}
		return answer(e, r)
	}
}

func (s *server) listExams(*http.Request) (any, error) {
	type listed struct {
		*exam.Exam
		Form string `json:"form"`
	}
	exams, err := s.Exams.List()
	all := make([]listed, len(exams))
	for i, e := range exams {
		all[i].Exam = e
		if e.Form != nil {
			all[i].Form = e.Form.Name
		}
	}
	return all, err
}

// startExam sends the station's scans to a new exam, or to the one in the query.
func (s *server) startExam(r *http.Request) (any, error) {
	find := s.newExam
	if r.URL.Query().Has("exam") {
		find = s.examIn
	}
	e, err := find(r)
	if err != nil {
		return nil, err
	}
	return e, askStation(r, func(ctx context.Context) error { return s.Station.UseExam(ctx, e) })
}

func (s *server) newExam(r *http.Request) (*exam.Exam, error) {
	var wanted struct {
		Name     string `json:"name"`
		File     string `json:"file"`     // a saved form
		Like     int64  `json:"like"`     // or an exam whose form to use
		Numerals string `json:"numerals"` // with neither
	}
	if err := readJSON(r, &wanted); err != nil {
		return nil, err
	}
	// Going on with an old exam by mistake would mix two stacks of books.
	if _, err := s.Exams.Named(wanted.Name); err == nil {
		return nil, refusal{http.StatusConflict, "There is already an exam with that name. Choose another name, or scan into it from the list of exams."}
	} else if !errors.Is(err, exam.ErrNotFound) {
		return nil, err
	}
	formPath, err := s.chosenForm(wanted.File, wanted.Like)
	if err != nil {
		return nil, err
	}
	return s.Exams.Start(wanted.Name, formPath, wanted.Numerals)
}

func progress(e *exam.Exam, _ *http.Request) (any, error) {
	counts, err := e.Counts()
	if err != nil {
		return nil, err
	}
	queue, err := e.List(exam.Query{Status: exam.Review, Limit: queueShown})
	return map[string]any{"counts": counts, "queue": queue}, err
}
