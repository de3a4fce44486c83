package store

import (
	"cmp"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

const (
	picturesName      = "pictures"
	picturesPerFolder = 1000 // so that listing a folder stays quick
)

// PicturePath is where a scan's picture is kept, until it is pruned.
func (s *Store) PicturePath(number int64) string { return s.Path(pictureFile(number)) }

func pictureFile(number int64) string {
	return filepath.Join(picturesName, thousandOf(number), fileName(number, ".jpg"))
}

func fileName(number int64, extension string) string {
	return fmt.Sprintf("scan-%06d%s", number, extension)
}

// ExamFolder holds an exam's files, within the data folder.
func ExamFolder(exam int64) string { return filepath.Join("exams", fmt.Sprint(exam)) }

// SheetFile names the file of a sheet's pictures, within the data folder. The tag is in hexadecimal.
func SheetFile(exam, number int64, tag string) string {
	return filepath.Join(ExamFolder(exam), thousandOf(number), fmt.Sprintf("sheet-%06d-%s.zip", number, tag))
}

func thousandOf(number int64) string { return fmt.Sprintf("%03d", number/picturesPerFolder) }

var (
	thousandName = regexp.MustCompile(`^(\d+)$`)
	// It also matches the temporary file that a power cut may leave.
	pictureName = regexp.MustCompile(`^\.?(?:scan|sheet)-(\d+)(?:\.jpg|-[0-9a-f]+\.zip)(?:\.tmp)?$`)
)

// numbered is a file or folder with a number in its name.
type numbered struct {
	number int64
	path   string
}

// picturesIn yields the pictures of notes or of one exam, lowest first, from a number on.
// Files that the store did not name are passed over.
func (s *Store) picturesIn(folder string, from int64) iter.Seq[numbered] {
	return func(yield func(numbered) bool) {
		for _, thousand := range listNumbered(s.Path(folder), thousandName, from/picturesPerFolder) {
			for _, picture := range listNumbered(thousand.path, pictureName, from) {
				if !yield(picture) {
					return
				}
			}
		}
	}
}

func listNumbered(dir string, name *regexp.Regexp, from int64) (found []numbered) {
	entries, _ := os.ReadDir(dir) // what cannot be listed cannot be removed either
	for _, entry := range entries {
		if match := name.FindStringSubmatch(entry.Name()); match != nil {
			if number, err := strconv.ParseInt(match[1], 10, 64); err == nil && number >= from {
				found = append(found, numbered{number, filepath.Join(dir, entry.Name())})
			}
		}
	}
	slices.SortFunc(found, func(a, b numbered) int { return cmp.Compare(a.number, b.number) })
	return found
}
