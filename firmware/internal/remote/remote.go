// Package remote is the running station as the review page sees it.
package remote

import (
	"context"
	"errors"

	"vachak/firmware/internal/panel"
)

// ErrNoView means that the camera has no picture to show: it is faulty, or is a folder that has had no file yet.
var ErrNoView = errors.New("the camera has no picture to show")

// Station is safe for concurrent use.
type Station interface {
	// State returns at once, and is cheap enough to poll.
	State() State

	// View returns a small JPEG of what the camera sees, without disturbing a scan. For a watched
	// folder it is the last picture taken.
	View(ctx context.Context) ([]byte, error)

	// Press is a short or long press of a button.
	Press(ctx context.Context, button panel.Button, long bool) error

	// StartExam puts the station into marks mode, hands-free, with scans going to the named exam,
	// also after a restart. The arguments and errors are those of exam.Store.Start.
	StartExam(ctx context.Context, name, formPath, numerals string) error
}

// State is what the station is showing and saying.
type State struct {
	Lights    panel.Lights
	Said      string // the last words spoken
	Language  string // of Said: gu, ne, hi or en
	Mode      string // text, digits or marks
	HandsFree bool
	Scanning  bool
	Fault     string // what is wrong with the camera, storage or sound, or ""

	Exam      int64 // the ID of the exam that marks mode scans into, or 0
	ExamName  string
	LastSheet int64 // the number of the last sheet scanned into it, or 0
}
