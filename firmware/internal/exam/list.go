package exam

import (
	"cmp"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

const (
	defaultLimit = 50   // rows, when a query sets no limit
	largestLimit = 1000 // rows, so that one query cannot hold up a scan
)

// Query picks a page of sheets.
type Query struct {
	Status Status // "" for any; Review gives the queue
	ID     string // only this candidate's sheets
	After  int64  // the last Number of the page before, or 0 for the first page
	Newest bool   // newest first
	Limit  int    // 0 for 50; at most 1000
}

// List returns a page of sheets, oldest first.
func (e *Exam) List(query Query) ([]Summary, error) {
	condition, args := "", []any{}
	and := func(wanted bool, test string, value any) {
		if wanted {
			condition, args = condition+" AND "+test, append(args, value)
		}
	}
	and(query.Status != "", "s.status = ?", query.Status)
	and(query.ID != "", "s.key = ?", roster.Key(query.ID))
	and(query.After > 0 && !query.Newest, "s.number > ?", query.After)
	and(query.After > 0 && query.Newest, "s.number < ?", query.After)
	condition += " ORDER BY s.number"
	if query.Newest {
		condition += " DESC"
	}
	var rows []row
	err := e.data.Read(func(tx store.Tx) (err error) {
		rows, err = e.rows(tx, condition+" LIMIT ?", append(args, pageSize(query.Limit))...)
		return err
	})
	if err != nil {
		return nil, err
	}
	return e.summaries(rows)
}

func pageSize(limit int) int { return min(cmp.Or(max(limit, 0), defaultLimit), largestLimit) }

// Counts are the sheets of each status, and the candidates of the roster.
type Counts struct {
	Accepted  int `json:"accepted"`
	Review    int `json:"review"`
	Settled   int `json:"settled"`
	Withdrawn int `json:"withdrawn"`
	Roster    int `json:"roster"`
	Missing   int `json:"missing"`
}

func (c Counts) String() string {
	text := fmt.Sprintf("%d accepted, %d to check, %d settled, %d withdrawn", c.Accepted, c.Review, c.Settled, c.Withdrawn)
	if c.Roster > 0 {
		text += fmt.Sprintf("; %d of %d candidates missing", c.Missing, c.Roster)
	}
	return text
}

// Counts says how far the exam has got.
func (e *Exam) Counts() (c Counts, err error) {
	const sheets = "(SELECT count(*) FROM sheets WHERE exam = ?1 AND status = "
	err = e.data.Read(func(tx store.Tx) error {
		return tx.QueryRow("SELECT "+sheets+"'accepted'), "+sheets+"'review'), "+sheets+"'settled'), "+sheets+"'withdrawn'), "+
			"count(*), count(*) FILTER (WHERE "+isMissing+") FROM roster WHERE exam = ?1", e.ID).
			Scan(&c.Accepted, &c.Review, &c.Settled, &c.Withdrawn, &c.Roster, &c.Missing)
	})
	return c, err
}

// row is a summary not yet decoded, which can wait until the database is free again. Its fields are exported for gob.
type row struct {
	Summary
	Time               string
	Verdict            []byte
	Twinned, OffRoster bool
}

func (e *Exam) rows(tx store.Tx, condition string, args ...any) ([]row, error) {
	all, err := collect(tx, func(rows *sql.Rows) (r row, err error) {
		var read string // the id as the sheet has it
		err = rows.Scan(&r.Number, &r.Version, &r.Status, &r.ID, &r.Name, &r.Time, &r.Source, &r.Station, &r.Verdict, &r.Twinned, &r.OffRoster, &read)
		// Whichever has kept its leading zeros.
		if len(read) > len(r.ID) && strings.HasPrefix(read, "0") {
			r.ID = read
		}
		return r, err
	}, `SELECT s.number, s.version, s.status, coalesce(r.candidate, s.candidate), coalesce(r.name, ''), s.clock, s.source, s.station,
		s.verdict, s.twinned, s.unlisted AND NOT s.admitted, s.candidate
		FROM sheets s LEFT JOIN roster r ON r.exam = s.exam AND r.key = s.key WHERE s.exam = ?`+condition, append([]any{e.ID}, args...)...)
	for i := 0; i < len(all) && err == nil; i++ {
		if all[i].Twinned {
			all[i].Twins, err = e.twins(tx, all[i].Number, shownTwins)
		}
	}
	return all, err
}

func (e *Exam) summaries(rows []row) ([]Summary, error) {
	all := make([]Summary, len(rows))
	for i, r := range rows {
		v := verdict{Values: map[string]string{}, Scores: map[string]float64{}}
		clock, err := time.Parse(time.RFC3339, r.Time)
		if err == nil {
			err = json.Unmarshal(r.Verdict, &v)
		}
		if err != nil {
			return nil, fmt.Errorf("sheet %d is damaged: %w", r.Number, err)
		}
		s := r.Summary
		s.Clock, s.Form, s.Sum, s.Total, s.Ruling, s.Slips, s.Values = clock, e.formOr(v.Form), v.Sum, v.Total, v.Ruling, v.Slips, v.Values
		s.Scores = v.Scores
		s.Problems = append(r.examProblems(s.Form), v.Problems...)
		if s.Status == Accepted || s.Status == Settled {
			s.Result = new(v.result(s.Form))
		}
		all[i] = s
	}
	return all, nil
}

// examProblems are those that come from the roster and the other sheets.
func (r row) examProblems(form *marks.Form) []marks.Problem {
	problems := []marks.Problem{}
	for _, twin := range r.Twins {
		problem := marks.Problem{Code: Duplicate}
		switch twin.Why {
		case SameID:
			problem.Fields, problem.Text = []string{idField(form)}, fmt.Sprintf("sheet %d has the same id, %s", twin.Number, r.ID)
		case SamePhoto:
			problem.Text = fmt.Sprintf("sheet %d is the very same picture", twin.Number)
		case SameMarks:
			problem.Text = fmt.Sprintf("sheet %d has the same marks, and may be the same book", twin.Number)
		}
		problems = append(problems, problem)
	}
	if r.OffRoster {
		problems = append(problems, marks.Problem{Code: NotOnRoster, Fields: []string{idField(form)}, Text: "the id " + r.ID + " is not on the roster"})
	}
	return problems
}

// Sheet returns one sheet in full, or ErrNotFound.
func (e *Exam) Sheet(number int64) (sheet Sheet, err error) {
	err = e.data.Read(func(tx store.Tx) error {
		sheet, err = e.sheet(tx, number)
		return err
	})
	return sheet, err
}

func (e *Exam) sheet(tx store.Tx, number int64) (Sheet, error) {
	s, err := e.load(tx, number)
	if err != nil {
		return Sheet{}, err
	}
	rows, err := e.rows(tx, " AND s.number = ?", number)
	if err != nil {
		return Sheet{}, err
	}
	summaries, err := e.summaries(rows)
	if err != nil {
		return Sheet{}, err
	}
	sheet := Sheet{Summary: summaries[0], IDField: s.idField, Cells: []Cell{}, History: append([]Change{}, s.history...)}
	if sheet.Pictureless, err = e.pictureless(tx, number); err != nil {
		return Sheet{}, err
	}
	sheet.Choices = s.choices(sheet.Summary)
	for _, field := range s.form.Fields {
		first := s.Cells[field.Name]
		sheet.Cells = append(sheet.Cells, Cell{
			Cell: s.cells[field.Name], Field: field, First: marks.Guess{Value: first.Value, Confidence: first.Confidence},
			Confirmed: s.confirmed[field.Name], Pictured: !sheet.Pictureless && slices.Contains(s.Pictured, field.Name),
			Flagged: slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return slices.Contains(p.Fields, field.Name) }),
		})
	}
	return sheet, nil
}
