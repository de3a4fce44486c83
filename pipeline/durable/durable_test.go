package durable

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantOnly(t *testing.T, path, content string, perm fs.FileMode) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	info, err := os.Stat(path)
	must(t, err)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(got) != content || info.Mode().Perm() != perm || len(entries) != 1 {
		t.Errorf("got %q with mode %v among %v, want %q with mode %v alone", got, info.Mode(), entries, content, perm)
	}
}

func TestAFileIsReplacedAndKeepsItsPermissions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new/folders/marks.csv")
	must(t, MkdirAll(filepath.Dir(path), 0o750))
	must(t, WriteFile(path, []byte("the first"), 0o600))
	wantOnly(t, path, "the first", 0o600)
	must(t, WriteFile(path, []byte("next"), 0o644))
	wantOnly(t, path, "next", 0o600)
}

func TestWhatAPowerCutLeftGoesWithTheNextWrite(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, ".a.tmp"), []byte("half of a longer file"), 0o600))
	must(t, WriteFile(filepath.Join(dir, "a"), []byte("whole"), 0o600))
	wantOnly(t, filepath.Join(dir, "a"), "whole", 0o600)
}

func TestAFailureNamesTheFileAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(dir, "folder/in the way"), 0o750))
	for name, cause := range map[string]error{"missing/a": fs.ErrNotExist, "folder": fs.ErrExist} {
		path := filepath.Join(dir, name)
		if err := WriteFile(path, nil, 0o600); !errors.Is(err, cause) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("%s: %v", name, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left %v", entries)
	}
}

func TestWritersOfOneFileNeverMix(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	content := func(writer byte) []byte { return bytes.Repeat([]byte{writer}, 1000*int(writer)) }
	var writers sync.WaitGroup
	for writer := byte(1); writer <= 6; writer++ {
		writers.Go(func() {
			for range 5 {
				err := WriteFile(path, content(writer), 0o600)
				if got, _ := os.ReadFile(path); err != nil || len(got) == 0 || !bytes.Equal(got, content(got[0])) {
					t.Errorf("read %d bytes of no one writer; %v", len(got), err)
				}
			}
		})
	}
	writers.Wait()
}
