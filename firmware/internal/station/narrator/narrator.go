// Package narrator is the station's queue of things to say. It gives the voice one utterance at a time,
// and decides what becomes of those that are interrupted:
//
//   - plain speech is dropped;
//   - a warning, which is about the open page, is deferred to the end of that page;
//   - a notice, which is about the station, is said again at the next silence.
//
// A Narrator belongs to one goroutine, and never blocks it.
package narrator

import (
	"slices"
	"time"

	"vachak/speech"
)

// Voice is a speech.Queue.
type Voice interface {
	Say(speech.Script) <-chan error
	Prepare(speech.Script)
	SetVoice(speech.Voice)
	Warm(speech.Wording)
	Interrupt()
}

// Topic is what a notice is about. It is not empty. A notice replaces any earlier one on its topic.
type Topic string

type utterance struct {
	script  speech.Script
	warning bool
	topic   Topic // empty unless it is a notice
}

// Narrator holds what is being said, and the language and voice that it is said in.
type Narrator struct {
	voice    Voice
	settings speech.Voice
	wording  speech.Wording

	queue    []utterance  // the first is being said
	done     <-chan error // its outcome
	notices  []utterance  // that were interrupted, and wait for a silence
	deferred []utterance  // that wait for the end of the page

	lastWords   string
	silentSince time.Time
	fault       error
}

// New returns a silent narrator.
func New(voice Voice, wording speech.Wording) *Narrator {
	return &Narrator{voice: voice, wording: wording}
}

// Wording returns the wording of prompts.
func (n *Narrator) Wording() speech.Wording { return n.wording }

// SetLanguage applies to prompts that are not yet queued.
func (n *Narrator) SetLanguage(lang string) { n.wording.Lang = lang }

// VoiceSettings returns what was given to SetVoice.
func (n *Narrator) VoiceSettings() speech.Voice { return n.settings }

// SetVoice changes the speed, the volume or the program that speaks.
func (n *Narrator) SetVoice(settings speech.Voice) {
	n.settings = settings
	n.voice.SetVoice(settings)
}

// Say queues plain speech.
func (n *Narrator) Say(script speech.Script) { n.enqueue(utterance{script: script}) }

// Announce queues a prompt as plain speech.
func (n *Narrator) Announce(prompt speech.Prompt, numbers ...int64) {
	n.Say(n.wording.Prompt(prompt, numbers...))
}

// Warn queues something about the open page that its listener must not miss.
func (n *Narrator) Warn(prompt speech.Prompt) {
	n.enqueue(utterance{script: n.wording.Prompt(prompt), warning: true})
}

// Defer keeps a prompt for the end of the page.
func (n *Narrator) Defer(prompt speech.Prompt) {
	n.deferred = append(n.deferred, utterance{script: n.wording.Prompt(prompt)})
}

// SayDeferred queues what was kept for the end of the page.
func (n *Narrator) SayDeferred() {
	n.enqueue(n.deferred...)
	n.deferred = nil
}

// DropDeferred forgets what was kept for the end of a page that has been left.
func (n *Narrator) DropDeferred() { n.deferred = nil }

// Notify queues something about the station that the next page must not drown.
func (n *Narrator) Notify(topic Topic, script speech.Script) {
	n.DropNotices(topic)
	n.enqueue(utterance{script: script, topic: topic})
}

// DropNotices forgets the notices on a topic. One that is being said may end, but is not said again.
func (n *Narrator) DropNotices(topic Topic) {
	onTopic := func(u utterance) bool { return u.topic == topic }
	n.notices = slices.DeleteFunc(n.notices, onTopic)
	if !n.Speaking() {
		return
	}
	n.queue = append(n.queue[:1], slices.DeleteFunc(n.queue[1:], onTopic)...)
	if onTopic(n.queue[0]) {
		n.DismissNotice()
	}
}

// DismissNotice keeps the notice that is being said, if any, from being said again.
func (n *Narrator) DismissNotice() {
	if n.Speaking() {
		n.queue[0].topic = ""
	}
}

// NoticeWaits reports whether a notice on a topic was interrupted, and has yet to be queued again.
func (n *Narrator) NoticeWaits(topic Topic) bool {
	return slices.ContainsFunc(n.notices, func(u utterance) bool { return u.topic == topic })
}

// ResumeNotices queues the interrupted notices again, if there is a silence and the sound works.
func (n *Narrator) ResumeNotices() {
	if n.Speaking() || n.fault != nil {
		return
	}
	n.enqueue(n.notices...)
	n.notices = nil
}

// Interrupt silences the voice at once, and empties the queue.
func (n *Narrator) Interrupt() {
	n.voice.Interrupt()
	for _, u := range n.queue {
		if u.warning {
			n.deferred = append(n.deferred, u)
		} else if u.topic != "" {
			n.notices = append(n.notices, u)
		}
	}
	n.queue, n.done, n.silentSince = nil, nil, time.Now()
}

// Done delivers the outcome of the utterance that is being said, which must be given to Finish.
// In a silence it is nil.
func (n *Narrator) Done() <-chan error { return n.done }

// Finish goes on to the next utterance. One line may trip the voice, but after two failures in a row
// the rest would fail too, so it gives up on the queue. Notices that failed wait for the sound to return.
func (n *Narrator) Finish(err error) (gaveUp bool) {
	gaveUp = err != nil && n.fault != nil
	ended := n.queue[:1]
	if gaveUp {
		ended = n.queue
	}
	for _, u := range ended {
		if err != nil && u.topic != "" {
			n.notices = append(n.notices, u)
		}
	}
	n.queue, n.done, n.silentSince, n.fault = n.queue[len(ended):], nil, time.Now(), err
	if n.Speaking() {
		n.sayFirst()
	}
	return gaveUp
}

// Speaking reports whether anything is queued.
func (n *Narrator) Speaking() bool { return len(n.queue) > 0 }

// Silence returns how long nothing has been said.
func (n *Narrator) Silence() time.Duration {
	if n.Speaking() {
		return 0
	}
	return time.Since(n.silentSince)
}

// LastWords returns the text of the utterance that began last.
func (n *Narrator) LastWords() string { return n.lastWords }

// Fault returns why the last utterance failed, in the voice or the sound card, or nil if it was heard.
func (n *Narrator) Fault() error { return n.fault }

func (n *Narrator) enqueue(utterances ...utterance) {
	wasSilent := !n.Speaking()
	n.queue = append(n.queue, utterances...)
	if wasSilent && n.Speaking() {
		n.sayFirst()
	}
	for _, u := range utterances {
		n.voice.Prepare(u.script)
	}
}

func (n *Narrator) sayFirst() {
	script := n.queue[0].script
	n.done, n.lastWords = n.voice.Say(script), script.Text()
}
