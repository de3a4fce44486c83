package camera

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"sync/atomic"
	"time"
)

const (
	lookEvery  = 200 * time.Millisecond
	settleTime = 600 * time.Millisecond // unchanged, before a file is opened
	giveUpTime = 5 * time.Second        // unchanged, before a file that does not open is called bad
	pressWait  = 2 * time.Second        // for a file to arrive after a press
)

// Document is a file of one or more pictures.
type Document interface {
	Len() int
	Page(ctx context.Context, index int) (image.Image, error)
}

// Folder returns a source that takes each picture put into dir, oldest first, once it is completely
// written. It never changes the files. Pages whose Frame.Key is seen were read before a restart,
// and are passed over.
func Folder(dir string, open func(path string) (Document, error), seen func(key string) bool) Source {
	return &folder{
		health: newHealth(), pacer: newPacer(), inbox: inbox{dir: dir}, open: open, seen: seen,
		presses: make(chan Frame), pages: make(chan Frame),
	}
}

type folder struct {
	*health
	*pacer
	inbox inbox
	open  func(path string) (Document, error)
	seen  func(key string) bool

	presses, pages chan Frame
	handsFree      atomic.Bool
	last           atomic.Pointer[takenPage]
	exhausted      atomic.Bool // no file is unread, not even one that is being written
}

func (f *folder) Pages() <-chan Frame  { return f.pages }
func (f *folder) SetHandsFree(on bool) { f.handsFree.Store(on) }

// takenPage holds no full picture: the rare caller who wants one has it decoded again.
type takenPage struct {
	document Document
	index    int
	view     image.Image
}

func (f *folder) Peek(ctx context.Context) (image.Image, error) {
	if last := f.last.Load(); last != nil {
		return last.document.Page(ctx, last.index)
	}
	return nil, ErrNoNewFile
}

func (f *folder) View(context.Context) (image.Image, error) {
	if last := f.last.Load(); last != nil {
		return last.view, nil
	}
	return nil, ErrNoNewFile
}

func (f *folder) Capture(ctx context.Context) (Frame, error) {
	for waited := time.Duration(0); waited < pressWait+2*giveUpTime; waited += pressWait {
		if fault := f.current(); fault != nil {
			return Frame{}, fault
		}
		select {
		case frame := <-f.presses:
			return frame, nil
		case <-ctx.Done():
			return Frame{}, ctx.Err()
		case <-time.After(pressWait):
		}
		if f.exhausted.Load() {
			break
		}
	}
	return Frame{}, ErrNoNewFile
}

func (f *folder) Run(ctx context.Context) error {
	for {
		unread, err := f.inbox.unread()
		if err != nil {
			err = fmt.Errorf("%w: %w", ErrFolder, err)
		}
		f.exhausted.Store(len(unread) == 0)
		f.report(err)
		for _, file := range unread {
			if time.Since(file.since) >= settleTime && ctx.Err() == nil {
				f.deliver(ctx, file)
			}
		}
		select {
		case <-time.After(lookEvery):
		case <-ctx.Done():
			return nil
		}
	}
}

// deliver offers the file's unread pages, and leaves for later a file that may be incomplete.
func (f *folder) deliver(ctx context.Context, file *inboxFile) {
	if file.done = f.seen(file.key()); file.done {
		return
	}
	patient := time.Since(file.since) < giveUpTime
	if file.failed && patient || file.changed() || beingWritten(file.path) {
		return
	}
	document, err := f.open(file.path)
	count := 1
	if err == nil {
		count = document.Len()
	}
	for ; file.nextPage < count; file.nextPage++ {
		frame := file.frame(count)
		if f.seen(frame.Key) {
			continue
		}
		if !f.awaitTurn(ctx) {
			return
		}
		var taken *takenPage
		if frame.Err = err; err == nil {
			frame.Picture, frame.Err = document.Page(ctx, file.nextPage)
		}
		if file.failed = frame.Err != nil; !file.failed {
			taken = &takenPage{document, file.nextPage, Reduced(frame.Picture, viewSide)}
		}
		if file.failed && patient || !f.offer(ctx, file, frame) {
			return
		}
		f.last.Store(taken)
	}
	file.done = true
}

// frame names the file's next page. The last page takes the key of the whole file, so that a file
// that has been read need not be opened again to count its pages.
func (file *inboxFile) frame(pageCount int) Frame {
	frame := Frame{Name: filepath.Base(file.path), Key: file.key()}
	page := file.nextPage + 1
	if pageCount > 1 {
		frame.Name += fmt.Sprintf(", page %d", page)
	}
	if page < pageCount {
		frame.Key += fmt.Sprintf("/%d", page)
	}
	return frame
}

// offer waits for the frame to be taken, and gives up if its file is changed or removed.
func (f *folder) offer(ctx context.Context, file *inboxFile, frame Frame) bool {
	frame = f.lend(frame)
	for ctx.Err() == nil && !file.changed() {
		var pages chan Frame
		if f.handsFree.Load() {
			pages = f.pages
		}
		select {
		case pages <- frame:
			return true
		case f.presses <- frame:
			return true
		case <-time.After(lookEvery):
		case <-ctx.Done():
		}
	}
	frame.Done()
	return false
}
