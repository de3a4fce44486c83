package store

// A Pi has no clock that runs while it is off, so the date of a scan says nothing of its age. The store
// counts time itself: all that the station has run, and at most a day for each time that it was off.

import (
	"encoding/json"
	"slices"
	"time"
)

const (
	memoryAges      = "ages"
	agesVersion     = 1
	longestDowntime = 24 * time.Hour // that one time switched off may count for, in case the clock jumped
)

type ages struct {
	Version int       `json:"version"`
	Clock   time.Time `json:"clock"` // when they were last counted
	Cohorts []cohort  `json:"batches"`
}

// cohort holds the scans up to a number, and after those of the cohort before.
type cohort struct {
	Last int64         `json:"last"`
	Age  time.Duration `json:"age_ns"` // at least
}

// Elapsed is the time since Expire was last called.
type Elapsed struct {
	Clock   time.Time     // now, right or wrong
	Running time.Duration // by the monotonic clock; 0 for the first call after a start
}

// Expire ages the scans, deletes those that are older than keep, and returns how many those were.
// A scan starts to age at the first call that finds it.
func (s *Store) Expire(keep time.Duration, passed Elapsed) (deleted int, err error) {
	err = s.Write(func(tx Tx) error {
		kept, err := recall(tx, memoryAges)
		var newest int64
		if err == nil {
			err = tx.QueryRow("SELECT coalesce(max(number), 0) FROM scans").Scan(&newest)
		}
		if err != nil {
			return err
		}
		var known ages
		if json.Unmarshal([]byte(kept), &known) != nil || known.Version != agesVersion {
			known = ages{Version: agesVersion} // counting afresh deletes nothing early
		}
		known.advance(passed, newest)
		if deleted, err = s.deleteScans(tx, 1, known.dropOlder(keep)); err != nil {
			return err
		}
		encoded, err := json.Marshal(known)
		if err != nil {
			return err
		}
		return remember(tx, memoryAges, string(encoded))
	})
	return deleted, err
}

func (a *ages) advance(passed Elapsed, newest int64) {
	elapsed := passed.Running
	if elapsed == 0 {
		elapsed = min(max(passed.Clock.Sub(a.Clock), 0), longestDowntime)
	}
	for i := range a.Cohorts {
		a.Cohorts[i].Age += elapsed
	}
	if count := len(a.Cohorts); newest > 0 && (count == 0 || newest > a.Cohorts[count-1].Last) {
		a.Cohorts = append(a.Cohorts, cohort{Last: newest})
	}
	a.Clock = passed.Clock
}

// dropOlder returns the number of the last scan that is too old, or 0.
func (a *ages) dropOlder(keep time.Duration) (last int64) {
	a.Cohorts = slices.DeleteFunc(a.Cohorts, func(b cohort) bool {
		if b.Age > keep {
			last = b.Last
		}
		return b.Age > keep
	})
	return last
}
