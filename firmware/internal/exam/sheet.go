package exam

import (
	"time"

	"vachak/pipeline/marks"
)

// Status is where a sheet stands.
type Status string

// The statuses. Only Accepted and Settled sheets have a Result.
const (
	Accepted  Status = "accepted"  // nothing is in doubt, and the marks add up
	Review    Status = "review"    // in the queue
	Settled   Status = "settled"   // the marks do NOT add up, and a person has chosen the result
	Withdrawn Status = "withdrawn" // kept, but counted nowhere
)

// The problems that an exam finds, beside those of package marks.
const (
	Duplicate   marks.Code = "duplicate" // see Summary.Twins
	NotOnRoster marks.Code = "not_on_roster"
	Conflict    marks.Code = "conflict" // two stations changed one thing differently; confirm the cell or decide again
	Unread      marks.Code = "unread"   // the file could not be read at all
)

// Summary is a sheet as it appears in a list.
type Summary struct {
	Number  int64     `json:"number"`  // the scan number, from 1 in each exam
	Version int       `json:"version"` // rises with each change
	Status  Status    `json:"status"`
	ID      string    `json:"id"`   // the candidate's, as the roster spells it unless that lost its zeros; may be ""
	Name    string    `json:"name"` // from the roster
	Clock   time.Time `json:"clock"`
	Source  string    `json:"source"`            // the camera or file
	Station string    `json:"station,omitempty"` // the data folder that it was merged from

	Problems []marks.Problem `json:"problems"`        // why it needs review
	Twins    []Twin          `json:"twins,omitempty"` // the first few sheets that it may be a second scan of

	Sum    float64  `json:"sum"`    // of the marks, under the form's rules
	Total  string   `json:"total"`  // as written
	Result *float64 `json:"result"` // the candidate's mark, or nil while it is not known

	// Ruling is UseSum or UseTotal if a person has settled the examiner's slips, which are then listed
	// in Slips rather than Problems.
	Ruling Decision        `json:"ruling,omitempty"`
	Slips  []marks.Problem `json:"slips,omitempty"`

	Values map[string]string  `json:"values"` // of each field that is not blank
	Scores map[string]float64 `json:"scores"` // of each question attempted
	Form   *marks.Form        `json:"-"`      // the exam's, or else the one found on this sheet; never nil
}

// Whence names the camera or file, after the station if it was merged from one.
func (s *Summary) Whence() string {
	if s.Station == "" {
		return s.Source
	}
	return s.Station + ": " + s.Source
}

// Twin is another sheet that may be the same answer book. Both are flagged.
type Twin struct {
	Number int64    `json:"number"`
	Why    Likeness `json:"why"`
}

// Likeness is what two sheets share.
type Likeness string

// The likenesses.
const (
	SameID    Likeness = "id"
	SamePhoto Likeness = "photo"
	SameMarks Likeness = "marks" // scanned close together, with no ids to tell them apart
)

// Sheet is all that is known of one scan.
type Sheet struct {
	Summary
	Cells   []Cell     `json:"cells"`    // one for each field, in the form's order
	IDField string     `json:"id_field"` // the name to give Correct for the id, even if the form has no such field
	Choices []Decision `json:"choices"`  // what Decide would take now
	History []Change   `json:"history"`  // oldest first

	// Pictureless is true if the pictures have been pruned, or there never were any. The book itself must then be looked at.
	Pictureless bool `json:"pictureless,omitempty"`
}

// Cell is a field and what it holds now. Its Box is in the pixels of Exam.Photo.
type Cell struct {
	marks.Cell
	Field     marks.Field `json:"field"`
	First     marks.Guess `json:"first"`     // the station's own reading
	Confirmed bool        `json:"confirmed"` // by a person
	Flagged   bool        `json:"flagged"`   // named by one of the sheet's Problems
	Pictured  bool        `json:"pictured"`  // Exam.CellPicture has it
}

// Ref names the sheet to change, as the person saw it. If it has changed since, they get ErrStale.
type Ref struct {
	Number  int64
	Version int
	By      string // who, for the history; optional
}

// Ref refers to the sheet as it is in this summary.
func (s Summary) Ref() Ref { return Ref{Number: s.Number, Version: s.Version} }

// Decision is how a person settles what typing cannot.
type Decision string

// The decisions.
const (
	// UseSum and UseTotal settle a sheet whose examiner really added wrongly, gave more than the
	// maximum, or wrote no total. They are offered only when no cell is in doubt. The sheet becomes
	// Settled, never Accepted, and returns to the queue if one of its marks is changed.
	UseSum   Decision = "use_sum" // rounded up, if the form rounds up
	UseTotal Decision = "use_total"

	// Keep settles a duplicate by withdrawing this sheet's twins. To keep the other one, Withdraw this.
	// If an id was misread, Correct it instead.
	Keep Decision = "keep"
	// Separate says that sheets which only share their marks are different books.
	Separate Decision = "separate"

	// Admit says that an id which is not on the roster is right. It lapses if the id is changed.
	Admit Decision = "admit"

	// Vouch says that the cells hold what the book does, although the photo showed the wrong form or
	// only part of the table. Type the marks first; the arithmetic is still checked. If the photo gave no
	// cell at all, those not typed become blank. Or else Withdraw.
	Vouch Decision = "vouch"

	Withdraw Decision = "withdraw"
	Restore  Decision = "restore"
	Reopen   Decision = "reopen" // takes back UseSum, UseTotal, Separate, Admit and Vouch
)

// Change is one line of a sheet's history.
type Change struct {
	Clock   time.Time `json:"clock"`
	By      string    `json:"by"`
	Kind    Kind      `json:"kind"`
	Field   string    `json:"field,omitempty"`
	Old     string    `json:"old"`
	New     string    `json:"new"`
	Skipped bool      `json:"skipped,omitempty"` // it came in a merge, clashed, and was not applied

	uid string
}

// Kind is what a change did.
type Kind string

// The kinds of change.
const (
	Corrected Kind = "corrected" // Field went from Old to New; if they are equal, it was confirmed
	Decided   Kind = "decided"   // New is a Decision
	Clashed   Kind = "clashed"   // a merge found Old here and New there, in Field or else in a decision
)
