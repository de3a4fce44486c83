package store

import (
	"bytes"
	"errors"
	"os"
	"testing"
	"time"
)

const day = 24 * time.Hour

func TestDeleteLeavesNoTraceAndNoNumberIsReused(t *testing.T) {
	s := writer(t, t.TempDir())
	save(t, s, "kept")
	save(t, s, "a private matter")
	beside := NewReader(s.dir)
	defer beside.Close()
	must(t, beside.Delete(2))
	database, err := os.ReadFile(s.Path(databaseName))
	must(t, err)
	if _, err := os.Stat(s.PicturePath(2)); err == nil || bytes.Contains(database, []byte("private")) || !bytes.Contains(database, []byte("kept")) {
		t.Error("the wrong picture or text is left on the disk")
	}
	if err := s.Delete(2); !errors.Is(err, ErrNotFound) || save(t, s, "next") != 3 {
		t.Errorf("deleting it again: %v", err)
	}
}

func TestScansExpireByCountedTimeWhateverTheClockDoes(t *testing.T) {
	s, now := writer(t, t.TempDir()), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	save(t, s, "old")
	for _, step := range []struct {
		what          string
		jump, running time.Duration
		saves         bool
		deleted       int
	}{
		{what: "the first start"},
		{what: "a start with the clock years ahead", jump: 9000 * day, saves: true},
		{what: "a start with the clock years behind", jump: -20000 * day},
		{what: "the clock set while running", jump: 11000 * day, running: time.Minute},
		{what: "a day with the clock stopped", running: day},
		{what: "a night switched off", jump: day, deleted: 1},
		{what: "a day more", jump: day, running: day, deleted: 1},
	} {
		if step.saves {
			save(t, s, "new")
		}
		now = now.Add(step.jump)
		must(t, s.Close())
		if deleted, err := s.Expire(3*day, Elapsed{now, step.running}); err != nil || deleted != step.deleted {
			t.Fatalf("after %s: %d deleted, %v", step.what, deleted, err)
		}
	}
}

func TestDamagedAgesDeleteNothing(t *testing.T) {
	s := writer(t, t.TempDir())
	save(t, s, "૧")
	for _, damaged := range []string{"{", `{"version":2,"batches":[{"last":1,"age_ns":9000000000000000}]}`} {
		must(t, s.Remember(memoryAges, damaged))
		if deleted, err := s.Expire(day, Elapsed{Running: 2 * day}); err != nil || deleted != 0 {
			t.Errorf("%s: %d deleted, %v", damaged, deleted, err)
		}
	}
}
