package store

import (
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"vachak/pipeline"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writer(t *testing.T, dir string) *Store {
	s := NewWriter(dir)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func exec(t *testing.T, s *Store, statement string) {
	t.Helper()
	must(t, s.use(func(db *sql.DB) error {
		_, err := db.Exec(statement)
		return err
	}))
}

func scanOf(text string) Scan {
	word := pipeline.Word{Text: text, Confidence: 0.5, Box: pipeline.Box{1, 2, 3, 4}}
	return Scan{
		Clock: time.Unix(1e9, 0).UTC(), Source: "camera", Lang: "gu", Mode: "text",
		Page: pipeline.Page{Text: text, Confidence: 0.5, Lines: []pipeline.Line{{Text: text, Words: []pipeline.Word{word}}}},
	}
}

func save(t *testing.T, s *Store, text string) int64 {
	t.Helper()
	number, err := s.Save(scanOf(text), []byte("picture of "+text), "")
	must(t, err)
	return number
}

func TestScanSurvivesARestart(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "શાળા #1?", "50% data")
	first, want := writer(t, dir), scanOf("૪૫'; --")
	var err error
	want.Number, err = first.Save(want, []byte("jpeg"), "a.jpg/1")
	must(t, errors.Join(err, first.Close()))

	second := writer(t, dir)
	got, err := second.After(0)
	must(t, err)
	if picture, _ := os.ReadFile(second.PicturePath(1)); !reflect.DeepEqual(got, want) || string(picture) != "jpeg" {
		t.Errorf("got %+v with picture %q, want %+v", got, picture, want)
	}
	if !second.Seen("a.jpg/1") || second.Seen("b.jpg/1") {
		t.Error("the wrong files count as seen")
	}
	if _, err := second.Before(1); !errors.Is(err, ErrNotFound) {
		t.Errorf("before the first: %v", err)
	}
	exec(t, second, "DELETE FROM scans")
	if number := save(t, second, "૧"); number != 2 {
		t.Errorf("the next number is %d", number)
	}
}

func TestCommitsAreSynced(t *testing.T) {
	const extra = 3
	var level int
	must(t, writer(t, t.TempDir()).use(func(db *sql.DB) error { return db.QueryRow("PRAGMA synchronous").Scan(&level) }))
	if level != extra {
		t.Errorf("synchronous is %d", level)
	}
}

func TestSecondWriterIsRefused(t *testing.T) {
	dir := t.TempDir()
	first, second := writer(t, dir), writer(t, dir)
	must(t, first.Check())
	if err := second.Check(); !errors.Is(err, ErrInUse) {
		t.Errorf("beside a running station: %v", err)
	}
	must(t, first.Close())
	must(t, second.Check())
}

func TestNewerFormatIsRefused(t *testing.T) {
	s := writer(t, t.TempDir())
	exec(t, s, "PRAGMA user_version = 99")
	must(t, s.Close())
	if err := s.Check(); !errors.Is(err, ErrNewer) {
		t.Errorf("got %v", err)
	}
}

func TestMigrationKeepsScansAndIsAllOrNothing(t *testing.T) {
	s := writer(t, t.TempDir())
	save(t, s, "૧")
	upgrade := func(step string) error {
		return migrate(s.db, append(slices.Clone(migrations), step), true)
	}
	if upgrade("DELETE FROM scans; nonsense") == nil {
		t.Error("a broken migration passed")
	}
	must(t, upgrade("ALTER TABLE scans ADD COLUMN note TEXT"))
	var count int
	must(t, s.db.QueryRow("SELECT count(*) FROM scans WHERE note IS NULL").Scan(&count))
	if count != 1 {
		t.Errorf("%d scans are left", count)
	}
}

func TestFailedPictureSavesNothing(t *testing.T) {
	s := writer(t, t.TempDir())
	obstacle := filepath.Join(s.dir, picturesName)
	must(t, os.WriteFile(obstacle, nil, 0o644))
	if number, err := s.Save(scanOf("૧"), nil, "a.jpg"); err == nil || number != 0 || s.Seen("a.jpg") {
		t.Errorf("got number %d, error %v", number, err)
	}
	must(t, os.Remove(obstacle))
	if number := save(t, s, "૨"); number != 1 {
		t.Errorf("afterwards, the number is %d", number)
	}
}

func TestFullDiskIsToldApart(t *testing.T) {
	s := writer(t, t.TempDir())
	exec(t, s, "PRAGMA max_page_count = 1")
	if _, err := s.Save(scanOf(strings.Repeat("૧", 9999)), nil, ""); !IsFull(err) {
		t.Errorf("got %v", err)
	}
}

func TestRemovedFolderIsNotWrittenTo(t *testing.T) {
	s := writer(t, filepath.Join(t.TempDir(), "data"))
	save(t, s, "૧")
	must(t, os.RemoveAll(s.dir))
	save(t, s, "૨")
	reader := NewReader(s.dir)
	defer reader.Close()
	if scan, err := reader.After(0); err != nil || scan.Page.Text != "૨" {
		t.Errorf("on disk: %q, %v", scan.Page.Text, err)
	}
}
