package station

import (
	"slices"
	"strings"

	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

const notALine = -1

// narrator is what is being said. A page goes to the voice a line at a time, so that speech starts
// early and the station knows where the listener is.
type narrator struct {
	plan   []utterance  // the first is being said
	spoken <-chan error // its outcome
	said   string       // the last words, for the review page

	page   store.Scan // the scan that the buttons move in
	line   int
	paused bool
	cutOff bool // the button that is down stopped the page being read
}

type utterance struct {
	script speech.Script
	line   int
}

func (n *narrator) speaking() bool { return len(n.plan) > 0 }

func (n *narrator) narrating() bool {
	return slices.ContainsFunc(n.plan, func(u utterance) bool { return u.line != notALine })
}

func (s *station) announce(prompt speech.Prompt, numbers ...int64) {
	s.say(utterance{s.wording.Prompt(prompt, numbers...), notALine})
}

func (s *station) say(u utterance) {
	if s.plan = append(s.plan, u); len(s.plan) == 1 {
		s.sayFirst()
	}
}

func (s *station) sayFirst() {
	if s.plan[0].line != notALine {
		s.line = s.plan[0].line
	}
	s.spoken, s.said = s.voice.Say(s.plan[0].script), s.plan[0].script.Text()
}

func (s *station) hush() {
	s.voice.Interrupt()
	s.plan, s.spoken = nil, nil
}

func (s *station) finishSpeech(err error) {
	s.plan, s.spoken = s.plan[1:], nil
	// One line may trip the voice. After two failures in a row, the rest would fail too.
	if err != nil && s.faults.sound != nil {
		s.plan = nil
	}
	if s.speaking() {
		s.sayFirst()
	}
	s.soundChanged(err)
}

// open reads a scan aloud from its top.
func (s *station) open(scan store.Scan) {
	s.page, s.cutOff = scan, false
	s.readLines(0, len(scan.Page.Lines))
}

func (s *station) readLines(from, to int) {
	s.line, s.paused = from, false
	for line := from; line < to; line++ {
		s.say(utterance{s.pageWording().Lines(s.words(line)), line})
	}
}

// pageWording allows for a scan made before the language was changed.
func (s *station) pageWording() speech.Wording {
	wording := s.wording
	wording.Lang = s.page.Lang
	return wording
}

func (n *narrator) words(line int) []speech.Word {
	var words []speech.Word
	for _, word := range n.page.Page.Lines[line].Words {
		words = append(words, speech.Word{Text: word.Text, Doubtful: word.Confidence < pipeline.Sure})
	}
	return words
}

func doubtful(word pipeline.Word) bool {
	return word.Confidence < pipeline.Sure || strings.Contains(word.Text, pipeline.Unreadable)
}
