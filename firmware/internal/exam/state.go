package exam

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"

	"vachak/pipeline/marks"
)

// reading is what the station made of a photo, as it is stored.
type reading struct {
	Cells    map[string]marks.Cell `json:"cells"`
	Problems []marks.Problem       `json:"problems,omitempty"` // of the photo, which Check cannot find again
	Pictured []string              `json:"pictured,omitempty"` // fields, in the order of their pictures
	Form     *marks.Form           `json:"form,omitempty"`     // if the exam has none
}

// verdict is what a sheet comes to by itself. It is stored, so that lists need not check each sheet again.
type verdict struct {
	Values   map[string]string  `json:"values,omitempty"`
	Scores   map[string]float64 `json:"scores,omitempty"` // of each question attempted
	Sum      float64            `json:"sum"`
	Total    string             `json:"total,omitempty"`
	Problems []marks.Problem    `json:"problems,omitempty"`
	Ruling   Decision           `json:"ruling,omitempty"`
	Slips    []marks.Problem    `json:"slips,omitempty"`
	Form     *marks.Form        `json:"form,omitempty"`
}

// state is a reading with its history played over it.
type state struct {
	reading
	form    *marks.Form
	idField string
	history []Change

	cells     map[string]marks.Cell
	confirmed map[string]bool
	clashes   map[string]Change // by field; "" for a decision
	ruling    Decision

	withdrawn, admitted, separate, vouched bool
}

func (e *Exam) newState(first reading, history []Change) *state {
	s := &state{reading: first, form: e.formOr(first.Form), cells: map[string]marks.Cell{}, confirmed: map[string]bool{}, clashes: map[string]Change{}}
	s.idField = idField(s.form)
	maps.Copy(s.cells, first.Cells)
	for _, change := range history {
		s.apply(change)
	}
	return s
}

func (e *Exam) formOr(own *marks.Form) *marks.Form { return cmp.Or(e.Form, own, &marks.Form{}) }

// idField gives a form that has no id a name to keep a typed one under.
func idField(form *marks.Form) string {
	if at := slices.IndexFunc(form.Fields, func(f marks.Field) bool { return f.Role == marks.RoleID }); at >= 0 {
		return form.Fields[at].Name
	}
	name := "id"
	for hasField(form, name) {
		name += "_"
	}
	return name
}

func hasField(form *marks.Form, name string) bool {
	return slices.ContainsFunc(form.Fields, func(f marks.Field) bool { return f.Name == name })
}

func (s *state) apply(change Change) {
	s.history = append(s.history, change)
	if change.Skipped {
		return
	}
	if _, _, takesSides := change.stance(); takesSides {
		delete(s.clashes, change.Field)
	}
	switch change.Kind {
	case Corrected:
		s.correct(change.Field, change.New)
	case Decided:
		s.decide(Decision(change.New))
	case Clashed:
		// A withdrawn sheet is in no queue, so a dispute over its withdrawal would go unseen.
		s.clashes[change.Field], s.withdrawn = change, s.withdrawn && change.Field != ""
	}
}

func (s *state) correct(field, value string) {
	// A decision was about the values that the person saw.
	if changed := s.cells[field].Value != value; changed && field == s.idField {
		s.admitted = false
	} else if changed {
		s.ruling = ""
	}
	s.cells[field], s.confirmed[field] = marks.Cell{Value: value, Confidence: 1, Box: s.cells[field].Box}, true
}

func (s *state) decide(decision Decision) {
	switch decision {
	case UseSum, UseTotal:
		s.ruling = decision
	case Separate:
		s.separate = true
	case Admit:
		s.admitted = true
	case Vouch:
		s.vouched = true
		s.fillUnseen("", 1)
	case Withdraw, Restore, Keep:
		s.withdrawn = decision == Withdraw
	case Reopen:
		s.ruling, s.separate, s.admitted, s.vouched = "", false, false, false
		s.fillUnseen(marks.Illegible, 0)
	}
}

// unseen is true if the photo gave no cell at all, as with the wrong form.
func (s *state) unseen() bool {
	for _, cell := range s.Cells {
		if cell.Value != marks.Illegible {
			return false
		}
	}
	return len(s.Problems) > 0
}

// fillUnseen sets what nobody has typed on such a sheet.
func (s *state) fillUnseen(value string, confidence float64) {
	if !s.unseen() {
		return
	}
	for field := range s.Cells {
		if !s.confirmed[field] {
			s.cells[field] = marks.Cell{Value: value, Confidence: confidence}
		}
	}
}

func (s *state) id() string {
	if id := s.cells[s.idField].Value; id != marks.Illegible && id != marks.Struck {
		return id
	}
	return ""
}

// isSlip is true of the examiner's mistakes, which stay however well the sheet is read.
func isSlip(problem marks.Problem) bool {
	return slices.Contains([]marks.Code{marks.WrongTotal, marks.WrongSubtotal, marks.OverMaximum, marks.NoTotal, marks.NoMarks}, problem.Code)
}

// photoProblems last until a person vouches for the sheet, or confirms every cell that they name.
func (s *state) photoProblems() []marks.Problem {
	return slices.DeleteFunc(slices.Clone(s.Problems), func(problem marks.Problem) bool {
		return s.vouched || len(problem.Fields) > 0 && !slices.ContainsFunc(problem.Fields, func(field string) bool { return !s.confirmed[field] })
	})
}

func (s *state) verdict() verdict {
	checked := marks.Check(s.form, s.cells)
	v := verdict{Values: map[string]string{}, Scores: s.scores(), Sum: checked.Sum, Problems: s.photoProblems(), Form: s.Form}
	for _, field := range s.form.Fields {
		if value := s.cells[field.Name].Value; value != "" {
			v.Values[field.Name] = value
			if field.Role == marks.RoleTotal {
				v.Total = cmp.Or(v.Total, value)
			}
		}
	}
	if len(v.Problems) > 0 && s.unseen() {
		checked.Problems = nil // one reason says it all
	}
	for _, problem := range checked.Problems {
		if s.ruling != "" && isSlip(problem) {
			v.Ruling, v.Slips = s.ruling, append(v.Slips, problem)
		} else {
			v.Problems = append(v.Problems, problem)
		}
	}
	for _, field := range slices.Sorted(maps.Keys(s.clashes)) {
		v.Problems = append(v.Problems, clashProblem(s.clashes[field]))
	}
	return v
}

func clashProblem(clash Change) marks.Problem {
	if clash.Field == "" {
		return marks.Problem{Code: Conflict, Text: fmt.Sprintf("two stations decided differently: %s and %s", clash.Old, clash.New)}
	}
	return marks.Problem{Code: Conflict, Fields: []string{clash.Field},
		Text: fmt.Sprintf("two stations corrected %s differently: to %q and to %q", clash.Field, clash.Old, clash.New)}
}

// scores asks Check for the sum of each question, as if it were a form by itself.
func (s *state) scores() map[string]float64 {
	questions := map[string][]marks.Field{}
	for _, field := range s.form.Fields {
		if value := s.cells[field.Name].Value; scored(field) && value != "" && value != marks.Struck {
			questions[field.QuestionName()] = append(questions[field.QuestionName()], field)
		}
	}
	scores := map[string]float64{}
	for name, fields := range questions {
		sure := map[string]marks.Cell{}
		for _, field := range fields {
			sure[field.Name] = marks.Cell{Value: s.cells[field.Name].Value, Confidence: 1}
		}
		scores[name] = marks.Check(&marks.Form{Fields: fields}, sure).Sum
	}
	return scores
}

func scored(field marks.Field) bool {
	return field.Role == marks.RoleMark || field.Role == marks.RoleSubtotal
}

// likeness is equal for sheets with the same marks in the same cells, and "" for one with none.
func (v verdict) likeness(form *marks.Form) string {
	var written []byte
	for _, field := range form.Fields {
		if value := v.Values[field.Name]; field.Role != marks.RoleID && field.Role != marks.RoleMaximum && isMark(value) {
			written = fmt.Appendf(written, "%q=%q", field.Name, value)
		}
	}
	if len(written) == 0 {
		return ""
	}
	return digest(written)
}

func isMark(value string) bool {
	return value != "" && value != marks.Struck && value != marks.Illegible
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:12])
}

func (v verdict) result(form *marks.Form) float64 {
	switch {
	case v.Ruling != UseSum:
		total, _ := marks.Points(v.Total)
		return total
	case form.Rounding == "up":
		return math.Ceil(v.Sum)
	}
	return v.Sum
}
