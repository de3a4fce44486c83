package station

// The guide says how to move the page. It speaks only when the advice has changed and then held still,
// and only into a silence.

import (
	"context"
	"slices"
	"time"

	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/trouble"
	"vachak/pipeline"
	"vachak/speech"
)

const (
	lookEvery   = 300 * time.Millisecond
	steadyLooks = 3 // alike, before a passing hand is ruled out

	urgeAfter     = 2 * time.Second // of silence, if the page has moved but not far enough
	remindAfter   = 5 * time.Second // if it has not moved
	mostReminders = 2

	mostAdvice = 20              // with no press and no calm, so that a flapping curtain is not talked to all day
	calm       = time.Minute     // with no change in the advice
	goneAway   = 5 * time.Minute // with no press and no page, after which dusk and dawn go unremarked
)

// moves are the cures for writing that is cut off at each of settings.Sides.
var moves = [...]speech.Prompt{speech.MoveNearer, speech.MoveLeft, speech.MoveAway, speech.MoveRight}

type guide struct {
	on bool

	seen   speech.Prompt // at the last look
	latest glance
	looks  int // in a row that gave it

	advice    speech.Prompt // the last that held still
	changed   time.Time
	owed      bool // it has yet to be said
	reminders int
	told      glance // the view when it was last said

	given    int       // since the last press or calm
	attended time.Time // when someone last seemed to be there
}

// look is one judgement of the live view. It has no advice if the camera failed.
type look struct {
	advice speech.Prompt
	glance glance
}

// adviceFor turns the picture's edges into directions from the listener's seat, one at a time.
func adviceFor(framing pipeline.Framing, cameraTop string) speech.Prompt {
	if framing.Problem != nil {
		return trouble.Page.For(framing.Problem, speech.NoPage)
	}
	const far, right, near, left = 0, 1, 2, 3
	var cut [4]bool
	for edge, isCut := range [...]bool{framing.Top, framing.Right, framing.Bottom, framing.Left} {
		cut[(edge+max(0, slices.Index(settings.Sides, cameraTop)))%len(cut)] = isCut
	}
	if cut[far] && cut[near] || cut[left] && cut[right] {
		return speech.TooLarge
	}
	for _, side := range [...]int{far, near, left, right} {
		if cut[side] {
			return moves[side]
		}
	}
	return speech.InView
}

func isMove(advice speech.Prompt) bool { return slices.Contains(moves[:], advice) }

func isClipped(advice speech.Prompt) bool { return isMove(advice) || advice == speech.TooLarge }

func (g *guide) attend() { g.attended, g.given = time.Now(), 0 }

// see takes the advice of one look, and reports whether it has held still.
func (g *guide) see(advice speech.Prompt) bool {
	if g.looks++; advice != g.seen {
		g.seen, g.looks = advice, 1
	}
	if g.looks < steadyLooks {
		return false
	}
	if time.Since(g.changed) > calm {
		g.given = 0
	}
	if advice == g.advice {
		return true
	}
	if advice != speech.NoPage && advice != speech.TooDark {
		g.attended = time.Now()
	}
	// Whoever lifts a page knows that it has gone.
	lifted := advice == speech.NoPage && (g.advice == speech.InView || g.advice == speech.NoWriting)
	g.advice, g.changed, g.reminders = advice, time.Now(), 0
	g.owed = !lifted && time.Since(g.attended) < goneAway
	return true
}

// isDue reports whether to say the advice now. Silence must never pass for "far enough".
func (g *guide) isDue(silence time.Duration) bool {
	switch {
	case g.given >= mostAdvice:
		return false
	case g.owed || !isMove(g.advice):
		return g.owed
	case g.latest.differsFrom(g.told):
		g.reminders = 0
		return silence >= urgeAfter
	case g.reminders < mostReminders && silence >= remindAfter:
		g.reminders++
		return true
	}
	return false
}

// scanned keeps the guide from remarking on a page that has been read as it lay. It reports whether
// the advice is news to the listener.
func (g *guide) scanned(advice speech.Prompt) (news bool) {
	news = advice != g.advice || g.owed
	g.advice, g.owed, g.reminders, g.told = advice, false, mostReminders, g.latest
	return news
}

func (s *Station) wantsLook() bool {
	return s.Preview != nil && s.guide.on && s.looking == nil && s.started && s.scanning == nil &&
		s.mode != marksMode && s.faults.camera == nil
}

func (s *Station) startLook(ctx context.Context) {
	done := make(chan look, 1)
	s.looking = done
	s.background.Go(func() {
		defer close(done) // a camera that fails says so itself
		if picture, err := s.Preview.Preview(ctx); err == nil {
			_ = guarded(func() error {
				done <- look{adviceFor(s.Aim(picture), s.Config.Camera.Top), glanceAt(picture)}
				return nil
			})
		}
	})
}

func (s *Station) finishLook(seen look) {
	if s.looking = nil; seen.advice == "" || !s.wantsLook() {
		return
	}
	g := &s.guide
	if g.latest = seen.glance; g.see(seen.advice) && s.isQuiet() && g.isDue(time.Since(s.quietSince)) {
		g.owed, g.told = false, g.latest
		g.given++
		s.announce(seen.advice)
	}
}

func (s *Station) isQuiet() bool {
	return !s.speaking() && !s.following && !s.held && !s.focus.isAway() && !s.quitting && !s.isWorking()
}
