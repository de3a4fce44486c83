package exam

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"vachak/firmware/internal/store"
)

// Spread is how the marks fell on the accepted and settled sheets.
type Spread struct {
	Questions []Distribution `json:"questions"` // in the form's order
	Results   Distribution   `json:"results"`
}

// Distribution is the marks of those who attempted one question.
type Distribution struct {
	Question string  `json:"question"`
	Count    int     `json:"count"`
	Mean     float64 `json:"mean"`
	Bars     []Bar   `json:"bars"` // each mark that was given, lowest first
}

// Bar is how many candidates got one mark.
type Bar struct {
	Mark  float64 `json:"mark"`
	Count int     `json:"count"`
}

// Spread reads the whole exam, so it is for a click rather than for polling.
func (e *Exam) Spread() (Spread, error) {
	var verdicts [][]byte
	err := e.data.Read(func(tx store.Tx) (err error) {
		verdicts, err = collect(tx, single[[]byte], "SELECT verdict FROM sheets WHERE exam = ? AND status IN ('accepted', 'settled')", e.ID)
		return err
	})
	if err != nil {
		return Spread{}, err
	}
	tallies, results := map[string]map[float64]int{}, map[float64]int{}
	for _, stored := range verdicts {
		var v verdict
		if err := json.Unmarshal(stored, &v); err != nil {
			return Spread{}, err
		}
		results[v.result(e.formOr(v.Form))]++
		for question, score := range v.Scores {
			if tallies[question] == nil {
				tallies[question] = map[float64]int{}
			}
			tallies[question][score]++
		}
	}
	spread := Spread{Questions: []Distribution{}, Results: distribution("", results)}
	for _, question := range e.questions(slices.Collect(maps.Keys(tallies))) {
		spread.Questions = append(spread.Questions, distribution(question, tallies[question]))
	}
	return spread, nil
}

// questions lists those of the form, or with no form those seen, with 2 before 10.
func (e *Exam) questions(seen []string) (names []string) {
	if e.Form == nil {
		slices.SortFunc(seen, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
		return seen
	}
	for _, field := range e.Form.Fields {
		if scored(field) && !slices.Contains(names, field.QuestionName()) {
			names = append(names, field.QuestionName())
		}
	}
	return names
}

func distribution(question string, tally map[float64]int) Distribution {
	d := Distribution{Question: question, Bars: []Bar{}}
	var sum float64
	for _, mark := range slices.Sorted(maps.Keys(tally)) {
		d.Bars, d.Count, sum = append(d.Bars, Bar{mark, tally[mark]}), d.Count+tally[mark], sum+mark*float64(tally[mark])
	}
	d.Mean = sum / float64(max(d.Count, 1))
	return d
}
