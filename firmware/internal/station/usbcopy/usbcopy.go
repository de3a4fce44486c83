// Package usbcopy copies the station's work to a USB stick. It notices sticks coming and going, keeps the
// offer to copy to a new one, runs one copy at a time in the background, and words the result.
// What is copied is up to a Loader. Package stick does the writing.
package usbcopy

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"time"

	"vachak/firmware/internal/station/panics"
	"vachak/firmware/internal/stick"
)

// PollEvery is how often a Copier expects Poll: a person who has put a stick in waits about this long.
const PollEvery = time.Second

// Event is what Poll found.
type Event int

// The events.
const (
	Nothing  Event = iota
	PutIn          // a new stick is in, and the offer to copy to it is open
	TakenOut       // the last stick is out, and any offer has ended
)

// Copier belongs to one goroutine.
type Copier struct {
	port stick.Port
	data string // the station's data folder, after which its folder on a stick is named

	sticks  []string // the mount points at the last look
	offered bool
	waiting Loader      // requested, and not yet started
	done    chan Result // not nil during a copy
}

// New returns a copier for the station that keeps its data in a folder.
func New(port stick.Port, dataFolder string) *Copier { return &Copier{port: port, data: dataFolder} }

// Poll looks for sticks. During a copy it finds nothing, since the copy tells of its own stick.
func (c *Copier) Poll() Event {
	if c.Busy() {
		return Nothing
	}
	before := c.sticks
	c.sticks = c.port.Sticks()
	isNew := func(path string) bool { return !slices.Contains(before, path) }
	switch {
	case len(c.sticks) == 0 && len(before) > 0:
		c.offered = false
		return TakenOut
	case !c.offered && slices.ContainsFunc(c.sticks, isNew):
		c.offered = true
		return PutIn
	}
	return Nothing
}

// HasStick reports whether a stick is in now.
func (c *Copier) HasStick() bool { return len(c.port.Sticks()) > 0 }

// Offered reports whether the offer to copy to a new stick is open.
func (c *Copier) Offered() bool { return c.offered }

// EndOffer is for a person who has turned to something else.
func (c *Copier) EndOffer() { c.offered = false }

// Request ends the offer and asks for a copy, which waits for Start. While Busy it asks for no second one.
// It fails only with stick.ErrAbsent.
func (c *Copier) Request(load Loader) error {
	c.offered = false
	if c.Busy() {
		return nil
	}
	c.sticks = c.port.Sticks()
	if len(c.sticks) == 0 {
		return stick.ErrAbsent
	}
	c.waiting = load
	return nil
}

// Busy reports whether a copy is waiting or under way.
func (c *Copier) Busy() bool { return c.waiting != nil || c.done != nil }

// Start begins the copy that was requested, if any. Nothing waits for its goroutine, so a stick that
// hangs cannot keep the station from stopping.
func (c *Copier) Start(ctx context.Context) {
	if c.waiting == nil {
		return
	}
	done, load := make(chan Result, 1), c.waiting
	c.waiting, c.done = nil, done
	go func() { done <- copyTo(ctx, c.port, folderName(c.data), load) }()
}

// Done delivers the result of the copy under way, after which Finish must be called. With none it is nil.
func (c *Copier) Done() <-chan Result { return c.done }

// Finish makes way for the next copy.
func (c *Copier) Finish() { c.done = nil }

func copyTo(ctx context.Context, port stick.Port, name string, load Loader) Result {
	loaded := make(chan Contents, 1) // the port may give up on a loader that is still running
	result := Result{Receipt: port.Copy(ctx, name, func(ctx context.Context, folder *stick.Folder) error {
		return panics.Catch(func() error {
			contents, err := load(ctx, folder)
			loaded <- contents
			return err
		})
	})}
	if result.Err == nil {
		result.Contents = <-loaded
	}
	return result
}

// folderName names a station's folder without writing anything, so that a failing disk can still be
// copied from. A Pi's serial number tells apart two stations whose cards are clones.
func folderName(data string) string {
	digest := sha256.New()
	for _, path := range []string{"/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"} {
		id, _ := os.ReadFile(path) // two stations that share a folder still lose nothing
		digest.Write(id)
	}
	digest.Write([]byte(data))
	return fmt.Sprintf("vachak-%x", digest.Sum(nil)[:3])
}
