package marks

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// A reading is never changed to fit the total: that could turn an examiner's wrong sum into a right
// one. The total can only back the likeliest reading, by ruling its rivals out. So a sheet's risk is
// the odds of every rival reading, each weighed by the chance that the arithmetic would not show it.
const (
	leastConfidence = 0.6   // of any cell, whatever the total says
	leastInTotal    = 0.8   // the total backs the other cells, so it must be sure by itself
	acceptedRisk    = 0.02  // odds that an accepted sheet holds a misreading
	examinerSlip    = 0.03  // that the examiner's sum is wrong by just the amount of a misreading
	maximumWeight   = 0.1   // a misread maximum changes no mark
	leastRival      = 0.002 // the confidence below which a rival counts only as unnamed doubt
	mostRivals      = 24    // tried in pairs, for two misreadings that cancel
)

// Check judges the cells of one sheet under a form's rules. A field that is missing counts as blank.
// Call it again after a correction, with the corrected cells at a Confidence of 1.
func Check(form *Form, cells map[string]Cell) Sheet {
	sheet := Sheet{Status: Accepted, Reasons: []string{}, Problems: []Problem{}, Fields: map[string]Cell{}, Form: form}
	values := map[string]string{}
	for _, field := range form.Fields {
		cell, ok := cells[field.Name]
		if !ok {
			cell.Confidence = 1
		}
		sheet.Fields[field.Name], values[field.Name] = cell, cell.Value
		if field.Role == RoleID && written(cell.Value) && cell.Value != Illegible {
			sheet.ID = cell.Value
		}
	}
	sum, problems := form.audit(values)
	sheet.Sum = float64(sum) / 100
	for _, problem := range slices.Concat(problems, doubts(form, sheet.Fields, values, len(problems) == 0)) {
		sheet.Flag(problem)
	}
	return sheet
}

// rival is another reading of a field, with its odds against the likeliest.
type rival struct {
	field, value string
	odds         float64
}

// doubts lists the riskiest cells, until what is left could be accepted. Where the arithmetic
// fails, it backs nothing.
func doubts(form *Form, cells map[string]Cell, values map[string]string, addsUp bool) (problems []Problem) {
	const reviewedRisk = 5 // times acceptedRisk that one cell needs, to be named on a sheet that fails anyway
	risks := map[string]float64{}
	var exposed []rival
	for _, field := range form.Fields {
		for _, r := range rivalsOf(field, cells[field.Name]) {
			switch {
			case field.Role == RoleMaximum:
				risks[r.field] += maximumWeight * r.odds
			case field.Role != RoleID && addsUp && !form.passes(values, r):
				risks[r.field] += examinerSlip * r.odds
				exposed = append(exposed, r)
			default:
				risks[r.field] += r.odds
			}
		}
	}
	slices.SortStableFunc(exposed, func(a, b rival) int { return cmp.Compare(b.odds, a.odds) })
	exposed = exposed[:min(len(exposed), mostRivals)]
	for i, a := range exposed {
		for _, b := range exposed[:i] {
			if a.field != b.field && a.odds*b.odds > leastRival*leastRival && form.passes(values, a, b) {
				risks[a.field], risks[b.field] = risks[a.field]+a.odds*b.odds/2, risks[b.field]+a.odds*b.odds/2
			}
		}
	}
	var left float64
	names := slices.Sorted(maps.Keys(cells))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(risks[a], risks[b]) })
	for _, name := range names {
		if left += risks[name]; !addsUp {
			// The sheet goes to review anyway, so name only the cells that are worth a look.
			left = risks[name] / reviewedRisk
		}
		cell, least := cells[name], leastConfidence
		if slices.ContainsFunc(form.Fields, func(f Field) bool { return f.Name == name && f.Role == RoleTotal }) {
			least = leastInTotal
		}
		if cell.Value != Illegible && (left > acceptedRisk || !(pooledConfidence(cell) >= least)) {
			problems = append(problems, Problem{Unsure, []string{name}, unsureText(name, cell)})
		}
	}
	slices.Reverse(problems)
	return problems
}

// pooledConfidence is a cell's confidence, counting blank and struck out as one reading.
func pooledConfidence(cell Cell) float64 {
	chance := cell.Confidence
	for _, other := range cell.Others {
		if !written(cell.Value) && !written(other.Value) {
			chance += other.Confidence
		}
	}
	return chance
}

// rivalsOf lists a cell's other readings. Whatever doubt they do not account for counts as Illegible.
func rivalsOf(field Field, cell Cell) (rivals []rival) {
	const (
		leastSure = 1e-3 // keeps the odds finite
		rounding  = 1e-6 // doubt so small is only error in the sums
	)
	sure := max(pooledConfidence(cell), leastSure)
	unnamed := 1 - sure
	for _, other := range cell.Others {
		if other.Confidence >= leastRival && (written(cell.Value) || written(other.Value)) {
			rivals, unnamed = append(rivals, rival{field.Name, other.Value, other.Confidence / sure}), unnamed-other.Confidence
		}
	}
	if unnamed > rounding {
		rivals = append(rivals, rival{field.Name, Illegible, unnamed / sure})
	}
	return rivals
}

// passes reports whether the arithmetic would hold with these readings in place of the likeliest.
func (f *Form) passes(values map[string]string, rivals ...rival) bool {
	values = maps.Clone(values)
	for _, r := range rivals {
		values[r.field] = r.value
	}
	_, problems := f.audit(values)
	return len(problems) == 0
}

func unsureText(name string, cell Cell) string {
	describe := func(value string) string {
		return cmp.Or(map[string]string{"": "blank", Struck: "struck out", Illegible: "overwritten"}[value], value)
	}
	if len(cell.Others) == 0 {
		return fmt.Sprintf("%s is unsure: it may be %s", name, describe(cell.Value))
	}
	return fmt.Sprintf("%s is unsure: it may be %s or %s", name, describe(cell.Value), describe(cell.Others[0].Value))
}
