// Package panics keeps one strange page from taking the whole station down.
package panics

import (
	"fmt"
	"runtime/debug"
)

// Catch runs work, and returns a panic in it as an error that holds the stack.
func Catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("reading failed: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
