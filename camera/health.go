package camera

import "sync"

// health remembers whether a source works, and reports only the changes.
type health struct {
	changes chan error

	mu    sync.Mutex
	known bool
	fault error
}

func newHealth() *health { return &health{changes: make(chan error, 1)} }

func (h *health) Health() <-chan error { return h.changes }

func (h *health) report(fault error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	changed := !h.known || (fault == nil) != (h.fault == nil)
	h.known, h.fault = true, fault
	if !changed {
		return
	}
	select {
	case <-h.changes: //nolint:errcheck // a change that nobody received is out of date
	default:
	}
	h.changes <- fault
}

func (h *health) current() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.fault
}
