package workbook

import (
	"slices"
	"strings"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
)

// table is the marks of an exam, with one column for each field.
type table struct {
	fields    []marks.Field // each question's marks and then its subtotals, then the rest
	questions []question
	best      []marks.Best
	shared    bool // every sheet has the same form
}

// question is where a question's cells are among the fields.
type question struct {
	name             string
	first            int
	marks, subtotals int // how many
}

func newTable(report exam.Report) (*table, error) {
	t := &table{shared: report.Form != nil}
	if t.shared {
		t.best = report.Form.Best
		t.arrange(report.Form.Fields)
		return t, nil
	}
	fields, err := allFields(report)
	t.arrange(fields)
	return t, err
}

// identity tells fields apart across sheets whose tables were each found by themselves.
func identity(field marks.Field) marks.Field {
	return marks.Field{Name: field.Name, Role: field.Role, Question: field.Question}
}

func allFields(report exam.Report) (fields []marks.Field, err error) {
	seen := map[marks.Field]bool{}
	err = report.EachSheet(func(sheet *exam.Summary) error {
		for _, field := range sheet.Form.Fields {
			field = identity(field)
			if !seen[field] && sheet.Status != exam.Withdrawn {
				seen[field], fields = true, append(fields, field)
			}
		}
		return nil
	})
	return fields, err
}

func (t *table) arrange(fields []marks.Field) {
	take := func(role marks.Role, questionName string) (count int) {
		for _, field := range fields {
			if field.Role == role && (questionName == "" || field.QuestionName() == questionName) {
				t.fields, count = append(t.fields, identity(field)), count+1
			}
		}
		return count
	}
	for _, field := range fields {
		q := question{name: field.QuestionName(), first: len(t.fields)}
		known := slices.ContainsFunc(t.questions, func(other question) bool { return other.name == q.name })
		if !known && (field.Role == marks.RoleMark || field.Role == marks.RoleSubtotal) {
			q.marks = take(marks.RoleMark, q.name)
			q.subtotals = take(marks.RoleSubtotal, q.name)
			t.questions = append(t.questions, q)
		}
	}
	take(marks.RoleMaximum, "")
	// A single total already has its place beside the sum.
	if take(marks.RoleTotal, "") == 1 {
		t.fields = t.fields[:len(t.fields)-1]
	}
}

func (t *table) value(sheet *exam.Summary, field marks.Field) string {
	value := sheet.Values[field.Name]
	if value == "" || t.shared || slices.ContainsFunc(sheet.Form.Fields, func(own marks.Field) bool { return identity(own) == field }) {
		return value
	}
	return ""
}

var rulings = map[exam.Decision]string{exam.UseSum: "the sum of the marks was taken", exam.UseTotal: "the written total was taken"}

// notes say why a sheet is not plainly accepted.
func notes(sheet *exam.Summary) string {
	var texts []string
	for _, problem := range slices.Concat(sheet.Problems, sheet.Slips) {
		texts = append(texts, problem.Text)
	}
	if sheet.Ruling != "" {
		texts = append(texts, rulings[sheet.Ruling])
	}
	return strings.Join(texts, "; ")
}

// hasSum is false for a sheet on which nothing could be read, whose 0 would pass for a mark.
func hasSum(sheet *exam.Summary) bool {
	for _, value := range sheet.Values {
		if value != marks.Illegible {
			return true
		}
	}
	return sheet.Status != exam.Review
}
