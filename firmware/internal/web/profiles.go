package web

import (
	"errors"
	"net/http"

	"vachak/pipeline/profile"
)

func (s *server) listProfiles(*http.Request) (any, error) {
	profiles, err := s.Learner.Profiles.List()
	return map[string]any{"profiles": profiles, "in_use": s.Learner.Name, "corrections": s.Learner.Corrections}, err
}

// withProfile hands over the name in the query.
func withProfile(r *http.Request, work func(name string) error) error {
	name := r.URL.Query().Get("name")
	if err := profile.CheckName(name); err != nil {
		return badInput("%v", err)
	}
	err := work(name)
	if errors.Is(err, profile.ErrNotFound) {
		return refusal{http.StatusNotFound, "There is no such profile. Reload the page."}
	}
	return err
}

func (s *server) downloadProfile(w http.ResponseWriter, r *http.Request) error {
	return withProfile(r, func(name string) error {
		file, err := s.Learner.Profiles.Export(name)
		if err == nil {
			asDownload(w, name+profile.Extension, "application/octet-stream")
			_, err = w.Write(file)
		}
		return err
	})
}

func (s *server) forgetProfile(r *http.Request) (any, error) {
	if err := withProfile(r, s.Learner.Profiles.Forget); err != nil {
		return nil, err
	}
	return s.listProfiles(r)
}
