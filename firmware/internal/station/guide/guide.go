// Package guide tells a listener who cannot see how to move the page under the camera. It is given looks
// at the live view, and decides when its advice is worth saying: once that has changed and then held
// steady, and again if the page has not yet moved far enough.
package guide

import (
	"image"
	"time"

	"vachak/speech"
)

// LookEvery is how often a Guide expects a look: quick enough to follow a hand, and cheap enough for a Pi.
const LookEvery = 300 * time.Millisecond

const (
	steadyLooks = 3 // alike in a row, which rules out a passing hand

	urgeAfter     = 2 * time.Second // of silence, if the page has moved but not far enough
	remindAfter   = 5 * time.Second // of silence, if it has not moved
	mostReminders = 2               // after which the listener is taken to have heard

	mostAdvice  = 20              // sayings with no press and no calm, so that a flapping curtain is not talked to all day
	calmAfter   = time.Minute     // with no change in the advice
	absentAfter = 5 * time.Minute // with no press and no page, after which dusk and dawn go unremarked
)

// Look is what one picture of the live view showed.
type Look struct {
	advice    speech.Prompt
	thumbnail thumbnail
}

// NewLook keeps what a Guide needs of a picture and the Advice on it.
func NewLook(picture image.Image, advice speech.Prompt) Look {
	return Look{advice, thumbnailOf(picture)}
}

// Guide remembers what has been seen and said. The zero Guide is switched off.
type Guide struct {
	on bool

	latest Look
	alike  int // looks in a row that gave its advice

	advice    speech.Prompt // the last that held steady
	changedAt time.Time
	unsaid    bool // that advice has yet to be said
	reminders int
	whenSaid  thumbnail // the view when it was last said

	sayings    int       // since the last press or calm
	attendedAt time.Time // when someone last seemed to be there
}

// On reports whether the listener wants advice.
func (g *Guide) On() bool { return g.on }

// Switch turns the guide on or off, and has it forget what it has seen.
func (g *Guide) Switch(on bool) { *g = Guide{on: on, attendedAt: g.attendedAt} }

// Attend notes that someone is at the station.
func (g *Guide) Attend() { g.attendedAt, g.sayings = time.Now(), 0 }

// See takes the next look.
func (g *Guide) See(look Look) {
	if look.advice != g.latest.advice {
		g.alike = 0
	}
	g.latest = look
	g.alike++
	if g.alike < steadyLooks {
		return
	}
	if time.Since(g.changedAt) > calmAfter {
		g.sayings = 0
	}
	if look.advice != g.advice {
		g.changeAdvice(look.advice)
	}
}

func (g *Guide) changeAdvice(advice speech.Prompt) {
	if advice != speech.NoPage && advice != speech.TooDark {
		g.attendedAt = time.Now()
	}
	// Whoever takes a page away knows that it has gone.
	takenAway := advice == speech.NoPage && (g.advice == speech.InView || g.advice == speech.NoWriting)
	g.advice, g.changedAt, g.reminders = advice, time.Now(), 0
	g.unsaid = !takenAway && time.Since(g.attendedAt) < absentAfter
}

// Next returns the advice to say into a silence that has lasted so long, and counts it as said.
// It is empty if none is due. A direction is repeated, since silence must never pass for "far enough".
func (g *Guide) Next(silence time.Duration) speech.Prompt {
	switch {
	case g.alike < steadyLooks || g.sayings >= mostAdvice:
		return ""
	case g.unsaid:
	case !isMove(g.advice):
		return ""
	case g.latest.thumbnail.differsFrom(g.whenSaid):
		g.reminders = 0
		if silence < urgeAfter {
			return ""
		}
	case g.reminders < mostReminders && silence >= remindAfter:
		g.reminders++
	default:
		return ""
	}
	g.unsaid, g.whenSaid = false, g.latest.thumbnail
	g.sayings++
	return g.advice
}

// PageRead keeps the guide from remarking on a page that has been read as it lay. It reports whether
// the advice on that page should be said first: it is clipped, and the listener has not been told.
func (g *Guide) PageRead(advice speech.Prompt) (tell bool) {
	tell = g.on && IsClipped(advice) && (advice != g.advice || g.unsaid)
	g.advice, g.unsaid, g.reminders, g.whenSaid = advice, false, mostReminders, g.latest.thumbnail
	return tell
}

// ScanFailed is for a scan that has said what is wrong. The guide does not say so too, but may remind.
func (g *Guide) ScanFailed() { g.unsaid, g.reminders = false, 0 }
