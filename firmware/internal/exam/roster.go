package exam

import (
	"database/sql"
	"fmt"
	"strings"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/store"
)

// SetRoster replaces the exam's roster, as read by roster.Parse, and checks every sheet's id against
// it. An empty one removes it.
func (e *Exam) SetRoster(candidates []roster.Candidate) error {
	return e.data.Write(func(tx store.Tx) error {
		if _, err := tx.Exec("DELETE FROM roster WHERE exam = ?", e.ID); err != nil {
			return err
		}
		return e.enrol(tx, candidates)
	})
}

// enrol adds the candidates who are not yet on the roster.
func (e *Exam) enrol(tx store.Tx, candidates []roster.Candidate) error {
	var last int
	if err := tx.QueryRow("SELECT coalesce(max(position), 0) FROM roster WHERE exam = ?", e.ID).Scan(&last); err != nil {
		return err
	}
	for i, candidate := range candidates {
		_, err := tx.Exec("INSERT OR IGNORE INTO roster (exam, key, position, candidate, name) VALUES (?, ?, ?, ?, ?)",
			e.ID, roster.Key(candidate.ID), last+1+i, candidate.ID, candidate.Name)
		if err != nil {
			return err
		}
	}
	_, err := tx.Exec("UPDATE sheets SET unlisted = NOT unlisted WHERE exam = ? AND unlisted <> "+isUnlisted, e.ID)
	return err
}

const isMissing = "NOT EXISTS (SELECT 1 FROM sheets s WHERE s.exam = roster.exam AND s.key = roster.key AND s.withdrawn = 0)"

// Missing returns a page of the candidates who have no sheet, in the roster's order. The limit is as in Query.
func (e *Exam) Missing(offset, limit int) (missing []roster.Candidate, err error) {
	err = e.data.Read(func(tx store.Tx) error {
		missing, err = e.candidates(tx, isMissing, offset, pageSize(limit))
		return err
	})
	return missing, err
}

func (e *Exam) candidates(tx store.Tx, condition string, offset, limit int) ([]roster.Candidate, error) {
	return collect(tx, func(rows *sql.Rows) (c roster.Candidate, err error) {
		err = rows.Scan(&c.ID, &c.Name)
		return c, err
	}, "SELECT candidate, name FROM roster WHERE exam = ? AND "+condition+" ORDER BY position LIMIT ? OFFSET ?", e.ID, limit, offset)
}

func (e *Exam) wholeRoster() (all []roster.Candidate, err error) {
	err = e.data.Read(func(tx store.Tx) error {
		all, err = e.candidates(tx, "TRUE", 0, noLimit)
		return err
	})
	return all, err
}

// renamed tells of each id that two rosters give to different people.
func renamed(ours, theirs []roster.Candidate) (warnings []string) {
	names := map[string]string{}
	for _, candidate := range ours {
		names[roster.Key(candidate.ID)] = candidate.Name
	}
	for _, c := range theirs {
		if name := names[roster.Key(c.ID)]; name != "" && c.Name != "" && !strings.EqualFold(name, c.Name) {
			warnings = append(warnings, fmt.Sprintf("its roster gives the id %s to %q; the one here gives it to %q, and was kept", c.ID, c.Name, name))
		}
	}
	return warnings
}
