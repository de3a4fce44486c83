package stick

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	partName  = "unfinished.tmp" // what a pull leaves behind is replaced by the next copy
	syncEvery = 4 << 20          // bytes, so that a slow stick is seen to make progress
)

// Folder is a station's own folder on a stick. No file in it is ever replaced.
type Folder struct {
	ctx      context.Context
	root     *os.Root
	dir      *os.File
	versions map[string]int // the highest of each name
	progress chan<- struct{}
}

// File is one of a set that share a name.
type File struct {
	Ending  string                 // such as ".csv"
	Content func() ([]byte, error) // nil content leaves the file out

	// Derived is set for a file that is costly to make and says no more than the others.
	// One that is on the stick is taken as it is.
	Derived bool
}

// openBest passes over a file system that cannot be written to, such as the maker's own on some sticks.
func (p Port) openBest(ctx context.Context, sticks []string, name string) (*Folder, error) {
	room := map[string]uint64{}
	for _, path := range sticks {
		var info unix.Statfs_t
		if unix.Statfs(path, &info) == nil {
			room[path] = info.Bavail * uint64(info.Bsize)
		}
	}
	var first error
	for _, path := range slices.SortedStableFunc(slices.Values(sticks), func(a, b string) int { return cmp.Compare(room[b], room[a]) }) {
		folder, err := p.open(path, name)
		if err == nil {
			folder.ctx = ctx
			return folder, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, blame(first)
}

func (p Port) open(path, name string) (*Folder, error) {
	// A lookup through the folder mounts it, and an open file keeps it mounted.
	top, err := os.OpenRoot(path + "/.")
	if err != nil {
		return nil, err
	}
	defer top.Close()
	if !p.isMounted(path) {
		return nil, fmt.Errorf("%s could not be mounted", path)
	}
	if err := top.Mkdir(name, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	root, err := top.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	dir, err := root.Open(".")
	if err != nil {
		return nil, errors.Join(err, root.Close())
	}
	names, err := dir.Readdirnames(0)
	if err != nil {
		return nil, errors.Join(err, dir.Close(), root.Close())
	}
	return &Folder{root: root, dir: dir, versions: highestVersions(names)}, nil
}

func (f *Folder) close() error {
	return blame(errors.Join(os.NewSyscallError("syncfs", unix.Syncfs(int(f.dir.Fd()))), f.dir.Close(), f.root.Close()))
}

// Put makes sure that the stick has these files, named by a plain key and a title that may be any text.
// If the last set of that name differs, because it is older or has been edited, the new one gets the
// next number: "key title (2).csv".
func (f *Folder) Put(key, title string, files ...File) error {
	err := f.put(fileStem(key, title), files)
	if title != "" && (errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.EILSEQ)) {
		return f.put(key, files) // the stick is mounted with a character set that lacks the title's script
	}
	return err
}

func (f *Folder) put(stem string, files []File) error {
	f.advance()
	version := max(1, f.versions[strings.ToLower(stem)])
	contents, differs := make([][]byte, len(files)), false
	for i, file := range files {
		if file.Derived {
			continue
		}
		var err error
		if contents[i], err = file.Content(); err != nil {
			return err
		}
		differs = differs || f.holdsOther(versioned(stem, version)+file.Ending, contents[i])
	}
	if differs {
		version++
	}
	f.versions[strings.ToLower(stem)] = version
	for i, file := range files {
		name := versioned(stem, version) + file.Ending
		_, err := f.root.Lstat(name)
		if err == nil {
			continue
		} else if !errors.Is(err, fs.ErrNotExist) {
			return blame(err)
		}
		if file.Derived {
			if contents[i], err = file.Content(); err != nil {
				return err
			}
		}
		if err := f.write(name, contents[i]); err != nil {
			return err
		}
	}
	return f.ctx.Err()
}

// holdsOther counts what cannot be read as different.
func (f *Folder) holdsOther(name string, content []byte) bool {
	info, err := f.root.Lstat(name)
	if err != nil {
		return false
	}
	if !info.Mode().IsRegular() || info.Size() != int64(len(content)) {
		return true
	}
	there, err := f.root.ReadFile(name)
	return err != nil || !bytes.Equal(there, content)
}

// write gives a file its name only when it is whole.
func (f *Folder) write(name string, content []byte) error {
	if content == nil || f.ctx.Err() != nil {
		return f.ctx.Err()
	}
	_ = f.root.Remove(partName) // if it stays, the next line says so
	file, err := f.root.OpenFile(partName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return blame(err)
	}
	for part := range slices.Chunk(content, syncEvery) {
		if _, err = file.Write(part); err == nil {
			err = file.Sync()
		}
		if f.advance(); err != nil {
			break
		}
	}
	if err = cmp.Or(err, file.Close(), f.ctx.Err()); err == nil {
		err = f.root.Rename(partName, name)
	}
	if err != nil {
		_ = f.root.Remove(partName)
		return blame(err)
	}
	return blame(f.dir.Sync())
}

func (f *Folder) advance() {
	select {
	case f.progress <- struct{}{}:
	default:
	}
}
