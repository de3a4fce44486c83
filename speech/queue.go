package speech

import (
	"context"
	"sync"
)

// Queue says scripts one after another in the background. Tones and speech share it, so they never
// compete for the sound card. It is safe for concurrent use.
type Queue struct {
	output Output

	mu     sync.Mutex
	voice  Voice
	ctx    context.Context // of everything said since the last Interrupt
	cancel context.CancelFunc
	last   chan struct{} // closed when the last script has ended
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
	q.mu.Lock()
	defer q.mu.Unlock()
	ctx, voice, before, ended := q.ctx, q.voice, q.last, make(chan struct{})
	q.last = ended
	outcome := make(chan error, 1)
	go func() {
		defer close(ended)
		<-before
		outcome <- q.say(ctx, voice, script)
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
	sound, voiceErr := voice.Render(ctx, script)
	if ctx.Err() != nil {
		return ctx.Err()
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
	q.mu.Lock()
	last := q.last
	q.mu.Unlock()
	<-last
}
