package web

import (
	"cmp"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/roster"
)

func listSheets(e *exam.Exam, r *http.Request) (any, error) {
	after, err := numberIn(r, "after")
	if err != nil {
		return nil, err
	}
	asked := r.URL.Query()
	query := exam.Query{Status: exam.Status(asked.Get("status")), After: after, Newest: asked.Has("newest")}
	if id := strings.TrimSpace(asked.Get("id")); id != "" {
		if query.ID, err = roster.CleanID(id); err != nil {
			return nil, badInput("%v", err)
		}
	}
	return e.List(query)
}

func openSheet(e *exam.Exam, r *http.Request) (any, error) {
	number, err := numberIn(r, "sheet")
	if err != nil {
		return nil, err
	}
	return e.Sheet(number)
}

func (s *server) changeSheet(e *exam.Exam, r *http.Request) (any, error) {
	number, err := numberIn(r, "sheet")
	if err != nil {
		return nil, err
	}
	var change struct {
		Version  int               `json:"version"` // that the clerk was looking at
		By       string            `json:"by"`
		Values   map[string]string `json:"values"`
		Decision exam.Decision     `json:"decision"`
	}
	if err := readJSON(r, &change); err != nil {
		return nil, err
	}
	host, _, _ := net.SplitHostPort(r.RemoteAddr)
	ref := exam.Ref{Number: number, Version: change.Version, By: cmp.Or(strings.TrimSpace(change.By), host)}
	switch {
	case (change.Decision == "") == (len(change.Values) == 0):
		return nil, badInput("Send either values or a decision.")
	case change.Decision != "":
		return e.Decide(ref, change.Decision)
	}
	sheet, err := e.Correct(ref, change.Values)
	if err == nil {
		s.Learner.Learn(e, sheet, slices.Collect(maps.Keys(change.Values)))
	}
	return sheet, err
}

// picture sends one field of a sheet, or with no field the whole photo.
func (s *server) picture(w http.ResponseWriter, r *http.Request) error {
	e, err := s.examIn(r)
	if err != nil {
		return err
	}
	number, err := numberIn(r, "sheet")
	if err != nil {
		return err
	}
	var data []byte
	if field := r.URL.Query().Get("field"); field != "" {
		data, err = e.CellPicture(number, field)
	} else {
		data, err = e.Photo(number)
	}
	if err != nil {
		return err
	}
	return sendJPEG(w, data)
}
