// Package marks reads the marks on the cover of an answer book, and checks the examiner's arithmetic.
// A sheet is accepted only when nothing about it is in doubt; all others go to review, with reasons.
package marks

import "vachak/pipeline"

// Role is what a field of a form is for.
type Role string

// The roles.
const (
	RoleMark     Role = "mark"
	RoleSubtotal Role = "subtotal" // of the marks of its question; may be left blank
	RoleTotal    Role = "total"
	RoleMaximum  Role = "maximum" // the most that the total may be; may be left blank
	RoleID       Role = "id"
)

// Form describes a printed cover: where its fields are, and how they add up.
type Form struct {
	Version  int     `toml:"version,omitempty" json:"version,omitempty"` // of the file format; 0 means 1
	Name     string  `toml:"name" json:"name"`
	Blank    string  `toml:"blank" json:"blank"`                           // a picture of the unfilled form, relative to the file
	Numerals string  `toml:"numerals" json:"numerals"`                     // en, gu or ne
	Rounding string  `toml:"rounding,omitempty" json:"rounding,omitempty"` // "up" lets the total be the sum rounded up
	Fields   []Field `toml:"fields" json:"fields"`
	Best     []Best  `toml:"best,omitempty" json:"best,omitempty"`
}

// Field is one cell of a form.
type Field struct {
	Name     string       `toml:"name" json:"name"`
	Role     Role         `toml:"role" json:"role"`
	Question string       `toml:"question,omitempty" json:"question,omitempty"` // a mark with none is a question by itself
	Max      float64      `toml:"max,omitempty" json:"max,omitempty"`           // 0 for no limit
	Box      pipeline.Box `toml:"box" json:"box"`                               // in the blank's pixels

	// An id is a barcode or QR code in Box, or else the digits written there.
	Barcode pipeline.Box `toml:"barcode,omitempty" json:"barcode,omitzero"` // where a code is stuck, if not in Box; equal to Box, it rules out handwriting
	Digits  int          `toml:"digits,omitempty" json:"digits,omitempty"`  // of a handwritten id; 0 for any number
}

// Best says that only the Count highest of these questions count towards the total.
type Best struct {
	Count     int      `toml:"count" json:"count"`
	Questions []string `toml:"questions" json:"questions"`
}

// QuestionName returns the question that a mark or subtotal belongs to.
func (f Field) QuestionName() string {
	if f.Question == "" {
		return f.Name
	}
	return f.Question
}
