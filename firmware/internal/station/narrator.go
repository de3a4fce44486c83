package station

import (
	"time"

	"vachak/speech"
)

// narrator is what is being said.
type narrator struct {
	plan       []utterance  // the first is being said
	spoken     <-chan error // its outcome
	said       string       // the last words, for the review page
	quietSince time.Time
}

type utterance struct {
	script  speech.Script
	warning bool // if it is cut off, it is said again at the end of the page
}

func (n *narrator) speaking() bool { return len(n.plan) > 0 }

func (s *station) announce(prompt speech.Prompt, numbers ...int64) {
	s.say(s.wording.Prompt(prompt, numbers...))
}

// warn says something about the open page that its listener must not miss.
func (s *station) warn(prompt speech.Prompt) { s.utter(utterance{s.wording.Prompt(prompt), true}) }

func (s *station) say(script speech.Script) { s.utter(utterance{script: script}) }

func (s *station) utter(u utterance) {
	if s.plan = append(s.plan, u); len(s.plan) == 1 {
		s.sayFirst()
	}
}

func (s *station) sayFirst() {
	s.spoken, s.said = s.voice.Say(s.plan[0].script), s.plan[0].script.Text()
}

func (s *station) hush() {
	s.voice.Interrupt()
	for _, u := range s.plan {
		if u.warning {
			s.closing = append(s.closing, u)
		}
	}
	s.plan, s.spoken, s.following, s.quietSince = nil, nil, false, time.Now()
}

func (s *station) finishSpeech(err error) {
	s.plan, s.spoken, s.quietSince = s.plan[1:], nil, time.Now()
	// One line may trip the voice. After two failures in a row, the rest would fail too.
	if err != nil && s.faults.sound != nil {
		s.plan, s.following = nil, false
	}
	if s.speaking() {
		s.sayFirst()
	}
	s.readOn()
	s.soundChanged(err)
}
