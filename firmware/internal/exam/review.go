package exam

import (
	"crypto/rand"
	"maps"
	"slices"
	"strings"
	"time"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

// Correct sets cells to what a person typed, by field name, and returns the sheet checked afresh.
// Giving a cell its present value confirms it. Marks go through marks.CleanValue, and if one is
// refused none is changed. The id is under Sheet.IDField.
func (e *Exam) Correct(ref Ref, typed map[string]string) (Sheet, error) {
	return e.edit(ref, func(tx store.Tx, s *state) error {
		var changes []Change
		for _, field := range slices.Sorted(maps.Keys(typed)) {
			value, err := s.clean(field, typed[field])
			if err != nil {
				return refuse("%.40s: %v", field, err)
			}
			_, clashed := s.clashes[field]
			if old := s.cells[field].Value; old != value || !s.confirmed[field] || clashed {
				changes = append(changes, newChange(ref.By, Corrected, field, old, value))
			}
		}
		return e.record(tx, ref.Number, s, changes...)
	})
}

func (s *state) clean(field, typed string) (string, error) {
	switch {
	case field == s.idField:
		return roster.CleanID(typed)
	case hasField(s.form, field):
		return marks.CleanValue(typed)
	}
	return "", Refusal("the form has no such field")
}

// Decide records one of the sheet's Choices, and returns the sheet as it then is.
func (e *Exam) Decide(ref Ref, decision Decision) (Sheet, error) {
	return e.edit(ref, func(tx store.Tx, s *state) error {
		sheet, err := e.sheet(tx, ref.Number)
		if err != nil {
			return err
		}
		if !slices.Contains(sheet.Choices, decision) {
			return refuse("%.40q is not a choice for sheet %d as it now stands", decision, ref.Number)
		}
		if decision == Keep || decision == Separate {
			if err := e.decideTwins(tx, ref, decision); err != nil {
				return err
			}
		}
		return e.record(tx, ref.Number, s, newChange(ref.By, Decided, "", "", string(decision)))
	})
}

// decideTwins does to a sheet's twins what keeping it, or setting it apart, implies.
func (e *Exam) decideTwins(tx store.Tx, ref Ref, decision Decision) error {
	twins, err := e.twins(tx, ref.Number, shownTwins)
	if err != nil {
		return err
	}
	implied := map[Decision]Decision{Keep: Withdraw, Separate: Separate}[decision]
	for _, twin := range twins {
		if decision == Separate && twin.Why != SameMarks {
			continue
		}
		s, err := e.load(tx, twin.Number)
		if err == nil {
			err = e.record(tx, twin.Number, s, newChange(ref.By, Decided, "", "", string(implied)))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *Exam) edit(ref Ref, work func(store.Tx, *state) error) (sheet Sheet, err error) {
	err = e.data.Write(func(tx store.Tx) error {
		s, err := e.load(tx, ref.Number)
		if err == nil && len(s.history) != ref.Version {
			err = ErrStale
		}
		if err == nil {
			err = work(tx, s)
		}
		if err == nil {
			sheet, err = e.sheet(tx, ref.Number)
		}
		return err
	})
	if err != nil {
		return Sheet{}, err
	}
	return sheet, nil
}

func newChange(by string, kind Kind, field, old, value string) Change {
	author := []rune(tidyName(strings.ToValidUTF8(by, "")))
	return Change{uid: rand.Text(), Clock: time.Now(), By: string(author[:min(len(author), longestName)]), Kind: kind, Field: field, Old: old, New: value}
}

func (s *state) choices(sheet Summary) []Decision {
	if s.withdrawn {
		return []Decision{Restore}
	}
	has := func(codes ...marks.Code) bool {
		return slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return slices.Contains(codes, p.Code) })
	}
	marksInDoubt := len(s.photoProblems()) > 0 || slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool {
		return (p.Code == marks.Unsure || p.Code == marks.NotANumber) && !slices.Contains(p.Fields, s.idField)
	})
	canRule := slices.ContainsFunc(sheet.Problems, isSlip) && !marksInDoubt
	_, clashed := s.clashes[""]
	var choices []Decision
	offer := func(decision Decision, open bool) {
		if open {
			choices = append(choices, decision)
		}
	}
	offer(UseSum, canRule)
	offer(UseTotal, canRule && isMark(sheet.Total))
	offer(Keep, has(Duplicate) || clashed)
	offer(Separate, slices.ContainsFunc(sheet.Twins, func(twin Twin) bool { return twin.Why == SameMarks }))
	offer(Admit, has(NotOnRoster))
	offer(Vouch, len(s.photoProblems()) > 0 && slices.ContainsFunc(slices.Collect(maps.Values(sheet.Values)), isMark))
	offer(Reopen, s.ruling != "" || s.separate || s.admitted || s.vouched)
	return append(choices, Withdraw)
}
