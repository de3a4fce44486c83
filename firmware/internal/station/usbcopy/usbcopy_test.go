package usbcopy

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/stick/sticktest"
	"vachak/speech"
)

var english = speech.Wording{Lang: "en"}

func TestANewStickIsOfferedOnce(t *testing.T) {
	socket := sticktest.New(t)
	c := New(socket.Port, "data")
	poll := func(want Event, offered bool) {
		t.Helper()
		if got := c.Poll(); got != want || c.Offered() != offered {
			t.Errorf("event %v with the offer %v, want %v and %v", got, c.Offered(), want, offered)
		}
	}
	poll(Nothing, false)
	socket.Mount("vfat")
	poll(PutIn, true)
	poll(Nothing, true)
	socket.Mount()
	poll(TakenOut, false)
	socket.Mount("vfat")
	poll(PutIn, true)
	c.EndOffer()
	poll(Nothing, false)
}

func TestOneCopyRunsAtATimeAndSaysWhatItCopied(t *testing.T) {
	socket := sticktest.New(t)
	c := New(socket.Port, "data")
	load := func(name string) Loader {
		return func(_ context.Context, folder *stick.Folder) (Contents, error) {
			return Contents{Books: 3, Unchecked: 1}, folder.Put(name, "", stick.File{Ending: ".txt", Content: func() ([]byte, error) { return []byte("45"), nil }})
		}
	}
	if err := c.Request(load("none")); !errors.Is(err, stick.ErrAbsent) || c.Busy() {
		t.Fatalf("with no stick: %v", err)
	}
	socket.Mount("vfat")
	if err := errors.Join(c.Request(load("first")), c.Request(load("second"))); err != nil || !c.Busy() || c.Done() != nil {
		t.Fatalf("before the start: %v, %+v", err, c)
	}
	c.Start(t.Context())
	result := <-c.Done()
	c.Finish()
	want := slices.Concat(english.Prompt(speech.BooksCopied, 3), english.Prompt(speech.BooksUnchecked, 1), english.Prompt(speech.StickSafe))
	if got := result.Script(english).String(); got != want.String() || c.Busy() || !maps.Equal(socket.Files(), map[string]string{"first.txt": "45"}) {
		t.Errorf("said %q, and the stick has %q", got, socket.Files())
	}
}

func TestALoaderThatPanicsIsAFailedCopy(t *testing.T) {
	socket := sticktest.New(t)
	socket.Mount("vfat")
	result := copyTo(t.Context(), socket.Port, "station", func(context.Context, *stick.Folder) (Contents, error) { panic("damaged") })
	if said := result.Script(english).String(); !strings.HasPrefix(said, english.Prompt(speech.CopyUnread).String()) {
		t.Errorf("said %q of %v", said, result.Err)
	}
}

func TestStationsHaveFoldersOfTheirOwn(t *testing.T) {
	if one, again, other := folderName("a"), folderName("a"), folderName("b"); one != again || one == other {
		t.Errorf("%s, then %s, and for other data %s", one, again, other)
	}
}
