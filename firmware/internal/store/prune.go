package store

// Pruning only removes files, and a missing file is its only record. So it works on a disk too full
// for any commit, and a power cut at any point leaves nothing to repair.

import (
	"iter"
	"log/slog"
	"os"
	"slices"
)

// SheetsPerCommit is the most whose pictures one commit may write.
const SheetsPerCommit = 100

// An exam is open while it has a sheet in review, or has the newest sheet of all. A correction or
// the next scan may then send an accepted sheet back to review, and Next may restore a withdrawn one.
const (
	openExams = `SELECT id FROM exams WHERE EXISTS (SELECT 1 FROM sheets WHERE exam = id AND status = 'review')
		OR id = (SELECT exam FROM sheets ORDER BY rowid DESC LIMIT 1)`

	doneInClosedExams = "status <> 'review' AND exam NOT IN (" + openExams + ")"
	doneInOpenExams   = "status IN ('accepted', 'settled') AND exam IN (" + openExams + ")"
)

// prune removes the oldest pictures until the reserve is free again, and extra bytes besides.
// Open exams give up theirs only to keep half of the reserve free.
func (s *Store) prune(tx Tx, extra int) error {
	if !s.writer {
		return nil
	}
	room := s.room()
	wanted, needed := room.Reserve()+int64(extra), room.Reserve()/2+int64(extra)
	if room.Free >= wanted {
		return nil
	}
	s.removeUntil(wanted, "notes", s.picturesIn(picturesName, 0))
	if err := s.pruneSheets(tx, wanted, "closed exams", doneInClosedExams); err != nil {
		return err
	}
	return s.pruneSheets(tx, needed, "open exams", doneInOpenExams)
}

func (s *Store) pruneSheets(tx Tx, free int64, kind, condition string) error {
	exams, err := numbers(tx, "SELECT id FROM exams ORDER BY id")
	if err != nil {
		return err
	}
	for _, exam := range exams {
		if s.room().Free >= free {
			break
		}
		done, err := numbers(tx, "SELECT number FROM sheets INDEXED BY sheets_by_status WHERE exam = ? AND "+condition, exam)
		if err != nil {
			return err
		}
		slices.Sort(done)
		if len(done) > 0 {
			s.removeUntil(free, kind, among(s.picturesIn(ExamFolder(exam), done[0]), done))
		}
	}
	return nil
}

func among(pictures iter.Seq[numbered], sorted []int64) iter.Seq[numbered] {
	return func(yield func(numbered) bool) {
		for picture := range pictures {
			if _, found := slices.BinarySearch(sorted, picture.number); found && !yield(picture) {
				return
			}
		}
	}
}

// removeUntil counts the bytes itself, since some file systems report freed space only later.
func (s *Store) removeUntil(free int64, kind string, pictures iter.Seq[numbered]) {
	wanted, removed := free-s.room().Free, 0
	for picture := range pictures {
		if wanted <= 0 {
			break
		}
		// One that cannot be removed shows up as a failure to save.
		if file, err := os.Lstat(picture.path); err == nil && os.Remove(picture.path) == nil {
			wanted, removed = wanted-file.Size(), removed+1
		}
	}
	if removed > 0 {
		slog.Info("the disk is nearly full, so old pictures were pruned", "of", kind, "count", removed)
	}
}

// removeOrphans removes the pictures of a commit that never ended, which are numbered past the last record.
func (s *Store) removeOrphans(tx Tx) error {
	sweep := func(folder string, most int, lastNumber string, args ...any) error {
		var last int64
		if err := tx.QueryRow(lastNumber, args...).Scan(&last); err != nil {
			return err
		}
		orphans := slices.Collect(s.picturesIn(folder, last+1))
		// More than one commit can write means a lost or older database, and they may be all that is left.
		if len(orphans) > 0 && orphans[len(orphans)-1].number <= last+int64(most) {
			for _, orphan := range orphans {
				_ = os.Remove(orphan.path) // a read-only disk must still open
			}
		}
		return nil
	}
	if err := sweep(picturesName, 1, "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'scans'"); err != nil {
		return err
	}
	exams, err := numbers(tx, "SELECT id FROM exams")
	for i := 0; i < len(exams) && err == nil; i++ {
		err = sweep(ExamFolder(exams[i]), SheetsPerCommit, "SELECT coalesce(max(number), 0) FROM sheets WHERE exam = ?", exams[i])
	}
	return err
}

func numbers(tx Tx, query string, args ...any) (all []int64, err error) {
	rows, err := tx.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var number int64
		if err := rows.Scan(&number); err != nil {
			return nil, err
		}
		all = append(all, number)
	}
	return all, rows.Err()
}
