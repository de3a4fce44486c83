package marking

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/marks"
	"vachak/speech"
)

const mostReasons = 3 // said aloud; the review page has them all

var statusPrompts = map[exam.Status]speech.Prompt{
	exam.Accepted: speech.Accepted, exam.Review: speech.ToCheck, exam.Settled: speech.Settled, exam.Withdrawn: speech.Withdrawn,
}

var problemRemarks = map[marks.Code]speech.Remark{
	marks.WrongTotal: speech.WrongTotal, marks.OverMaximum: speech.OverMaximum, marks.NoTotal: speech.NoTotal,
	marks.NoMarks: speech.NoMarks, marks.NoID: speech.NoID, marks.NoTable: speech.TableMissing, marks.WrongForm: speech.WrongForm,
	marks.OutOfFrame: speech.OutOfFrame, marks.Hidden: speech.Hidden, marks.IDsDisagree: speech.IDUnclear,
	exam.Duplicate: speech.Duplicate, exam.NotOnRoster: speech.NotOnRoster, exam.Unread: speech.FileUnread,
}

// Verdict says where a sheet stands. It starts with the tone, since the next book may interrupt the rest.
func Verdict(w speech.Wording, sheet exam.Sheet) speech.Script {
	script := w.Prompt(statusPrompts[sheet.Status])
	if sheet.ID != "" {
		script = append(script, w.Remark(speech.CandidateID, speech.Word{Text: sheet.ID, Doubtful: unsure(sheet, marks.RoleID)})...)
	} else {
		script = append(script, w.Remark(speech.SheetNumber, speech.Word{Text: strconv.FormatInt(sheet.Number, 10)})...)
	}
	script = append(script, totalScript(w, sheet)...)
	if sheet.Status != exam.Review {
		return script
	}
	var said []string
	for _, problem := range sheet.Problems {
		if reason := reasonScript(w, sheet, problem); len(said) < mostReasons && !slices.Contains(said, reason.String()) {
			said, script = append(said, reason.String()), append(script, reason...)
		}
	}
	return script
}

func totalScript(w speech.Wording, sheet exam.Sheet) speech.Script {
	if slices.Contains([]string{"", marks.Struck, marks.Illegible}, sheet.Total) {
		return nil
	}
	return w.Remark(speech.Total, speech.Word{Text: sheet.Total, Doubtful: unsure(sheet, marks.RoleTotal)})
}

func unsure(sheet exam.Sheet, role marks.Role) bool {
	return slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return p.Code == marks.Unsure && fieldOf(sheet, p).Role == role })
}

// fieldOf returns the first field that a problem names.
func fieldOf(sheet exam.Sheet, problem marks.Problem) marks.Field {
	for _, field := range sheet.Form.Fields {
		if len(problem.Fields) > 0 && field.Name == problem.Fields[0] {
			return field
		}
	}
	return marks.Field{}
}

func reasonScript(w speech.Wording, sheet exam.Sheet, problem marks.Problem) speech.Script {
	field := fieldOf(sheet, problem)
	remark, plain := problemRemarks[problem.Code]
	switch {
	case problem.Code == marks.WrongTotal:
		return append(w.Remark(remark, speech.Word{}), w.Remark(speech.Sum, numberWord(sheet.Sum))...)
	case plain:
	case problem.Code == marks.WrongSubtotal:
		remark = speech.WrongSubtotal
	case field.Role == marks.RoleMark || field.Role == marks.RoleSubtotal:
		remark = speech.QuestionUnclear
	case field.Role == marks.RoleTotal:
		remark = speech.TotalUnclear
	case field.Role == marks.RoleID:
		remark = speech.IDUnclear
	default:
		remark = speech.SomeUnclear
	}
	return w.Remark(remark, speech.Word{Text: field.QuestionName()})
}

// EachMark says each mark in the form's order, to be followed on the book.
func EachMark(w speech.Wording, sheet exam.Sheet) (script speech.Script) {
	for _, cell := range sheet.Cells {
		if cell.Field.Role != marks.RoleMark || cell.Value == "" || cell.Value == marks.Struck {
			continue
		}
		question := speech.Word{Text: cell.Field.QuestionName()}
		if cell.Value == marks.Illegible {
			script = append(script, w.Remark(speech.QuestionUnclear, question)...)
		} else {
			script = slices.Concat(script, w.Remark(speech.Question, question), w.Lines([]speech.Word{{Text: cell.Value}}))
		}
	}
	if len(script) == 0 {
		script = w.Remark(speech.NoMarks, speech.Word{})
	}
	return append(script, totalScript(w, sheet)...)
}

func numberWord(value float64) speech.Word {
	return speech.Word{Text: strconv.FormatFloat(value, 'f', -1, 64)}
}

// Summary is the verdict as one line of text.
func Summary(sheet exam.Sheet) string {
	line := []string{fmt.Sprintf("sheet %d: %s, id %q, total %q", sheet.Number, sheet.Status, sheet.ID, sheet.Total)}
	for _, problem := range sheet.Problems {
		line = append(line, problem.Text)
	}
	return strings.Join(line, "; ")
}
