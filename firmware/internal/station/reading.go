package station

import (
	"vachak/firmware/internal/notes"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

// reading is the listener's place in a page. The page goes to the voice a line at a time, so that speech
// starts early and the station knows where the listener is.
type reading struct {
	page    store.Scan
	growing bool        // more of its lines may yet arrive
	clipped bool        // some of its writing may have been out of view
	closing []utterance // said once, when its end is reached

	line, word int
	onWord     bool // that word has been said by itself
	following  bool // the page is being read on to its end
	midway     bool // Repeat goes on from this place, and not from the top
	paused     bool
}

// open reads a scan aloud from its top.
func (s *Station) open(scan store.Scan) {
	s.reading = reading{page: scan}
	s.readFromTop()
}

func (s *Station) readFromTop() {
	s.focus = onLines
	if s.clipped {
		s.warn(speech.CutOff)
	}
	if !s.growing && notes.CountDoubts(s.page.Page.Lines...).Most() {
		s.warn(speech.MostlyDoubtful)
	}
	s.readFrom(0, 0)
}

func (s *Station) readFrom(line, word int) {
	s.following, s.paused = true, false
	s.moveTo(line, word)
	s.sayWords(s.words()[word:]...)
}

func (r *reading) moveTo(line, word int) {
	r.line, r.word, r.onWord, r.midway = line, word, false, true
}

// readOn goes to the next line once the voice is free and that line has arrived.
func (s *Station) readOn() {
	switch {
	case !s.following || s.speaking():
	case s.line+1 < len(s.page.Page.Lines):
		s.readFrom(s.line+1, 0)
	case !s.growing:
		s.following = false
		s.endPage()
	}
}

func (s *Station) endPage() {
	s.midway, s.paused = false, false
	s.announce(speech.EndOfPage)
	for _, u := range s.closing {
		s.utter(u)
	}
	s.closing = nil
	if !s.toneExplained && notes.CountDoubts(s.page.Page.Lines...).Unsure > 0 {
		s.toneExplained = true
		s.announce(speech.DoubtTone)
	}
}

func (s *Station) pauseOrRepeat() {
	switch {
	case s.cutOff:
		s.paused = true
		s.announce(speech.Paused)
	case s.midway:
		s.readFrom(s.line, s.word)
	default:
		s.readFromTop()
	}
}

// stepLine reads on from a neighbouring line if the page was being read, and otherwise just that line.
// Back at the top reads the first line again.
func (s *Station) stepLine(step int) {
	line := s.line + step
	if line >= len(s.page.Page.Lines) {
		s.passEnd()
		return
	}
	if line < 0 {
		line = 0
		s.announce(speech.TopOfPage)
	}
	if s.cutOff {
		s.readFrom(line, 0)
		return
	}
	s.moveTo(line, 0)
	s.sayWords(s.words()...)
}

// stepWord crosses from line to line. The first step forward says the word that the listener is at.
func (s *Station) stepWord(step int) {
	lines := s.page.Page.Lines
	line, word := s.line, s.word
	if s.onWord || step < 0 {
		word += step
	}
	switch {
	case word < 0 && line == 0:
		word = 0
		s.announce(speech.TopOfPage)
	case word < 0:
		line, word = line-1, len(lines[line-1].Words)-1
	case word < len(lines[line].Words):
	case line+1 < len(lines):
		line, word = line+1, 0
	default:
		s.passEnd()
		return
	}
	s.moveTo(line, word)
	s.onWord = true
	s.sayWords(s.words()[word])
}

// passEnd answers a step beyond the last line that there is.
func (s *Station) passEnd() {
	if !s.growing {
		s.endPage()
		return
	}
	s.announce(speech.StillBusy)
	s.following = s.cutOff
}

// spell also turns Back and Next to words, since the one that is wanted is seldom the first of its line.
func (s *Station) spell() {
	s.say(s.pageWording().Spell(notes.Words(s.words()[s.word])))
	s.onWord, s.midway = true, true
	if s.focus != onWords {
		s.enter(onWords)
	}
}

func (s *Station) sayWords(words ...pipeline.Word) {
	script := s.pageWording().Lines(notes.Words(words...))
	if script.Text() == "" {
		script = s.pageWording().Spell(notes.Words(words...)) // mere punctuation
	}
	s.say(script)
}

// pageWording allows for a scan made before the language was changed.
func (s *Station) pageWording() speech.Wording {
	wording := s.wording
	wording.Lang = s.page.Lang
	return wording
}

func (r *reading) words() []pipeline.Word { return r.page.Page.Lines[r.line].Words }

func (r *reading) hasPage() bool { return len(r.page.Page.Lines) > 0 }
