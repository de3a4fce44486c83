package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	pictureSize = 1000
	diskSize    = 80 * pictureSize // so the reserve is eight pictures
)

// smallDisk is a store on a disk that holds only its pictures and some other bytes.
type smallDisk struct {
	*Store
	t      *testing.T
	others int64
}

func newSmallDisk(t *testing.T) *smallDisk {
	d := &smallDisk{Store: writer(t, t.TempDir()), t: t}
	d.measure = func(string) (Room, error) {
		return Room{Free: max(0, diskSize-d.others-pictureSize*int64(len(d.pictures()))), Size: diskSize}, nil
	}
	return d
}

func (d *smallDisk) pictures() (names []string) {
	must(d.t, filepath.WalkDir(d.dir, func(path string, _ fs.DirEntry, err error) error {
		if match := pictureName.FindStringSubmatch(filepath.Base(path)); match != nil {
			owner := strings.TrimSuffix(filepath.Base(filepath.Dir(filepath.Dir(path))), picturesName)
			names = append(names, owner+"/"+strings.TrimLeft(match[1], "0"))
		}
		return err
	}))
	return names
}

// leave fills the disk but for a number of pictures, and lets the store act on that.
func (d *smallDisk) leave(free int64, want string) {
	d.t.Helper()
	d.others = diskSize - pictureSize*(free+int64(len(d.pictures())))
	must(d.t, d.Remember("key", "value"))
	d.holds(want)
}

func (d *smallDisk) holds(want string) {
	d.t.Helper()
	if got := strings.Join(d.pictures(), " "); got != want {
		d.t.Fatalf("the pictures are %q, want %q", got, want)
	}
}

func (d *smallDisk) note() error {
	_, err := d.Save(scanOf("૧"), make([]byte, pictureSize), "")
	return err
}

// sheets adds one for each letter: accepted, settled, withdrawn, or in review for doubt, a twin or an unlisted id.
func (d *smallDisk) sheets(exam int64, letters string) {
	exec(d.t, d.Store, fmt.Sprintf("INSERT OR IGNORE INTO exams VALUES (%d, '%[1]d', '', '', 'en')", exam))
	for i, letter := range letters {
		flag := map[rune]string{'a': "admitted", 's': "settled", 'w': "withdrawn", 'd': "doubtful", 't': "twinned", 'u': "unlisted"}[letter]
		exec(d.t, d.Store, fmt.Sprintf(`INSERT INTO sheets (exam, number, uid, origin, serial, station, clock, source, photo, %s)
			VALUES (%d, %d, %[3]d, '', 0, '', '', '', '', 1)`, flag, exam, i+1))
		must(d.t, d.WriteFile(SheetFile(exam, int64(i+1), "abc"), make([]byte, pictureSize)))
	}
}

func TestPicturesArePrunedInTheStatedOrder(t *testing.T) {
	d := newSmallDisk(t)
	d.sheets(1, "dtuaw") // open, for its queue
	d.sheets(2, "aws")
	d.sheets(3, "wsa") // open, as the last scanned
	must(t, errors.Join(d.note(), d.note()))
	const queue = "1/1 1/2 1/3 "
	d.leave(8, queue+"1/4 1/5 2/1 2/2 2/3 3/1 3/2 3/3 /1 /2")
	d.leave(7, queue+"1/4 1/5 2/1 2/2 2/3 3/1 3/2 3/3 /2")
	d.leave(6, queue+"1/4 1/5 2/2 2/3 3/1 3/2 3/3")
	d.leave(2, queue+"1/4 1/5 3/1 3/2 3/3")
	d.leave(2, queue+"1/5 3/1 3/3")
	d.leave(0, queue+"1/5 3/1")
	d.leave(0, queue+"1/5 3/1")
	if scan, err := d.Scan(1); err != nil || scan.Page.Text != "૧" {
		t.Errorf("the first note is %q (%v)", scan.Page.Text, err)
	}
}

func TestASheetThatReturnsToReviewKeepsItsPictures(t *testing.T) {
	d := newSmallDisk(t)
	d.sheets(1, "aaa")
	d.leave(3, "1/2 1/3")
	exec(t, d.Store, "UPDATE sheets SET twinned = 1 WHERE number = 2")
	d.leave(0, "1/2")
	exec(t, d.Store, "UPDATE sheets SET twinned = 0")
	d.leave(0, "")
}

func TestPruningGoesByTheCounter(t *testing.T) {
	d := newSmallDisk(t)
	must(t, d.note())
	exec(t, d.Store, "UPDATE sqlite_sequence SET seq = 999998") // the next two names sort the wrong way as text
	must(t, errors.Join(d.note(), d.note(), os.WriteFile(d.Path("pictures/000/holiday.jpg"), nil, 0o644)))
	d.leave(6, "/1000000")
	if _, err := os.Stat(d.Path("pictures/000/holiday.jpg")); err != nil {
		t.Error(err)
	}
}

func TestALargePictureGetsItsRoom(t *testing.T) {
	d := newSmallDisk(t)
	must(t, errors.Join(d.note(), d.note()))
	d.leave(8, "/1 /2")
	_, err := d.Save(scanOf("૧"), make([]byte, 7*pictureSize), "")
	must(t, err)
	d.holds("/3")
}

func TestTheLastRoomIsForRecords(t *testing.T) {
	d := newSmallDisk(t)
	d.sheets(1, "d")
	d.leave(1, "1/1")
	if saved, checked := d.note(), d.Check(); !IsFull(saved) || !IsFull(checked) {
		t.Errorf("saving gave %v, and checking %v", saved, checked)
	}
	if _, err := d.After(0); !errors.Is(err, ErrNotFound) {
		t.Errorf("looking for the refused note gave %v", err)
	}
	d.others = 0
	must(t, errors.Join(d.Check(), d.note()))
	d.holds("1/1 /1")
}

func TestAReaderNeverPrunes(t *testing.T) {
	d := newSmallDisk(t)
	must(t, errors.Join(d.note(), d.note()))
	reader := NewReader(d.dir)
	defer reader.Close()
	d.others, reader.measure = diskSize, d.measure
	must(t, reader.Delete(2))
	d.holds("/1")
}

func TestOrphansOfACrashGoButNotThoseOfALostDatabase(t *testing.T) {
	d := newSmallDisk(t)
	d.sheets(1, "d")
	must(t, d.note())
	restart := func(left ...string) {
		for _, name := range left {
			must(t, d.WriteFile(name, nil))
		}
		must(t, errors.Join(d.Close(), d.Check()))
	}
	restart(pictureFile(2), pictureFile(2)+".tmp", "pictures/000/.scan-000002.jpg.tmp", SheetFile(1, 2, "0a"), SheetFile(1, 1+SheetsPerCommit, "0b")+".tmp")
	d.holds("1/1 /1")
	must(t, errors.Join(d.note(), os.Remove(d.DatabasePath())))
	restart()
	d.holds("1/1 /1 /2")
}

func TestVerifyFindsDamage(t *testing.T) {
	s := writer(t, t.TempDir())
	save(t, s, "૧")
	must(t, s.Verify())
	exec(t, s, `PRAGMA writable_schema = 1; DELETE FROM sqlite_schema WHERE name = 'sheets_by_key'`)
	must(t, s.Close())
	if s.Verify() == nil {
		t.Error("pages that belong to nothing passed")
	}
}
