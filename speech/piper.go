package speech

// Piper takes seconds to load a voice, and a good part of a phrase's length to render it. So each
// language has a process that stays up, phrases are rendered before their turn, and their sound is kept.
// The listener never waits long for it: what Piper cannot give in time, espeak-ng says.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	piperPatience = 5 * time.Second // for one phrase, before espeak-ng says it
	piperRest     = time.Minute     // after a failure, before it is started again
	keptSound     = 3 * time.Minute // of prompts, and as much again of lines: 16 MB in all
)

// Piper is a natural voice for the languages that it has a voice file for. Give it to a Voice.
// It is safe for concurrent use.
type Piper struct {
	folder   string
	report   func(error)
	patience time.Duration
	rest     time.Duration
	free     func() int64 // bytes of memory

	alive   context.Context
	close   context.CancelFunc
	running sync.WaitGroup

	mu             sync.Mutex
	workers        map[string]*piperWorker // by language
	prompts, lines soundCache
}

// piperWorker is one run of the process for a language. Piper.mu guards it.
type piperWorker struct {
	orders  []*order // the first may be under way
	wake    chan struct{}
	ready   bool
	endedAt time.Time
}

// order is a phrase to be rendered.
type order struct {
	part
	ctx  context.Context // ends when the phrase is no longer wanted
	done chan struct{}
}

// NewPiper returns the Piper in a folder, which holds the program as bin/piper, and voices such as
// voices/ne_NP-google-medium.onnx. Nothing is started until it is needed. Report is told each time that
// espeak-ng has to take over. The Piper must be closed.
func NewPiper(folder string, report func(error)) *Piper {
	p := &Piper{
		folder: folder, report: report, patience: piperPatience, rest: piperRest, free: freeMemory,
		workers: map[string]*piperWorker{},
	}
	p.alive, p.close = context.WithCancel(context.Background())
	return p
}

// Close stops its processes, and waits for them.
func (p *Piper) Close() {
	p.mu.Lock()
	p.close()
	p.mu.Unlock()
	p.running.Wait()
}

// prepare has a script's phrases rendered in the background.
func (p *Piper) prepare(ctx context.Context, script Script) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, phrase := range script {
		if phrase.text != "" && p.kept(phrase) == nil {
			p.order(ctx, phrase)
		}
	}
}

// speak returns the sound of a phrase at Piper's own speed, which must not be changed, or nil.
func (p *Piper) speak(ctx context.Context, phrase part) []int16 {
	p.mu.Lock()
	defer p.mu.Unlock()
	if samples := p.kept(phrase); samples != nil {
		return samples
	}
	wanted, worker := p.order(ctx, phrase), p.workers[phrase.lang]
	if wanted == nil || !worker.ready {
		return nil
	}
	if at := slices.Index(worker.orders, wanted); at > 1 {
		worker.orders = slices.Insert(slices.Delete(worker.orders, at, at+1), 1, wanted)
	}
	p.mu.Unlock()
	select {
	case <-wanted.done:
	case <-ctx.Done():
	case <-time.After(p.patience):
	}
	p.mu.Lock()
	return p.kept(phrase)
}

func (p *Piper) kept(phrase part) []int16 { return p.cacheFor(phrase).get(phrase.key()) }

// cacheFor keeps a long page from pushing the prompts out.
func (p *Piper) cacheFor(phrase part) *soundCache {
	if phrase.marked == "" {
		return &p.prompts
	}
	return &p.lines
}

// order queues a phrase, and starts its language if need be. It returns nil while that is out of use.
func (p *Piper) order(ctx context.Context, phrase part) *order {
	if p.alive.Err() != nil || phrasebooks()[phrase.lang] == nil {
		return nil
	}
	worker := p.workers[phrase.lang]
	if worker == nil || !worker.endedAt.IsZero() && time.Since(worker.endedAt) >= p.rest {
		worker = &piperWorker{wake: make(chan struct{}, 1)}
		p.workers[phrase.lang] = worker
		p.running.Go(func() { p.run(worker, phrase.lang) })
	}
	if !worker.endedAt.IsZero() {
		return nil
	}
	for _, waiting := range worker.orders {
		if waiting.key() == phrase.key() {
			if waiting.ctx.Err() != nil {
				waiting.ctx = ctx
			}
			return waiting
		}
	}
	wanted := &order{phrase, ctx, make(chan struct{})}
	worker.orders = append(worker.orders, wanted)
	select {
	case worker.wake <- struct{}{}:
	default:
	}
	return wanted
}

func (p *Piper) run(worker *piperWorker, lang string) {
	err := p.serve(worker, lang)
	if p.alive.Err() == nil && !errors.Is(err, errNoPiperVoice) && p.report != nil {
		p.report(fmt.Errorf("espeak-ng takes over from Piper for %s: %w", lang, err))
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, waiting := range worker.orders {
		close(waiting.done)
	}
	worker.orders, worker.ready, worker.endedAt = nil, false, time.Now()
}

// serve renders a language's orders until something goes wrong.
func (p *Piper) serve(worker *piperWorker, lang string) error {
	model, err := piperVoice(p.folder, lang)
	if err = cmp.Or(err, p.needMemory(memoryToStart)); err != nil {
		return err
	}
	process, err := startPiper(p.alive, p.folder, model)
	if err != nil {
		return err
	}
	defer process.stop()
	// Its first sound shows that the voice is loaded.
	if _, err := process.render(Wording{Lang: lang}.Prompt(Scanning)[1], piperLoadTimeout); err != nil {
		return err
	}
	for p.alive.Err() == nil {
		if err := p.needMemory(memoryToStay); err != nil {
			return err
		}
		next := p.nextOrder(worker)
		if next == nil {
			select {
			case <-worker.wake:
			case <-time.After(memoryCheckEvery):
			case <-p.alive.Done():
			}
			continue
		}
		samples, err := process.render(next.part, defaultTimeout)
		if err != nil {
			return err
		}
		p.mu.Lock()
		p.cacheFor(next.part).put(next.key(), samples)
		worker.orders = worker.orders[1:]
		p.mu.Unlock()
		close(next.done)
	}
	return p.alive.Err()
}

// nextOrder passes over phrases that were interrupted.
func (p *Piper) nextOrder(worker *piperWorker) *order {
	p.mu.Lock()
	defer p.mu.Unlock()
	worker.ready = true
	worker.orders = slices.DeleteFunc(worker.orders, func(o *order) bool {
		dropped := o.ctx.Err() != nil
		if dropped {
			close(o.done)
		}
		return dropped
	})
	if len(worker.orders) == 0 {
		return nil
	}
	return worker.orders[0]
}

func (p *Piper) needMemory(bytes int64) error {
	if free := p.free(); free < bytes {
		return fmt.Errorf("only %d MB of memory is free, and it needs %d", free>>20, bytes>>20)
	}
	return nil
}

func (p part) key() string { return p.lang + string(p.input()) }

// soundCache keeps the sounds that were used last, up to keptSound and at least one.
type soundCache struct{ entries []cachedSound }

type cachedSound struct {
	key     string
	samples []int16
}

func (c *soundCache) get(key string) []int16 {
	at := slices.IndexFunc(c.entries, func(e cachedSound) bool { return e.key == key })
	if at < 0 {
		return nil
	}
	entry := c.entries[at]
	c.entries = append(slices.Delete(c.entries, at, at+1), entry)
	return entry.samples
}

func (c *soundCache) put(key string, samples []int16) {
	total, oldest := len(samples), len(c.entries)
	for oldest > 0 && total+len(c.entries[oldest-1].samples) <= sampleCount(keptSound) {
		oldest--
		total += len(c.entries[oldest].samples)
	}
	c.entries = append(slices.Delete(c.entries, 0, oldest), cachedSound{key, samples})
}
