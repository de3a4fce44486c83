package camera

import (
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// lettered is a toy format: a letter for each page, then a full stop.
type lettered string

var errTruncated = errors.New("truncated")

func openLettered(path string) (Document, error) {
	data, err := os.ReadFile(path)
	pages, whole := strings.CutSuffix(string(data), ".")
	if err != nil || !whole {
		return nil, errTruncated
	}
	return lettered(pages), nil
}

func (d lettered) Len() int { return len(d) }

func (d lettered) Page(_ context.Context, i int) (image.Image, error) { return flat(d[i]), nil }

// watch starts a hands-free folder that has seen the given keys.
func watch(t *testing.T, dir string, seen ...string) Source {
	source := Folder(dir, openLettered, func(key string) bool { return slices.Contains(seen, key) })
	source.SetHandsFree(true)
	start(t, source)
	return source
}

// collect takes pages for a while, and gives a letter for each, or ! for a bad file.
func collect(source Source, wait time.Duration) (pages string, keys []string) {
	for end := time.After(wait); ; {
		select {
		case frame := <-source.Pages():
			keys = append(keys, frame.Key)
			if frame.Err != nil {
				pages += "!"
			} else {
				pages += string(frame.Picture.(*image.Gray).Pix[:1])
			}
		case <-end:
			return pages, keys
		}
	}
}

func wantPages(t *testing.T, source Source, wait time.Duration, want string) {
	t.Helper()
	if got, _ := collect(source, wait); got != want {
		t.Errorf("got pages %q, want %q", got, want)
	}
}

func TestFolderReadsEachPageOnceAcrossRestarts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		for _, name := range []string{".hidden", "3.jpg.part", "Thumbs.db"} {
			write(t, filepath.Join(dir, name), []byte("x."))
		}
		write(t, dir+"/1.tif", []byte("ab."))
		write(t, dir+"/2.jpg", []byte("c."))
		pages, keys := collect(watch(t, dir), time.Minute)
		if pages != "abc" {
			t.Fatalf("got pages %q", pages)
		}
		wantPages(t, watch(t, dir, keys[0]), time.Minute, "bc")
		wantPages(t, watch(t, dir, keys...), time.Minute, "")
	})
}

func TestFolderWaitsForHalfWrittenFiles(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		source := watch(t, dir)
		write(t, dir+"/slow.jpg", []byte("a"))
		wantPages(t, source, giveUpTime/2, "")
		write(t, dir+"/slow.jpg", []byte("ab."))
		wantPages(t, source, time.Minute, "ab")

		write(t, dir+"/broken.jpg", []byte("c"))
		wantPages(t, source, time.Minute, "!")

		held, err := os.Create(dir + "/held.tif")
		if err != nil {
			t.Fatal(err)
		}
		write(t, held.Name(), []byte("d."))
		if !beingWritten(held.Name()) {
			t.Skip("this filesystem has no leases")
		}
		wantPages(t, source, time.Minute, "")
		_ = held.Close()
		wantPages(t, source, time.Minute, "d")
	})
}

func TestFolderByButton(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := t.TempDir()
		source := watch(t, dir)
		source.SetHandsFree(false)
		write(t, dir+"/withdrawn.jpg", []byte("x."))
		wantPages(t, source, time.Minute, "")
		if err := os.Rename(dir+"/withdrawn.jpg", dir+"/kept.jpg"); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Second)
		if frame, err := source.Capture(t.Context()); err != nil || frame.Name != "kept.jpg" {
			t.Errorf("got %q, %v", frame.Name, err)
		}
		if _, err := source.Capture(t.Context()); !errors.Is(err, ErrNoNewFile) {
			t.Errorf("with nothing new: %v", err)
		}
	})
}

func TestFolderFaultIsReportedAndRecoveredFrom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "inbox")
		write(t, dir, nil)
		source := watch(t, dir)
		if fault := <-source.Health(); !errors.Is(fault, ErrFolder) {
			t.Errorf("with a file in the way: %v", fault)
		}
		_ = os.Remove(dir)
		if fault := <-source.Health(); fault != nil {
			t.Errorf("afterwards: %v", fault)
		}
	})
}
