package profile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/durable"
	"vachak/pipeline/internal/ocr/taught"
	"vachak/pipeline/internal/support/dirlock"
)

const longestName = 60 // letters; at four bytes each, the file's name still fits

// ErrNotFound is for a name that has no profile.
var ErrNotFound = errors.New("there is no such profile")

// Folder holds a file for each named profile. It is safe for concurrent use, by several processes too,
// and each change is on the disk, whole, before it returns.
type Folder struct {
	dir string

	mu     sync.Mutex
	last   *Profile // that Load returned, with what the models have drawn from it
	digest [sha256.Size]byte
}

// NewFolder returns the profiles in a folder, which is made when the first is added.
func NewFolder(dir string) *Folder { return &Folder{dir: dir} }

// CheckName refuses what cannot be the name of a profile.
func CheckName(name string) error {
	const zeroWidthJoiners = "\u200c\u200d"
	odd := func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.M, unicode.N) && !strings.ContainsRune(" .-_"+zeroWidthJoiners, r)
	}
	name = tidy(name)
	if name == "" || len([]rune(name)) > longestName || name[0] == '.' || strings.HasSuffix(name, Extension) || strings.ContainsFunc(name, odd) {
		return fmt.Errorf("%.70q cannot name a profile: use 1 to %d letters, digits, spaces, dots and dashes, with no dot first and no %s last", name, longestName, Extension)
	}
	return nil
}

func tidy(name string) string { return strings.Join(strings.Fields(norm.NFC.String(name)), " ") }

func (f *Folder) path(name string) string { return filepath.Join(f.dir, tidy(name)+Extension) }

func (f *Folder) read(name string) ([]byte, error) {
	if err := CheckName(name); err != nil {
		return nil, err
	}
	file, err := readFile(f.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, f.missing(name)
	}
	return file, err
}

func (f *Folder) missing(name string) error {
	return fmt.Errorf("%q in %s: %w", tidy(name), f.dir, ErrNotFound)
}

// Load returns a profile as it now is on the disk. Calling it before each use costs little.
func (f *Folder) Load(name string) (*Profile, error) {
	file, err := f.read(name)
	if err != nil {
		return nil, err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if digest := sha256.Sum256(file); digest != f.digest {
		p, err := decode(f.path(name), file)
		if err != nil {
			return nil, err
		}
		f.last, f.digest = taught.Following(f.last, p), digest
	}
	return f.last, nil
}

// Add puts examples into a profile, which is made if need be, and returns it. It keeps the newest 12
// of each class and 1,000 in all. A picture that it already has takes the new text, or is dropped if
// that is a blank mark. A file that cannot be read is left as it is.
func (f *Folder) Add(name string, examples ...Example) (p *Profile, err error) {
	if err := CheckName(name); err != nil {
		return nil, err
	}
	err = dirlock.Change(f.dir, func() error {
		before, err := Open(f.path(name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if p, err = taught.With(before, examples...); err != nil || before.Len()+p.Len() == 0 {
			return err
		}
		file, err := taught.Encode(p)
		if err != nil {
			return err
		}
		return durable.WriteFile(f.path(name), file, 0o666)
	})
	return p, err
}

// Import adds the examples of another profile, as Add does.
func (f *Folder) Import(name string, from *Profile) (*Profile, error) {
	return f.Add(name, taught.Examples(from)...)
}

// Export returns the contents of a profile's file, for Open.
func (f *Folder) Export(name string) ([]byte, error) {
	file, err := f.read(name)
	if err == nil {
		_, err = decode(f.path(name), file)
	}
	return file, err
}

// Forget removes a profile for good, even a damaged one.
func (f *Folder) Forget(name string) error {
	if err := CheckName(name); err != nil {
		return err
	}
	if _, err := os.Lstat(f.path(name)); errors.Is(err, fs.ErrNotExist) {
		return f.missing(name)
	}
	return dirlock.Change(f.dir, func() error { return os.Remove(f.path(name)) })
}

// Summary is a profile as it appears in a list.
type Summary struct {
	Name   string `json:"name"`
	Glyphs int    `json:"glyphs"` // examples of digits and letters
	Marks  int    `json:"marks"`
	Bytes  int    `json:"bytes"`
	Error  string `json:"error,omitempty"` // why it cannot be used
}

// List returns every profile, by name.
func (f *Folder) List() ([]Summary, error) {
	entries, err := os.ReadDir(f.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	all := []Summary{}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), Extension); ok && CheckName(name) == nil {
			all = append(all, f.summary(name))
		}
	}
	return all, nil
}

func (f *Folder) summary(name string) Summary {
	var p *Profile
	file, err := f.read(name)
	if err == nil {
		p, err = taught.Decode(file)
	}
	s := Summary{Name: name, Bytes: len(file)}
	if err != nil {
		s.Error = err.Error()
	}
	for _, example := range taught.Examples(p) {
		if example.Mark {
			s.Marks++
		} else {
			s.Glyphs++
		}
	}
	return s
}
