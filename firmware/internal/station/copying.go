package station

import (
	"context"
	"errors"
	"slices"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/trouble"
	"vachak/speech"
)

const (
	stickLookEvery = time.Second
	stillCopying   = 20 * time.Second // of silence, after which a listener might pull the stick
)

var stickPrompts = trouble.Prompts{
	stick.ErrAbsent: speech.NoStick, stick.ErrFull: speech.StickFull, stick.ErrProtected: speech.StickProtected,
	stick.ErrPulled: speech.StickPulled, stick.ErrFailed: speech.StickFailed,
}

// copier is what the station knows of USB sticks.
type copier struct {
	sticks  []string    // that are in
	offered bool        // Next copies, until another button is pressed or a page is scanned
	toCopy  loader      // waits for the scan under way
	copying chan copied // not nil during a copy
}

type copied struct {
	stick.Receipt
	cargo
}

func (c *copier) isCopying() bool { return c.toCopy != nil || c.copying != nil }

func (s *Station) lookForSticks() {
	if s.isCopying() {
		if !s.speaking() && !s.held && time.Since(s.quietSince) >= stillCopying {
			s.announce(speech.StickCopying)
		}
		return
	}
	before := s.sticks
	s.sticks = s.Port.Sticks()
	switch {
	case len(s.sticks) == 0 && len(before) > 0:
		s.Log.Print("stick: taken out")
		if s.offered {
			s.dropNotices(aboutStick)
		}
		s.offered = false
	case !s.offered && slices.ContainsFunc(s.sticks, func(path string) bool { return !slices.Contains(before, path) }):
		s.Log.Print("stick: put in")
		if s.offered = true; s.focus.isAway() {
			s.closeMenu()
		}
		s.notify(aboutStick, s.wording.Prompt(speech.StickIn))
	}
}

// takesOffer reports whether a press answers "a memory stick is in". Any other ends the offer.
func (s *Station) takesOffer(event panel.Event) bool {
	if s.offerStands() && event.Button == panel.Next {
		return true
	}
	s.endOffer()
	return false
}

// offerStands is false while the offer waits for its turn to be said.
func (s *Station) offerStands() bool {
	return s.offered && !slices.ContainsFunc(s.notices, func(u utterance) bool { return u.about == aboutStick })
}

func (s *Station) endOffer() {
	if s.offerStands() {
		s.offered = false
		s.dropNotices(aboutStick)
	}
}

// copyAll copies all that the present mode has stored.
func (s *Station) copyAll() {
	if s.focus.isAway() {
		s.focus = onLines
	}
	if s.mode == marksMode || s.examClosed {
		s.askCopy(s.examsLoader())
	} else {
		s.askCopy(s.pagesLoader(1, newest-1))
	}
}

func (s *Station) askCopy(load loader) {
	s.offered = false
	s.dropNotices(aboutStick) // an earlier "safe" is no longer true
	if !s.isCopying() {
		if s.sticks = s.Port.Sticks(); len(s.sticks) == 0 {
			s.finishCopy(copied{Receipt: stick.Receipt{Err: stick.ErrAbsent}})
			return
		}
		s.toCopy = load
	}
	s.announce(speech.StickCopying)
}

// startCopy runs apart from the background work that the station waits for when it stops.
func (s *Station) startCopy(ctx context.Context) {
	done, load, port, name := make(chan copied, 1), s.toCopy, s.Port, stickFolder(s.Config.Storage.Folder)
	s.toCopy, s.copying = nil, done
	go func() {
		loaded := make(chan cargo, 1)
		result := copied{Receipt: port.Copy(ctx, name, func(ctx context.Context, folder *stick.Folder) error {
			return guarded(func() error {
				cargo, err := load(ctx, folder)
				loaded <- cargo
				return err
			})
		})}
		if result.Err == nil {
			result.cargo = <-loaded
		}
		done <- result
	}()
}

func (s *Station) finishCopy(result copied) {
	s.copying = nil
	var script speech.Script
	add := func(prompt speech.Prompt, number int64) { script = append(script, s.wording.Prompt(prompt, number)...) }
	switch {
	case result.Err != nil:
		add(stickPrompts.For(result.Err, speech.CopyUnread), 0)
	case result.books > 0:
		add(speech.BooksCopied, result.books)
	case result.pages > 0:
		add(speech.PagesCopied, result.pages)
	default:
		add(speech.NothingToCopy, 0)
	}
	s.recordCopy(result)
	if result.unchecked > 0 {
		add(speech.BooksUnchecked, result.unchecked)
	}
	if result.voiceErr != nil {
		add(speech.CopiedNoSound, 0)
	}
	if result.Safe {
		add(speech.StickSafe, 0)
	}
	s.notify(aboutStick, script)
}

// recordCopy tells the log and the Check light, which is all that a station with no sound has.
func (s *Station) recordCopy(result copied) {
	if result.Err != nil {
		s.Log.Printf("stick: NOT copied: %v", result.Err)
	} else {
		s.Log.Printf("stick: copied to %s: %d answer books, %d pages", result.Path, result.books, result.pages)
	}
	if result.voiceErr != nil {
		s.Log.Printf("stick: some pages have no sound: %v", result.voiceErr)
	}
	if result.Safe {
		s.Log.Print("stick: safe to pull out")
	}
	switch {
	case errors.Is(result.Err, stick.ErrAbsent):
	case result.Err != nil:
		s.lastScan = checkTryAgain
	case s.lastScan == checkTryAgain:
		s.lastScan = panel.Off
	}
}
