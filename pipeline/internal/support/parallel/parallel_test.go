package parallel

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestBandsCoverEachItemOnce(t *testing.T) {
	for count := range 70 {
		visits := make([]int, count)
		Bands(count, func(from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, count)) {
			t.Fatalf("got %v", visits)
		}
	}
}

func TestAPanicOnAnyCoreReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for failing := range 20 {
		var started sync.WaitGroup
		started.Add(2)
		cause := func() (cause any) {
			defer func() { cause = recover() }()
			For(2, func(i int) {
				started.Done()
				if started.Wait(); i == failing%2 {
					panic("strange page")
				}
			})
			return nil
		}()
		if !strings.Contains(fmt.Sprint(cause), "strange page") {
			t.Fatalf("recovered %v", cause)
		}
	}
}
