package marks

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"vachak/pipeline/durable"
)

// SaveOptions say what else Save may do.
type SaveOptions struct {
	Replace bool              // files that exist
	Beside  map[string][]byte // more files, each named as the form file is but with this ending, such as ".pdf"
}

// Save writes the form file and, beside it, the blank as NAME-blank.png. It returns the paths
// written. Unless told to replace them, it writes nothing if any exists, and the error is fs.ErrExist.
func (f *Form) Save(path string, blank image.Image, opts SaveOptions) (paths []string, err error) {
	const blankEnding = "-blank.png"
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	saved := *f
	saved.Blank = filepath.Base(stem + blankEnding)
	if err := saved.validateOn(blank.Bounds().Size()); err != nil {
		return nil, err
	}
	var picture bytes.Buffer
	if err := png.Encode(&picture, blank); err != nil {
		return nil, err
	}
	files := map[string][]byte{stem + blankEnding: picture.Bytes()}
	for ending, data := range opts.Beside {
		files[stem+ending] = data
	}
	if files[path] != nil {
		return nil, fmt.Errorf("%s: name the form file with .toml at its end", path)
	}
	// The form file goes last, so that it never names a blank that is not there.
	paths = append(slices.Sorted(maps.Keys(files)), path)
	if files[path], err = saved.Encode(); err != nil {
		return nil, err
	}
	for _, name := range paths {
		if _, err := os.Lstat(name); err == nil && !opts.Replace {
			return nil, fmt.Errorf("%s: %w", name, fs.ErrExist)
		}
	}
	err = os.MkdirAll(filepath.Dir(path), 0o755)
	for i := 0; i < len(paths) && err == nil; i++ {
		err = durable.WriteFile(paths[i], files[paths[i]], 0o644)
	}
	return paths, err
}
