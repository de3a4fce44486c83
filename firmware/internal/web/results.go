package web

import (
	"cmp"
	"net/http"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/exam/workbook"
)

func listMissing(e *exam.Exam, r *http.Request) (any, error) {
	offset, err := numberIn(r, "offset")
	if err != nil {
		return nil, err
	}
	return e.Missing(int(offset), 0)
}

func spread(e *exam.Exam, _ *http.Request) (any, error) { return e.Spread() }

func loadRoster(e *exam.Exam, r *http.Request) (any, error) {
	data, err := readFile(r, "roster")
	if err != nil {
		return nil, err
	}
	list, err := roster.Parse(data)
	if err != nil {
		return nil, badInput("The roster was not loaded: %v", err)
	}
	// The first candidate lets the clerk see that the right columns were taken.
	answer := map[string]any{"count": len(list.Candidates), "first": list.Candidates[:min(1, len(list.Candidates))], "notes": list.Notes}
	return answer, e.SetRoster(list.Candidates)
}

func (s *server) export(w http.ResponseWriter, r *http.Request) error {
	e, err := s.examIn(r)
	if err != nil {
		return err
	}
	format := workbook.Format(r.URL.Query().Get("format"))
	if format.MediaType() == "" {
		return badInput("There is no format %.20q. Ask for xlsx, csv or json.", format)
	}
	asDownload(w, cmp.Or(fileStem(e.Name), "exam")+"."+string(format), format.MediaType())
	return workbook.Export(w, e, format)
}
