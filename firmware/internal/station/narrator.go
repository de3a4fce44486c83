package station

import (
	"slices"
	"time"

	"vachak/speech"
)

// narrator is what is being said.
type narrator struct {
	plan       []utterance  // the first is being said
	spoken     <-chan error // its outcome
	said       string       // the last words, for the review page
	quietSince time.Time
	notices    []utterance // that were cut off, and wait for a silence
}

type utterance struct {
	script  speech.Script
	warning bool  // if it is cut off, it is said again at the end of the page
	about   topic // of a notice
}

// topic is what a notice is about. A later notice takes the place of an earlier one on its topic.
type topic int

const (
	aboutStick topic = iota + 1
	aboutSettings
	aboutButton // the first of five
)

func (n *narrator) speaking() bool { return len(n.plan) > 0 }

func (s *Station) announce(prompt speech.Prompt, numbers ...int64) {
	s.say(s.wording.Prompt(prompt, numbers...))
}

// warn says something about the open page that its listener must not miss.
func (s *Station) warn(prompt speech.Prompt) {
	s.utter(utterance{script: s.wording.Prompt(prompt), warning: true})
}

// notify says something about the station that the next page must not drown.
func (s *Station) notify(about topic, script speech.Script) {
	s.dropNotices(about)
	s.utter(utterance{script: script, about: about})
}

// dropNotices lets one that is being said end, but not be said again.
func (n *narrator) dropNotices(about topic) {
	isAbout := func(u utterance) bool { return u.about == about }
	if n.notices = slices.DeleteFunc(n.notices, isAbout); !n.speaking() {
		return
	}
	if n.plan = append(n.plan[:1], slices.DeleteFunc(n.plan[1:], isAbout)...); isAbout(n.plan[0]) {
		n.plan[0].about = 0
	}
}

// dismissNotice lets a press cut off for good the notice that is being said.
func (n *narrator) dismissNotice() {
	if n.speaking() {
		n.plan[0].about = 0
	}
}

func (s *Station) resumeNotices() {
	if s.speaking() || s.held || s.scanning != nil || s.faults.sound != nil {
		return
	}
	for _, u := range s.notices {
		s.utter(u)
	}
	s.notices = nil
}

func (s *Station) say(script speech.Script) { s.utter(utterance{script: script}) }

func (s *Station) utter(u utterance) {
	if s.plan = append(s.plan, u); len(s.plan) == 1 {
		s.sayFirst()
	}
}

func (s *Station) sayFirst() {
	s.spoken, s.said = s.Voice.Say(s.plan[0].script), s.plan[0].script.Text()
}

func (s *Station) hush() {
	s.Voice.Interrupt()
	for _, u := range s.plan {
		if u.warning {
			s.closing = append(s.closing, u)
		} else if u.about != 0 {
			s.notices = append(s.notices, u)
		}
	}
	s.plan, s.spoken, s.following, s.quietSince = nil, nil, false, time.Now()
}

func (s *Station) finishSpeech(err error) {
	over := 1
	// One line may trip the voice. After two failures in a row, the rest would fail too.
	if err != nil && s.faults.sound != nil {
		over, s.following = len(s.plan), false
	}
	for _, u := range s.plan[:over] {
		if err != nil && u.about != 0 {
			s.notices = append(s.notices, u)
		}
	}
	s.plan, s.spoken, s.quietSince = s.plan[over:], nil, time.Now()
	if s.speaking() {
		s.sayFirst()
	}
	s.readOn()
	s.soundChanged(err)
}
