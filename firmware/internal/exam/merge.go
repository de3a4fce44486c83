package exam

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"

	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

// Merged is what one exam of one station brought.
type Merged struct {
	Into     *Exam
	Added    int      // sheets
	Updated  int      // sheets already here that had new changes
	Warnings []string // what could not be brought
}

// Merge brings an exam of another data folder into the one of the same name here, making it if need
// be. Sheets and changes are known by random ids, so it can be repeated or interrupted, and the
// stations can come in any order or by way of each other. Station names the folder, for people.
func (s *Store) Merge(ctx context.Context, from *Exam, station string) (Merged, error) {
	into, err := s.counterpart(from)
	if err != nil {
		return Merged{}, err
	}
	m := merger{Merged: Merged{Into: into}, from: from, station: station}
	if err := m.mergeRoster(); err != nil {
		return m.Merged, err
	}
	pending, err := m.pending()
	if err != nil {
		return m.Merged, err
	}
	for some := range slices.Chunk(pending, store.SheetsPerCommit) {
		if err := ctx.Err(); err != nil {
			return m.Merged, err
		}
		if err := m.bring(some); err != nil {
			return m.Merged, err
		}
	}
	if m.pruned > 0 {
		m.Warnings = append(m.Warnings, fmt.Sprintf("sheets that came with their marks alone, since their pictures are no longer kept there: %d", m.pruned))
	}
	return m.Merged, nil
}

func (s *Store) counterpart(from *Exam) (*Exam, error) {
	into, err := s.Named(from.Name)
	if errors.Is(err, ErrNotFound) {
		return s.Start(from.Name, from.FormPath(), from.Numerals)
	}
	if err == nil && !reflect.DeepEqual(rulesOf(into.Form), rulesOf(from.Form)) {
		return nil, Refusal("its form has other fields or rules than the exam of that name here")
	}
	return into, err
}

// rulesOf leaves out where the fields are, since each station may have photographed its own blank.
func rulesOf(form *marks.Form) *marks.Form {
	if form == nil {
		return nil
	}
	rules := &marks.Form{Best: form.Best}
	if form.Rounding == "up" {
		rules.Rounding = form.Rounding
	}
	for _, f := range form.Fields {
		rules.Fields = append(rules.Fields, marks.Field{Name: f.Name, Role: f.Role, Question: f.QuestionName(), Max: f.Max})
	}
	return rules
}

type merger struct {
	Merged
	from    *Exam
	station string
	pruned  int // sheets whose pictures are no longer kept there
}

// mergeRoster adds a station's candidates once, so that a roster corrected here stays corrected.
func (m *merger) mergeRoster() error {
	theirs, err := m.from.wholeRoster()
	if err != nil || len(theirs) == 0 {
		return err
	}
	key, version := fmt.Sprintf("roster/%d/%s", m.Into.ID, m.from.origin), digest(fmt.Appendf(nil, "%q", theirs))
	if merged, err := m.Into.data.Recall(key); err != nil || merged == version {
		return err
	}
	ours, err := m.Into.wholeRoster()
	if err == nil {
		m.Warnings = append(m.Warnings, renamed(ours, theirs)...)
		err = m.Into.data.Write(func(tx store.Tx) error { return m.Into.enrol(tx, theirs) })
	}
	if err != nil {
		return err
	}
	return m.Into.data.Remember(key, version)
}

// transfer is a sheet with something to bring: its number there, and here or else 0.
type transfer struct{ there, here int64 }

func (m *merger) pending() (transfers []transfer, err error) {
	ours, err := m.Into.uids()
	if err != nil {
		return nil, err
	}
	theirs, err := m.from.uids()
	if err != nil {
		return nil, err
	}
	here := make(map[string]int64, len(ours))
	for _, known := range ours {
		here[known.uid] = known.sheet
	}
	var sheet transfer
	for _, item := range theirs {
		if item.sheet != sheet.there {
			sheet = transfer{item.sheet, here[item.uid]}
		}
		if here[item.uid] == 0 && (len(transfers) == 0 || transfers[len(transfers)-1] != sheet) {
			transfers = append(transfers, sheet)
		}
	}
	return transfers, nil
}

type sheetUID struct {
	sheet int64
	uid   string
}

// uids lists the random id of each sheet, followed by those of its changes.
func (e *Exam) uids() (all []sheetUID, err error) {
	err = e.data.Read(func(tx store.Tx) error {
		all, err = collect(tx, func(rows *sql.Rows) (item sheetUID, err error) {
			err = rows.Scan(&item.sheet, new(int), &item.uid)
			return item, err
		}, "SELECT number, 0, uid FROM sheets WHERE exam = ?1 UNION ALL SELECT sheet, position, uid FROM changes WHERE exam = ?1 ORDER BY 1, 2", e.ID)
		return err
	})
	return all, err
}

func (m *merger) bring(transfers []transfer) error {
	sheets := make([]incoming, len(transfers))
	added := 0
	for i, transfer := range transfers {
		var err error
		if sheets[i], err = m.fetch(transfer); err != nil {
			return err
		}
		if transfer.here == 0 {
			added++
		}
	}
	err := m.Into.data.Write(func(tx store.Tx) error {
		for i, transfer := range transfers {
			if err := m.Into.receive(tx, transfer.here, sheets[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		m.Added, m.Updated = m.Added+added, m.Updated+len(transfers)-added
	}
	return err
}

func (m *merger) fetch(transfer transfer) (a incoming, err error) {
	err = m.from.data.Read(func(tx store.Tx) error {
		s, err := m.from.load(tx, transfer.there)
		if err != nil {
			return err
		}
		a.first, a.history = s.reading, s.history
		return tx.QueryRow("SELECT uid, origin, serial, coalesce(nullif(station, ''), ?), clock, source, photo FROM sheets WHERE exam = ? AND number = ?",
			m.station, m.from.ID, transfer.there).Scan(&a.uid, &a.origin, &a.serial, &a.station, &a.clock, &a.source, &a.photo)
	})
	if err != nil || transfer.here != 0 || a.photo == "" && len(a.first.Pictured) == 0 {
		return a, err
	}
	var unread error
	a.pictures, unread = os.ReadFile(m.from.data.Path(m.from.picturesFile(transfer.there, a.uid)))
	if errors.Is(unread, os.ErrNotExist) {
		m.pruned++
	} else if unread != nil {
		a.pictures, m.Warnings = nil, append(m.Warnings, fmt.Sprintf("sheet %d came without its pictures: %v", transfer.there, unread))
	}
	return a, nil
}

func (e *Exam) receive(tx store.Tx, number int64, a incoming) error {
	if number == 0 {
		_, err := e.insert(tx, a)
		return err
	}
	s, err := e.load(tx, number)
	if err != nil {
		return err
	}
	return e.record(tx, number, s, reconcile(s.history, a.history, s.idField)...)
}

// Conflicts lists the sheets in the queue that have a twin, or that two stations changed differently.
func (e *Exam) Conflicts() (conflicts []Summary, err error) {
	for query := (Query{Status: Review, Limit: largestLimit}); ; {
		page, err := e.List(query)
		if err != nil || len(page) == 0 {
			return conflicts, err
		}
		query.After = page[len(page)-1].Number
		for _, sheet := range page {
			sheet.Problems = slices.DeleteFunc(sheet.Problems, func(p marks.Problem) bool { return p.Code != Duplicate && p.Code != Conflict })
			if len(sheet.Problems) > 0 {
				conflicts = append(conflicts, sheet)
			}
		}
	}
}
