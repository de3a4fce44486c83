package speech

import (
	"cmp"
	"context"
	"sync"
)

// Queue says scripts one after another in the background. Tones and speech share it, so they never
// compete for the sound card. It is safe for concurrent use.
type Queue struct {
	output Output

	mu      sync.Mutex
	voice   Voice
	ctx     context.Context // of everything said since the last Interrupt
	cancel  context.CancelFunc
	last    chan struct{} // closed when the last script has ended
	standby *standby      // nil until Warm
}

// NewQueue returns an empty queue.
func NewQueue(voice Voice, output Output) *Queue {
	q := &Queue{voice: voice, output: output, last: make(chan struct{})}
	q.ctx, q.cancel = context.WithCancel(context.Background())
	close(q.last)
	return q
}

// Say adds a script. The channel, which need not be read, receives one value when the script has
// ended: nil, context.Canceled if it was interrupted, or what went wrong.
func (q *Queue) Say(script Script) <-chan error {
	q.Prepare(script)
	return q.add(func(ctx context.Context, voice Voice) error { return q.say(ctx, voice, script) })
}

// Prepare tells of a script that is likely to be said soon, so that a slow voice can render it ahead.
// It does not block.
func (q *Queue) Prepare(script Script) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.voice.Piper != nil {
		q.voice.Piper.prepare(q.ctx, script)
	}
}

// commonPrompts come with nearly every page.
var commonPrompts = []Prompt{Scanning, NewPage, EndOfPage, Saved, SavedInDoubt, Paused}

// Warm makes the voice ready to speak a language at once, and keeps it so until Close.
func (q *Queue) Warm(wording Wording) {
	q.mu.Lock()
	q.standby = cmp.Or(q.standby, &standby{})
	if piper := q.voice.Piper; piper != nil {
		for _, prompt := range commonPrompts {
			piper.prepare(context.Background(), wording.Prompt(prompt))
		}
	}
	q.mu.Unlock()
	q.add(func(ctx context.Context, voice Voice) error {
		if len(voice.Command) == 0 {
			voice.Piper = nil                                  // espeak-ng must be ready to take over
			_, _ = voice.Render(ctx, wording.Prompt(Scanning)) // the next script meets any fault again
			voice.standby.refill()
		}
		return nil
	})
}

func (q *Queue) add(work func(context.Context, Voice) error) <-chan error {
	q.mu.Lock()
	defer q.mu.Unlock()
	ctx, voice, before, ended := q.ctx, q.voice, q.last, make(chan struct{})
	q.last, voice.standby = ended, q.standby
	outcome := make(chan error, 1)
	go func() {
		defer close(ended)
		<-before
		outcome <- work(ctx, voice)
	}()
	return outcome
}

// SetVoice changes the voice for the scripts that are added from now on.
func (q *Queue) SetVoice(voice Voice) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.voice = voice
}

func (q *Queue) say(ctx context.Context, voice Voice, script Script) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	sound, voiceErr := voice.Render(ctx, script)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if voice.standby != nil {
		var refilling sync.WaitGroup
		defer refilling.Wait()
		refilling.Go(voice.standby.refill)
	}
	if len(sound.samples) > 0 {
		if err := q.output.Play(ctx, sound); err != nil {
			return err
		}
	}
	return voiceErr
}

// Interrupt cuts off the script being said and drops those that wait. It does not block.
func (q *Queue) Interrupt() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.cancel()
	q.ctx, q.cancel = context.WithCancel(context.Background())
}

// Close interrupts, and waits until no program of the queue's is left running.
func (q *Queue) Close() {
	q.Interrupt()
	<-q.add(func(_ context.Context, voice Voice) error { //nolint:errcheck // it cannot fail
		if voice.standby != nil {
			voice.standby.clear()
		}
		return nil
	})
}
