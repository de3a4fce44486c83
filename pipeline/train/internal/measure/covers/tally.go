package covers

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"vachak/pipeline/marks"
)

type ratio struct{ hits, of int }

func (r *ratio) add(hit bool) {
	if r.of++; hit {
		r.hits++
	}
}

func (r ratio) percent() float64 { return 100 * float64(r.hits) / float64(max(r.of, 1)) }

func (r ratio) String() string { return fmt.Sprintf("%d of %d (%.1f%%)", r.hits, r.of, r.percent()) }

// scored is a sheet with its label.
type scored struct {
	label
	sheet marks.Sheet
}

func nameOf(form *marks.Form, role marks.Role) string {
	if i := slices.IndexFunc(form.Fields, func(f marks.Field) bool { return f.Role == role }); i >= 0 {
		return form.Fields[i].Name
	}
	return ""
}

// rename brings the label to the names in the sheet's own form, which may have been found without the folder's.
func (s *scored) rename(folder *marks.Form) {
	for _, role := range []marks.Role{marks.RoleTotal, marks.RoleMaximum, marks.RoleID} {
		from, to := nameOf(folder, role), nameOf(s.sheet.Form, role)
		if value, ok := s.Fields[from]; ok && from != to && (to != "" || role == marks.RoleID) {
			if delete(s.Fields, from); to != "" {
				s.Fields[to] = value
			}
		}
	}
}

func unmarked(value string) bool { return value == "" || value == marks.Struck }

func same(a, b string) bool { return a == b || unmarked(a) && unmarked(b) }

// found reports whether the table's bottom right corner is where the label has it, with no field missing.
func (s scored) found() bool {
	const slack = 0.8 // of a cell, from its middle, where the corner is at 0.71
	var last marks.Cell
	for _, field := range s.sheet.Form.Fields {
		if field.Role == marks.RoleMark || field.Role == marks.RoleSubtotal {
			last = s.sheet.Fields[field.Name]
		}
	}
	for name := range s.Fields {
		if s.sheet.Fields[name].Picture == nil {
			return false
		}
	}
	box := last.Box
	far := math.Hypot(float64(box[0]+box[2])/2-s.Corners[2][0], float64(box[1]+box[3])/2-s.Corners[2][1])
	return far < slack*float64(max(box[2]-box[0], box[3]-box[1])) &&
		!slices.ContainsFunc(s.sheet.Problems, func(p marks.Problem) bool { return p.Code == marks.OutOfFrame || p.Code == marks.Hidden })
}

// sound reports whether the sheet adds up and has one legible mark to a cell.
func (s scored) sound() bool {
	return s.AddsUp && !strings.ContainsAny(strings.Join(slices.Collect(maps.Values(s.Fields)), ""), "+"+marks.Illegible)
}

// truthful reports whether every mark, total and id was read as labelled. The maximum is no mark.
func (s scored) truthful() bool {
	for _, name := range s.names() {
		if name != nameOf(s.sheet.Form, marks.RoleMaximum) && !same(s.Fields[name], s.sheet.Fields[name].Value) {
			return false
		}
	}
	return true
}

func (s scored) names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(s.Fields)), maps.Keys(s.sheet.Fields))
	slices.Sort(names)
	return slices.Compact(names)
}

// withTotalOf returns the sheet as it would be with another's total written on it.
func (s scored) withTotalOf(other scored) scored {
	form := s.sheet.Form
	mine, theirs := nameOf(form, marks.RoleTotal), nameOf(other.sheet.Form, marks.RoleTotal)
	cells, truth := maps.Clone(s.sheet.Fields), map[string]marks.Cell{}
	s.Fields = maps.Clone(s.Fields)
	cells[mine], s.Fields[mine] = other.sheet.Fields[theirs], other.Fields[theirs]
	for name, value := range s.Fields {
		if name != nameOf(form, marks.RoleMaximum) {
			truth[name] = marks.Cell{Value: value, Confidence: 1}
		}
	}
	s.sheet, s.AddsUp = marks.Check(form, cells), marks.Check(form, truth).Status == marks.Accepted
	return s
}

type tally struct {
	found, marks, blanks, ids, accepted, wrong, swapped ratio

	notes   []string
	misread map[string]marks.Cell
}

func (t *tally) String() string {
	return fmt.Sprintf("table found: %v\nsingle-mark cells right: %v\nblank and struck-out cells right: %v\nids right: %v\n", t.found, t.marks, t.blanks, t.ids) +
		fmt.Sprintf("sound sheets accepted: %v\nwrongly accepted: %v\nwrongly accepted with totals swapped: %v\n", t.accepted, t.wrong, t.swapped)
}

func (t *tally) note(s scored, format string, values ...any) {
	t.notes = append(t.notes, s.File+": "+fmt.Sprintf(format, values...))
}

func count(sheets []scored) *tally {
	t := &tally{misread: map[string]marks.Cell{}}
	for i, s := range sheets {
		t.addSheet(s)
		for k, other := range sheets {
			if k == i || other.Fields[nameOf(other.sheet.Form, marks.RoleTotal)] == "" {
				continue
			}
			if swapped := s.withTotalOf(other); !swapped.AddsUp {
				if t.swapped.add(swapped.sheet.Status == marks.Accepted); swapped.sheet.Status == marks.Accepted {
					t.note(s, "WRONGLY ACCEPTED with the total of %s", other.File)
				}
			}
		}
	}
	return t
}

func (t *tally) addSheet(s scored) {
	accepted := s.sheet.Status == marks.Accepted
	wrong := accepted && (!s.AddsUp || !s.truthful())
	t.found.add(s.found())
	t.wrong.add(wrong)
	if s.sound() {
		t.accepted.add(accepted && !wrong)
	}
	switch reasons := strings.Join(s.sheet.Reasons, "; "); {
	case wrong:
		t.note(s, "WRONGLY ACCEPTED")
	case !s.found():
		t.note(s, "table not found: %.200s", reasons)
	case s.sound() && !accepted:
		t.note(s, "sent to review: %.200s", reasons)
	}
	for _, name := range s.names() {
		t.addCell(s, name)
	}
}

func (t *tally) addCell(s scored, name string) {
	want, got := s.Fields[name], s.sheet.Fields[name]
	right := same(want, got.Value)
	switch {
	case name == nameOf(s.sheet.Form, marks.RoleID):
		t.ids.add(right)
	case unmarked(want):
		t.blanks.add(right)
	case strings.ContainsAny(want, "+"+marks.Illegible):
		return
	default:
		t.marks.add(right)
	}
	if !right && got.Picture != nil {
		t.note(s, "%s is %q, read as %q (%.2f)", name, want, got.Value, got.Confidence)
		t.misread[strings.TrimSuffix(s.File, filepath.Ext(s.File))+"-"+name] = got
	}
}
