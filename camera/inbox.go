package camera

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// Files that browsers, copying tools and file managers leave beside the pictures.
var (
	ignoredEndings  = []string{".tmp", ".part", ".partial", ".filepart", ".crdownload", "~", "thumbs.db", "desktop.ini"}
	ignoredOpenings = []string{".", "~"}
)

// inbox follows the files of a watched folder. It polls, since network shares send no change events.
type inbox struct {
	dir   string
	files map[string]*inboxFile
}

// inboxFile is one version of a file: a change of size or time makes a new one.
type inboxFile struct {
	path     string
	size     int64
	modified time.Time

	since    time.Time // when this version was first seen
	nextPage int
	failed   bool
	done     bool
}

// unread lists the files not yet done, oldest first.
func (b *inbox) unread() ([]*inboxFile, error) {
	if err := os.MkdirAll(b.dir, 0o755); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(b.dir)
	if err != nil {
		return nil, err
	}
	files := make(map[string]*inboxFile, len(entries))
	var unread []*inboxFile
	for _, entry := range entries {
		path := filepath.Join(b.dir, entry.Name())
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() || ignored(entry.Name()) {
			continue
		}
		file := b.files[path]
		if file == nil || !file.matches(info) {
			file = &inboxFile{path: path, size: info.Size(), modified: info.ModTime(), since: time.Now()}
		}
		if files[path] = file; !file.done {
			unread = append(unread, file)
		}
	}
	b.files = files
	slices.SortFunc(unread, func(a, b *inboxFile) int {
		return cmp.Or(a.modified.Compare(b.modified), strings.Compare(a.path, b.path))
	})
	return unread, nil
}

func ignored(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(ignoredOpenings, func(opening string) bool { return strings.HasPrefix(name, opening) }) ||
		slices.ContainsFunc(ignoredEndings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

func (file *inboxFile) key() string {
	return fmt.Sprintf("%s/%d/%d", filepath.Base(file.path), file.size, file.modified.UnixNano())
}

func (file *inboxFile) matches(info os.FileInfo) bool {
	return info.Size() == file.size && info.ModTime().Equal(file.modified)
}

func (file *inboxFile) changed() bool {
	info, err := os.Stat(file.path)
	return err != nil || !file.matches(info)
}

// beingWritten reports whether a program has the file open for writing, which makes Linux refuse a
// read lease. It cannot tell for another user's file; those rely on the settling time.
func beingWritten(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var filesystem unix.Statfs_t
	if unix.Fstatfs(int(file.Fd()), &filesystem) != nil || slices.Contains(networkFilesystems, uint32(filesystem.Type)) {
		return false
	}
	_, err = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	return errors.Is(err, unix.EAGAIN)
}

// These may refuse a lease on a file that nobody is writing.
var networkFilesystems = []uint32{unix.NFS_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC}
