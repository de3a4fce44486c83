package exam

import "slices"

// Clocks cannot say which of two stations spoke last. So a change is carried over unless this side
// has also changed the same thing, unknown to the other, and to something else. Then this side's value
// stays, the other's is kept in the history as skipped, and the sheet goes to review.

// subject is what a change is about.
type subject struct {
	field string
	about Decision
}

// stance returns what a change is about and what it says of it, or false for one that opposes nothing.
func (c Change) stance() (about subject, says string, ok bool) {
	if c.Skipped || c.Kind == Clashed {
		return subject{}, "", false
	}
	if c.Kind == Corrected {
		return subject{field: c.Field}, c.New, true
	}
	switch Decision(c.New) {
	case Keep, Restore:
		return subject{about: Withdraw}, string(Keep), true
	case Withdraw:
		return subject{about: Withdraw}, c.New, true
	case UseSum, UseTotal, Reopen:
		return subject{about: UseSum}, c.New, true
	}
	return subject{}, "", false
}

// lastStances are what the changes last said of each subject.
func lastStances(changes []Change) map[subject]string {
	last := map[subject]string{}
	for _, change := range changes {
		if about, says, ok := change.stance(); ok {
			last[about] = says
		}
	}
	return last
}

func notIn(changes, others []Change) []Change {
	return slices.DeleteFunc(slices.Clone(changes), func(c Change) bool {
		return slices.ContainsFunc(others, func(other Change) bool { return other.uid == c.uid })
	})
}

// reconcile returns what to add to the history here, given the history there.
func reconcile(here, there []Change, idField string) []Change {
	ours, theirs := notIn(here, there), notIn(there, here)
	ourStances, theirStances := lastStances(ours), lastStances(theirs)
	var clashes []Change
	clashed := map[subject]bool{}
	for i, change := range theirs {
		about, _, ok := change.stance()
		if ourStance, said := ourStances[about]; ok && said && ourStance != theirStances[about] {
			theirs[i].Skipped = true
			if !clashed[about] {
				clashed[about], clashes = true, append(clashes, newChange("", Clashed, about.field, ourStance, theirStances[about]))
			}
		}
		if change.Kind == Decided && outdated(Decision(change.New), ours, theirStances, idField) {
			theirs[i].Skipped = true
		}
	}
	return append(theirs, clashes...)
}

// outdated is true of a decision made there about values that have since been corrected here.
func outdated(decision Decision, ours []Change, theirStances map[subject]string, idField string) bool {
	return slices.ContainsFunc(ours, func(c Change) bool {
		theirStance, said := theirStances[subject{field: c.Field}]
		if c.Kind != Corrected || c.Skipped || c.Old == c.New || said && theirStance == c.New {
			return false
		}
		if c.Field == idField {
			return decision == Admit
		}
		return decision == UseSum || decision == UseTotal
	})
}
