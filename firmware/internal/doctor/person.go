package doctor

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"vachak/firmware/internal/panel"
)

const (
	notAsked = "nobody was there to ask"

	pressesWaiting = 64
)

type answer int

const (
	silence answer = iota
	yes
	no
)

// person is whoever stands at the station. They answer with the keyboard, or with buttons that have been seen to work.
type person struct {
	out       io.Writer
	patience  time.Duration
	listening sync.WaitGroup

	keys, presses chan panel.Event
	typed         bool           // the keys come from a terminal, where one too many may be struck
	answerWith    []panel.Button // yes, then no

	seen bool // has pressed something
	gone bool // so nothing more is asked
}

func newPerson(ctx context.Context, host Host) *person {
	p := &person{out: host.Questions, patience: host.Patience, gone: !host.Ask, presses: make(chan panel.Event, pressesWaiting)}
	if host.Ask {
		keyboard := panel.NewKeyboard(host.Keys, io.Discard)
		p.keys, p.typed = make(chan panel.Event, pressesWaiting), !keyboard.Scripted()
		p.listening.Go(func() { keyboard.Run(ctx, p.keys) })
	}
	return p
}

// ask puts a question that takes yes or no. After one that goes unanswered, no more are put.
func (p *person) ask(ctx context.Context, question string) answer {
	if p.gone {
		return silence
	}
	how := [...]string{"Enter", "n"}
	for i, button := range p.answerWith[:min(len(p.answerWith), len(how))] {
		how[i] += " or the " + buttonNames[button] + " button"
	}
	p.say("%s (Yes: %s. No: %s.)", question, how[0], how[1])
	for deadline := time.After(p.patience); ; {
		button, key, ok := p.next(ctx, deadline)
		switch {
		case !ok:
			p.gone = true
			return silence
		case key != silence:
			return key
		case len(p.answerWith) > 0 && button == p.answerWith[0]:
			return yes
		case len(p.answerWith) > 1 && button == p.answerWith[1]:
			return no
		}
	}
}

// say drops what was pressed before, which cannot be an answer to this.
func (p *person) say(format string, values ...any) {
	for len(p.presses) > 0 {
		<-p.presses
	}
	for p.typed && len(p.keys) > 0 {
		<-p.keys
	}
	fmt.Fprintf(p.out, "? "+format+"\n", values...)
}

// next waits for a button to go down, or for the key of an answer.
func (p *person) next(ctx context.Context, deadline <-chan time.Time) (button panel.Button, key answer, ok bool) {
	// Enter is the station's key for Scan, and n for Next.
	answers := map[panel.Event]answer{{Button: panel.Scan, Action: panel.Short}: yes, {Button: panel.Next, Action: panel.Short}: no}
	for {
		select {
		case event := <-p.presses:
			if event.Action == panel.Down {
				p.seen = true
				return event.Button, silence, true
			}
		case event := <-p.keys:
			if key := answers[event]; key != silence {
				p.seen = true
				return 0, key, true
			}
		case <-deadline:
			return 0, silence, false
		case <-ctx.Done():
			return 0, silence, false
		}
	}
}
