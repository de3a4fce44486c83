package web

import (
	"embed"
	"errors"
	"io/fs"
	"net/http"
	"strings"

	"vachak/firmware/internal/exam"
)

//go:embed assets
var assets embed.FS

type server struct {
	Parts
	lockable bool
	heavy    chan struct{} // held by the one upload or export that a Pi has the memory for
}

// handler answers a request, or returns why it could not.
type handler func(http.ResponseWriter, *http.Request) error

func routes(parts Parts, lockable bool) http.Handler {
	s := &server{parts, lockable, make(chan struct{}, 1)}
	mux := http.NewServeMux()
	for pattern, handle := range map[string]handler{
		"GET /{$}":                 asset,
		"GET /style/":              asset,
		"GET /script/":             asset,
		"GET /api/station":         inJSON(s.snapshot),
		"GET /api/frame":           s.frame,
		"POST /api/press":          inJSON(s.press),
		"GET /api/exams":           inJSON(s.listExams),
		"POST /api/exams":          inJSON(s.startExam),
		"GET /api/progress":        inJSON(ofExam(s, progress)),
		"GET /api/sheets":          inJSON(ofExam(s, listSheets)),
		"GET /api/sheet":           inJSON(ofExam(s, openSheet)),
		"POST /api/sheet":          inJSON(ofExam(s, s.changeSheet)),
		"GET /api/picture":         s.picture,
		"GET /api/missing":         inJSON(ofExam(s, listMissing)),
		"GET /api/spread":          s.inTurn(inJSON(ofExam(s, spread))),
		"GET /api/export":          s.inTurn(s.export),
		"GET /api/profiles":        inJSON(s.listProfiles),
		"GET /api/profile":         s.inTurn(s.downloadProfile),
		"POST /api/profile/forget": inJSON(s.forgetProfile),
		"GET /api/forms":           inJSON(s.listForms),
		"GET /api/form":            s.inTurn(inJSON(s.openForm)),
		"GET /api/form/zip":        s.inTurn(s.downloadForm),
		"POST /api/form/capture":   s.inTurn(inJSON(s.draftFromCamera)),
	} {
		mux.Handle(pattern, s.serve(mostJSON, handle))
	}
	for pattern, handle := range map[string]handler{
		"POST /api/roster":      inJSON(ofExam(s, loadRoster)),
		"POST /api/form":        inJSON(s.saveForm),
		"POST /api/form/upload": inJSON(s.draftFromUpload),
	} {
		mux.Handle(pattern, s.serve(mostUpload, s.inTurn(handle)))
	}
	return mux
}

// serve bounds the body of a request, and turns its error into advice.
func (s *server) serve(mostBytes int64, handle handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := overLimit(mostBytes)
		if r.ContentLength <= mostBytes {
			r.Body = http.MaxBytesReader(w, r.Body, mostBytes)
			err = handle(w, r)
		}
		if err == nil || r.Context().Err() != nil {
			return
		}
		status, advice := explain(err)
		if status == http.StatusInternalServerError {
			s.Log.Printf("review page: %s: %v", r.Pattern, err)
		}
		refuse(w, status, advice)
	})
}

func explain(err error) (status int, advice string) {
	if refused, ok := errors.AsType[refusal](err); ok {
		return refused.status, refused.advice
	}
	_, refused := errors.AsType[exam.Refusal](err)
	switch {
	case errors.Is(err, exam.ErrNotFound):
		return http.StatusNotFound, err.Error() + ". Choose one from the list."
	case errors.Is(err, exam.ErrStale):
		return http.StatusConflict, err.Error()
	case refused:
		return http.StatusBadRequest, err.Error()
	}
	return http.StatusInternalServerError, "That was NOT done: " + err.Error() + ". Check the station's disk, then try again."
}

func inJSON(answer func(*http.Request) (any, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		value, err := answer(r)
		if err == nil {
			sendJSON(w, http.StatusOK, value)
		}
		return err
	}
}

func (s *server) inTurn(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		select {
		case s.heavy <- struct{}{}:
			defer func() { <-s.heavy }()
			return handle(w, r)
		case <-r.Context().Done():
			return r.Context().Err()
		}
	}
}

func asset(w http.ResponseWriter, r *http.Request) error {
	name := "assets" + r.URL.Path
	if r.URL.Path == "/" {
		name += "index.html"
	}
	if info, err := fs.Stat(assets, strings.TrimSuffix(name, "/")); err != nil || info.IsDir() {
		return refusal{http.StatusNotFound, "There is no such file. Reload the page."}
	}
	http.ServeFileFS(w, r, assets, name)
	return nil
}
