package speech

import (
	"context"
	"slices"
	"time"
)

// espeak-ng takes several times longer to start than to say a line, and a script may be several phrases.
const spareVoices = 3

// standby keeps what lets a Queue answer at once. Only the script whose turn it is uses it.
type standby struct {
	command []string   // of the last phrase
	spares  []*program // started with it

	// The sound of the one prompt that is said while a page is being read, when no core is free.
	promptText string
	prompt     []byte
}

// run is runProgram for a phrase.
func (s *standby) run(ctx context.Context, timeout time.Duration, p part, command []string) (wav []byte, err error) {
	if !slices.Equal(command, s.command) {
		s.clear()
		s.command = command
	}
	if s.prompt != nil && p.text == s.promptText {
		return s.prompt, nil
	}
	if s.spares = slices.DeleteFunc(s.spares, (*program).hasEnded); len(s.spares) == 0 {
		wav, err = runProgram(ctx, timeout, p.input(), command)
	} else {
		spare := s.spares[0]
		s.spares = s.spares[1:]
		wav, err = spare.finish(ctx, timeout, p.input())
	}
	if err != nil && ctx.Err() == nil {
		s.clear() // a kept sound would pass for a voice that works again, and the other spares may have hung too
	} else if p.urgent {
		s.promptText, s.prompt = p.text, wav
	}
	return wav, err
}

func (s *standby) refill() {
	for s.command != nil && len(s.spares) < spareVoices {
		spare, err := startProgram(s.command)
		if err != nil {
			return // the next phrase meets the same fault, and reports it
		}
		s.spares = append(s.spares, spare)
	}
}

func (s *standby) clear() {
	for _, spare := range s.spares {
		spare.stop()
	}
	*s = standby{}
}
