package marks

import (
	"cmp"
	"fmt"
	"slices"
)

// question gathers the cells of one question. Marks are in hundredths.
type question struct {
	name   string
	fields []string // the marks that are written
	score  int
}

// audit applies the form's rules to one value for each field, taking them all as read right.
// It returns the sum in hundredths.
func (f *Form) audit(values map[string]string) (sum int, problems []Problem) {
	worth := map[string]int{}
	legible := true
	for _, field := range f.Fields {
		value := values[field.Name]
		hundredths, ok := hundredthsOf(value)
		worth[field.Name] = hundredths
		switch {
		case value == Illegible || (!ok && field.Role != RoleID):
			legible = legible && (field.Role == RoleID || field.Role == RoleMaximum)
			problems = append(problems, Problem{NotANumber, []string{field.Name}, field.Name + " is overwritten or cannot be read"})
		case field.Role == RoleID:
			if !written(value) {
				problems = append(problems, Problem{NoID, []string{field.Name}, "no candidate id was found in " + field.Name})
			}
		case field.Max > 0 && float64(hundredths)/100 > field.Max:
			problems = append(problems, Problem{OverMaximum, []string{field.Name},
				fmt.Sprintf("%s is %s, above its maximum of %g", field.Name, value, field.Max)})
		}
	}
	questions, mismatches := f.questions(values, worth)
	sum = f.counted(questions)
	// With a cell missing, a sum that differs says nothing about the examiner.
	if legible {
		problems = slices.Concat(problems, mismatches, f.auditTotal(values, worth, questions, sum))
	}
	return sum, problems
}

// questions scores each question that has a mark. A subtotal with no marks above it is the score.
func (f *Form) questions(values map[string]string, worth map[string]int) (all []*question, problems []Problem) {
	named := map[string]*question{}
	for _, role := range []Role{RoleMark, RoleSubtotal} {
		for _, field := range f.Fields {
			if field.Role != role || !written(values[field.Name]) {
				continue
			}
			q := named[field.QuestionName()]
			if q == nil {
				q = &question{name: field.QuestionName()}
				named[q.name], all = q, append(all, q)
			}
			if role == RoleMark || len(q.fields) == 0 {
				q.fields, q.score = append(q.fields, field.Name), q.score+worth[field.Name]
			} else if worth[field.Name] != q.score {
				problems = append(problems, Problem{WrongSubtotal, append([]string{field.Name}, q.fields...),
					fmt.Sprintf("the subtotal %s is %s, but question %s adds up to %s", field.Name, values[field.Name], q.name, decimal(q.score))})
			}
		}
	}
	return all, problems
}

// counted adds the questions up, leaving out those that a "best of" rule drops.
func (f *Form) counted(questions []*question) (sum int) {
	for _, q := range questions {
		sum += q.score
	}
	for _, rule := range f.Best {
		group := slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return !slices.Contains(rule.Questions, q.name) })
		slices.SortFunc(group, func(a, b *question) int { return cmp.Compare(b.score, a.score) })
		for _, dropped := range group[min(max(rule.Count, 0), len(group)):] {
			sum -= dropped.score
		}
	}
	return sum
}

func (f *Form) auditTotal(values map[string]string, worth map[string]int, questions []*question, sum int) (problems []Problem) {
	var addends []string
	for _, q := range questions {
		addends = append(addends, q.fields...)
	}
	if len(addends) == 0 {
		problems = append(problems, Problem{NoMarks, nil, "no marks are written"})
	}
	totals := f.named(RoleTotal)
	if len(totals) == 0 {
		problems = append(problems, Problem{NoTotal, nil, "there is no total to check the marks against"})
	}
	for _, total := range totals {
		roundedUp := f.Rounding == "up" && worth[total] == (sum+99)/100*100
		if !written(values[total]) {
			problems = append(problems, Problem{NoTotal, []string{total}, "no total is written in " + total})
		} else if worth[total] != sum && !roundedUp {
			problems = append(problems, Problem{WrongTotal, append([]string{total}, addends...),
				fmt.Sprintf("the total in %s is %s, but the marks add up to %s", total, values[total], decimal(sum))})
		}
		for _, maximum := range f.named(RoleMaximum) {
			if written(values[maximum]) && values[maximum] != Illegible && worth[total] > worth[maximum] {
				problems = append(problems, Problem{OverMaximum, []string{total, maximum},
					fmt.Sprintf("the total in %s is %s, above the maximum of %s in %s", total, values[total], values[maximum], maximum)})
			}
		}
	}
	return problems
}

func (f *Form) named(role Role) (names []string) {
	for _, field := range f.Fields {
		if field.Role == role {
			names = append(names, field.Name)
		}
	}
	return names
}
