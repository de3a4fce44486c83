package web

import (
	"context"
	"net/http"
	"time"

	"vachak/firmware/internal/panel"
)

const (
	viewQuality    = 70               // JPEG; the live view is only for aiming
	stationTimeout = 10 * time.Second // for the loop to take a request, which may wait for a scan
)

var (
	errNoFrame = refusal{http.StatusConflict, "The camera shows nothing. Check that it is plugged in, or upload a photo instead."}

	buttons = map[string]panel.Button{"scan": panel.Scan, "repeat": panel.Repeat, "back": panel.Back, "next": panel.Next, "mode": panel.Mode}
)

func (s *server) snapshot(*http.Request) (any, error) {
	snapshot := s.Station.Snapshot()
	return map[string]any{
		"lights": map[string]string{"ready": snapshot.Lights.Ready.String(), "busy": snapshot.Lights.Busy.String(), "check": snapshot.Lights.Check.String()},
		"words":  snapshot.Words, "focus": snapshot.Focus, "exam": snapshot.Exam, "lockable": s.lockable,
	}, nil
}

func (s *server) frame(w http.ResponseWriter, _ *http.Request) error {
	frame := s.Station.View()
	if frame == nil {
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	data, err := encodeJPEG(frame, viewQuality)
	if err != nil {
		return err
	}
	return sendJPEG(w, data)
}

func (s *server) press(r *http.Request) (any, error) {
	var press struct {
		Button string `json:"button"`
		Long   bool   `json:"long"`
	}
	if err := readJSON(r, &press); err != nil {
		return nil, err
	}
	button, ok := buttons[press.Button]
	if !ok {
		return nil, badInput("There is no button %.20q. Press scan, repeat, back, next or mode.", press.Button)
	}
	return struct{}{}, askStation(r, func(ctx context.Context) error { return s.Station.Press(ctx, button, press.Long) })
}

func askStation(r *http.Request, ask func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(r.Context(), stationTimeout)
	defer cancel()
	err := ask(ctx)
	if err != nil && ctx.Err() != nil {
		return refusal{http.StatusServiceUnavailable, "The station is busy. Try again in a moment."}
	}
	return err
}
