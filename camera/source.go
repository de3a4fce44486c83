// Package camera supplies pictures of pages: from a USB camera, the Pi camera, a video file or a
// watched folder. Every source survives its device going away, and says so.
package camera

import (
	"context"
	"errors"
	"image"
)

var (
	// ErrNoNewFile means that a watched folder holds nothing that has not been read.
	ErrNoNewFile = errors.New("no new picture in the folder")

	// ErrFolder is wrapped by a failure to list a watched folder.
	ErrFolder = errors.New("the watched folder cannot be read")
)

// Frame is one picture to read.
type Frame struct {
	Picture image.Image
	Name    string // where it came from, for people

	// Key identifies a page of a watched file across restarts. It is empty for a camera.
	Key string

	// Err is set in place of Picture for a watched file or a page at rest that is not a usable picture.
	Err error

	// JPEG is the picture as the camera sent it, if that is a file that can be kept as it is.
	JPEG []byte

	done func()
}

// Streamer is a Source whose frames may come as JPEG, as all do but a folder's.
type Streamer interface {
	// DecodeWith, called before Run, gives it a quicker decoder than its own, which still takes any frame that this refuses.
	DecodeWith(decode func(jpeg []byte) (image.Image, error))
}

// Viewer is a Source that can show a person what it sees, as all here can.
type Viewer interface {
	// View is Peek at no more than 960 pixels a side, and costs far less.
	View(ctx context.Context) (image.Image, error)
}

// Previewer is a Source that shows a live view, as all do but a folder.
type Previewer interface {
	// Preview returns what the camera sees, in grey and at most 640 pixels a side. It costs far less than Peek.
	Preview(ctx context.Context) (image.Image, error)
}

// Source is a supply of frames. Its methods are safe for concurrent use.
type Source interface {
	// Run drives the source until ctx ends; nothing else works without it. It rides out a missing or
	// failing device, and fails only if a driver hangs for good, which takes a new process to clear.
	Run(ctx context.Context) error

	// Capture returns a frame taken after the call. A folder returns its oldest unread page.
	Capture(ctx context.Context) (Frame, error)

	// Peek returns what the camera sees, and has no effect on what is scanned.
	// A folder returns the last picture that was taken from it. It must not be changed.
	Peek(ctx context.Context) (image.Image, error)

	// SetHandsFree turns the sending of frames on Pages on or off.
	SetHandsFree(on bool)

	// Pages sends each new page once, when it has come to rest.
	Pages() <-chan Frame

	// Health sends nil when the source starts to work, and the cause when it stops.
	// A value that is not received in time is replaced by the next.
	Health() <-chan error
}
