package marks

import (
	"image"

	"vachak/pipeline"
)

// Status is the verdict on a sheet.
type Status string

// The verdicts.
const (
	Accepted Status = "accepted"
	Review   Status = "review"
)

// Sheet is one cover, read and checked.
type Sheet struct {
	Status   Status          `json:"status"`
	Reasons  []string        `json:"reasons"` // the Text of each problem
	Problems []Problem       `json:"problems"`
	Sum      float64         `json:"sum"` // of the marks that count under the form's rules, before rounding
	ID       string          `json:"id,omitempty"`
	Fields   map[string]Cell `json:"fields"`

	// Form is the one given, or else the one made from what was found on the sheet.
	Form *Form `json:"-"`
}

// Cell is what one field holds.
type Cell struct {
	// Value is a decimal in Western digits, "" for a blank, Struck, several marks such as "3+1.5",
	// or Illegible. In an id it is the id, with its leading zeros.
	Value      string       `json:"value"`
	Confidence float64      `json:"confidence"`       // the estimated chance that Value is right; 1 once a person has confirmed it
	Others     []Guess      `json:"others,omitempty"` // the next likeliest readings
	Box        pipeline.Box `json:"box,omitzero"`     // in the photo

	// Picture shows the cell upright, with a little of its surroundings.
	Picture image.Image `json:"-"`
}

// Guess is a reading that lost to another.
type Guess struct {
	Value      string  `json:"value"`
	Confidence float64 `json:"confidence"`
}

// Problem is a reason for review.
type Problem struct {
	Code   Code     `json:"code"`
	Fields []string `json:"fields,omitempty"` // the cells to look at
	Text   string   `json:"text"`
}

// Code names a kind of problem, for programs.
type Code string

// The problems that Check finds.
const (
	Unsure        Code = "unsure"
	NotANumber    Code = "illegible"
	OverMaximum   Code = "over_maximum"
	WrongSubtotal Code = "wrong_subtotal"
	WrongTotal    Code = "wrong_total"
	NoTotal       Code = "no_total"
	NoMarks       Code = "no_marks"
	NoID          Code = "no_id"
)

// Flag sends the sheet to review.
func (s *Sheet) Flag(problem Problem) {
	s.Status, s.Problems, s.Reasons = Review, append(s.Problems, problem), append(s.Reasons, problem.Text)
}

// The problems that a Reader finds in the picture.
const (
	NoTable     Code = "no_table"
	WrongForm   Code = "wrong_form"
	OutOfFrame  Code = "out_of_frame"
	Hidden      Code = "hidden" // by a hand, glare or a fold
	IDsDisagree Code = "ids_disagree"
)
