// Package stick copies files to a USB stick that the system mounts, and knows when it may be pulled out.
//
// It finds sticks in the kernel's table of mounts, since a look at the folder itself would mount an
// idle stick again, and would hang with a stick that hangs.
package stick

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/moby/sys/mountinfo"
)

const (
	automount = "autofs" // stands at a stick's folder for as long as the stick is in

	patience     = 90 * time.Second // with nothing written, before a stick counts as hung
	lookEvery    = 200 * time.Millisecond
	unmountGrace = 45 * time.Second // for the system to unmount an idle stick, however busy it is
	flushGrace   = 3 * time.Second  // for one that stays mounted to empty its own cache
)

// Why a copy failed, if the stick was the cause.
var (
	ErrAbsent    = errors.New("there is no stick")
	ErrFull      = errors.New("the stick is full")
	ErrProtected = errors.New("the stick is write-protected")
	ErrPulled    = errors.New("the stick was pulled out")
	ErrFailed    = errors.New("the stick does not work")
)

// Mount is a line of the table of mounts.
type Mount struct{ Path, Type string }

// Port is where sticks appear.
type Port struct {
	Folder string                  // each stick is mounted on a folder directly in it
	Table  func() ([]Mount, error) // SystemMounts, except in tests
}

// SystemMounts returns this process's table of mounts.
func SystemMounts() (mounts []Mount, err error) {
	all, err := mountinfo.GetMounts(nil)
	for _, mount := range all {
		mounts = append(mounts, Mount{mount.Mountpoint, mount.FSType})
	}
	return mounts, err
}

// mounts returns those of the port. A table that cannot be read shows no stick.
func (p Port) mounts() []Mount {
	if p.Folder == "" {
		return nil
	}
	folder, _ := filepath.Abs(p.Folder)
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		folder = target
	}
	all, _ := p.Table()
	// The folder itself is no stick: a service's sandbox mounts it, to make it writable.
	return slices.DeleteFunc(all, func(m Mount) bool { return m.Path == folder || filepath.Dir(m.Path) != folder })
}

// Sticks returns the folder of each file system that is plugged in, in order. It never touches one.
func (p Port) Sticks() (paths []string) {
	for _, mount := range p.mounts() {
		paths = append(paths, mount.Path)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (p Port) isMounted(path string) bool {
	return slices.ContainsFunc(p.mounts(), func(m Mount) bool { return m.Path == path && m.Type != automount })
}

// Receipt is what became of a copy.
type Receipt struct {
	Path string // of the folder on the stick
	Err  error  // nil only if all is on the stick, and synced
	Safe bool   // the stick is still in, and may be pulled out
}

// Copy has fill put files into a folder of the stick with the most room, and waits until the stick may
// be pulled out. If the stick hangs or ctx ends, it returns and leaves fill behind, with its context ended.
func (p Port) Copy(ctx context.Context, folder string, fill func(context.Context, *Folder) error) Receipt {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	done, progress := make(chan Receipt, 1), make(chan struct{}, 1)
	go func() {
		done <- p.copy(ctx, folder, func(f *Folder) error {
			f.progress = progress
			return fill(ctx, f)
		})
	}()
	for {
		select {
		case receipt := <-done:
			return receipt
		case <-progress:
		case <-time.After(patience):
			return Receipt{Err: fmt.Errorf("%w: it took nothing for %v", ErrFailed, patience)}
		case <-ctx.Done():
			return Receipt{Err: ctx.Err()}
		}
	}
}

func (p Port) copy(ctx context.Context, name string, fill func(*Folder) error) Receipt {
	sticks := p.Sticks()
	if len(sticks) == 0 {
		return Receipt{Err: ErrAbsent}
	}
	var receipt Receipt
	var unsynced error
	folder, err := p.openBest(ctx, sticks, name)
	if err == nil {
		receipt.Path, err = folder.root.Name(), fill(folder)
		unsynced = folder.close()
	}
	p.awaitRelease(ctx, sticks)
	now := p.Sticks()
	gone := slices.ContainsFunc(sticks, func(path string) bool { return !slices.Contains(now, path) })
	receipt.Err, receipt.Safe = errors.Join(err, unsynced), !gone && unsynced == nil && ctx.Err() == nil
	if _, ofStick := errors.AsType[stickError](receipt.Err); ofStick {
		receipt.Err = fmt.Errorf("%w: %w", causeOf(receipt.Err, gone), receipt.Err)
	}
	return receipt
}

// awaitRelease returns when the system has unmounted every stick, or has had its chance to.
func (p Port) awaitRelease(ctx context.Context, sticks []string) {
	grace := flushGrace
	if slices.ContainsFunc(p.mounts(), func(m Mount) bool { return m.Type == automount }) {
		grace = unmountGrace
	}
	for start := time.Now(); slices.ContainsFunc(sticks, p.isMounted) && time.Since(start) < grace && ctx.Err() == nil; {
		time.Sleep(lookEvery)
	}
}

// stickError tells a failure of the stick from a failure to make what goes on it.
type stickError struct{ error }

func (e stickError) Unwrap() error { return e.error }

func blame(err error) error {
	if err == nil {
		return nil
	}
	return stickError{err}
}

func causeOf(err error, gone bool) error {
	switch {
	case gone:
		return ErrPulled
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return ErrFull
	case errors.Is(err, syscall.EROFS), errors.Is(err, fs.ErrPermission):
		return ErrProtected
	}
	return ErrFailed
}
