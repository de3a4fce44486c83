// Package parallel spreads independent work over the processor's cores.
package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls work once with each of 0 to count-1, starting them in that order, and waits for all the
// calls. A panic in any of them reaches the caller, who may recover from it.
func For(count int, work func(i int)) {
	var next atomic.Int64
	takeTurns := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var failure atomic.Value
	var workers sync.WaitGroup
	defer workers.Wait()
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		workers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
				}
			}()
			takeTurns()
		})
	}
	takeTurns()
	if workers.Wait(); failure.Load() != nil {
		panic(failure.Load())
	}
}

// Bands parts 0 to count-1 into a few runs for each core, and calls work with the ends of each.
// It suits many small items, such as the rows of a picture.
func Bands(count int, work func(from, to int)) {
	const perCore = 4 // so that a core that is late or slow holds nothing up
	bands := min(count, perCore*runtime.GOMAXPROCS(0))
	For(bands, func(i int) { work(i*count/bands, (i+1)*count/bands) })
}

// Do runs some jobs side by side, and waits for them.
func Do(jobs ...func()) { For(len(jobs), func(i int) { jobs[i]() }) }
