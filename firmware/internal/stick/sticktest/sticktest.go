// Package sticktest is a USB port for tests: a folder, and a table of mounts that the test changes.
package sticktest

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"vachak/firmware/internal/stick"
)

// Socket holds one stick. What is on the stick is kept while it is out.
type Socket struct {
	Port stick.Port
	Path string // of the stick's files

	mu    sync.Mutex
	types []string
}

// New returns an empty socket.
func New(t testing.TB) *Socket {
	folder, err := filepath.EvalSymlinks(t.TempDir())
	s := &Socket{Path: filepath.Join(folder, "sda1")}
	if err == nil {
		err = os.Mkdir(s.Path, 0o755)
	}
	if err != nil {
		t.Fatal(err)
	}
	s.Port = stick.Port{Folder: folder, Table: s.table}
	return s
}

// Mount says which file systems are at the stick's folder, such as "autofs" and "vfat". With none, the stick is out.
func (s *Socket) Mount(types ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.types = types
}

func (s *Socket) table() ([]stick.Mount, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	mounts := []stick.Mount{{Path: "/", Type: "ext4"}, {Path: s.Port.Folder, Type: "ext4"}}
	for _, kind := range s.types {
		mounts = append(mounts, stick.Mount{Path: s.Path, Type: kind})
	}
	return mounts, nil
}

// Files returns the content of each file in the stick's folders, by its name.
func (s *Socket) Files() map[string]string {
	files := map[string]string{}
	paths, _ := filepath.Glob(filepath.Join(s.Path, "*", "*"))
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		files[filepath.Base(path)] = string(content)
	}
	return files
}
