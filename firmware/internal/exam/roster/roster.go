package roster

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The limits on a roster.
const (
	MaxBytes       = 16 << 20
	mostCandidates = 200_000            // a whole district's; a longer list is refused, to bound the memory
	mostLines      = 2 * mostCandidates // allowing a blank line after each candidate
	mostColumns    = 64                 // the rest are not looked at
	longestName    = 200                // letters; the rest is cut, since it is only shown
	mostNotes      = 20                 // on one file; more would not be read
)

var errTooLong = fmt.Errorf("a roster holds at most %d candidates", mostCandidates)

// Roster is the candidates of a file, in its order, each once.
type Roster struct {
	Candidates []Candidate `json:"candidates"`
	Notes      []string    `json:"notes"` // what was passed over or assumed; show them to the person
}

// table is a text file, or one sheet of a workbook.
type table struct {
	name  string // of the sheet
	lines []line
}

// line is a row that is not empty.
type line struct {
	number int
	cells  []string
}

func (t *table) add(number int, cells []string) error {
	cells = slices.Clone(cells[:min(len(cells), mostColumns)])
	for i := range cells {
		cells[i] = tidy(cells[i])
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		t.lines = append(t.lines, line{number, cells})
	}
	if len(t.lines) > mostLines {
		return errTooLong
	}
	return nil
}

func (t *table) place(l line) string {
	if t.name != "" {
		return fmt.Sprintf("row %d of %q", l.number, t.name)
	}
	return fmt.Sprintf("line %d", l.number)
}

func (l line) cell(column int) string {
	if column < 0 || column >= len(l.cells) {
		return ""
	}
	return l.cells[column]
}

// Load reads the roster in a file.
func Load(path string) (Roster, error) {
	file, err := os.Open(path)
	if err != nil {
		return Roster{}, fmt.Errorf("roster: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return Roster{}, fmt.Errorf("roster: %w", err)
	}
	list, err := Parse(data)
	if err != nil {
		return Roster{}, fmt.Errorf("%s: %w", path, err)
	}
	return list, nil
}

// Parse reads a CSV or xlsx file, telling which by its content. Each error is worded for the person
// who saved the file.
func Parse(data []byte) (Roster, error) {
	r := reader{Roster: Roster{Notes: []string{}}, seen: map[string]entry{}}
	var tables []table
	var err error
	switch {
	case len(data) > MaxBytes:
		err = fmt.Errorf("a roster is at most %d MB", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		tables, err = workbookTables(data)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		err = errors.New("this is an old .xls workbook, or one with a password: save it as xlsx or CSV, with no password")
	default:
		tables, err = r.textTables(data)
	}
	if err == nil {
		err = r.read(tables)
	}
	if err != nil {
		return Roster{}, err
	}
	return r.Roster, nil
}

type reader struct {
	Roster
	seen map[string]entry
}

type entry struct{ place, name string }

func (r *reader) note(format string, values ...any) {
	if len(r.Notes) < mostNotes {
		r.Notes = append(r.Notes, fmt.Sprintf(format, values...))
	} else if len(r.Notes) == mostNotes {
		r.Notes = append(r.Notes, "and more of the kind")
	}
}

// read takes every table that has headings, since offices keep a sheet for each class.
func (r *reader) read(tables []table) error {
	tables = slices.DeleteFunc(tables, func(t table) bool { return len(t.lines) == 0 })
	if len(tables) == 0 {
		return errors.New("the file is empty")
	}
	anyHeaded := slices.ContainsFunc(tables, func(t table) bool { return t.headingLine() >= 0 })
	for i, t := range tables {
		if t.headingLine() < 0 && (anyHeaded || i > 0) {
			r.note("the sheet %q was passed over: it has no column headed as ids", t.name)
			continue
		}
		if err := r.readTable(t); err != nil {
			return err
		}
	}
	if len(r.Candidates) == 0 {
		return errors.New("no candidates were found: there is no id with a digit in it below the headings")
	}
	return nil
}

func (r *reader) readTable(t table) error {
	columns, err := t.layout()
	if err != nil {
		return err
	}
	if columns.guessed {
		r.note("no heading names the ids, so they were taken from column %d, from %s on", columns.id+1, t.place(t.lines[columns.first]))
	}
	for _, l := range t.lines[columns.first:] {
		if l.isHeading() {
			// A second list in the same sheet may have its columns elsewhere.
			if columns, err = l.columns(); err != nil {
				return fmt.Errorf("%s: %w", t.place(l), err)
			}
		} else if err := r.readLine(t.place(l), l, columns); err != nil {
			return fmt.Errorf("%s: %w", t.place(l), err)
		}
	}
	return nil
}

func (r *reader) readLine(place string, l line, columns layout) error {
	id, err := savedID(l.cell(columns.id))
	name := columns.nameIn(l)
	if !l.isCandidate(columns.id) {
		r.note("%s has no id, and was passed over: %.60q", place, tidy(strings.Join(l.cells, " ")))
		return nil
	}
	earlier, repeated := r.seen[Key(id)]
	switch {
	case err != nil:
		return err
	case repeated && !strings.EqualFold(earlier.name, name):
		return fmt.Errorf("the id %s is given to %q, but %s gives it to %q: correct one of them", id, name, earlier.place, earlier.name)
	case repeated:
		r.note("%s repeats the id %s of %s", place, id, earlier.place)
	case len(r.Candidates) == mostCandidates:
		return errTooLong
	default:
		r.seen[Key(id)], r.Candidates = entry{place, name}, append(r.Candidates, Candidate{id, name})
	}
	return nil
}

var (
	// A footer is "Total", or words with a number, such as "Page 1 of 2".
	totalLabel = regexp.MustCompile(`(?i)^(?:(?:grand |sub ?)?total|કુલ|जम्मा|कुल)(?:$|[ :])`)
	sentence   = regexp.MustCompile(`[\pL\pM]{4}[:,]? |\d [\pL\pM]{4}|^#`)

	wholeDecimal = regexp.MustCompile(`^(\d+)[.,]0{1,2}$`)
	grouped      = regexp.MustCompile(`^\d{1,3}(?:,\d\d)*(?:[,'’]\d{3})+$`)
	scientific   = regexp.MustCompile(`^\d(?:[.,]\d+)?[eE]\+\d+$`)
	madeADate    = regexp.MustCompile(`^(?:\d\d?-` + months + `|` + months + `-\d\d)$`)
	quotedText   = regexp.MustCompile(`^(?:="(.*)"|'(.*))$`)
)

const months = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"

func (l line) isCandidate(column int) bool {
	filled := slices.DeleteFunc(slices.Clone(l.cells), func(cell string) bool { return cell == "" })
	id := l.cell(column)
	return strings.ContainsFunc(id, unicode.IsDigit) && !totalLabel.MatchString(filled[0]) && (len(filled) > 1 || !sentence.MatchString(id))
}

// savedID undoes what a spreadsheet does to an id, and refuses what cannot be undone.
func savedID(cell string) (string, error) {
	id, err := CleanID(quotedText.ReplaceAllString(cell, "$1$2"))
	if scientific.MatchString(id) || madeADate.MatchString(id) {
		return "", fmt.Errorf("a spreadsheet has turned the id into %s, and its digits are lost: format the column as text and enter the ids again", id)
	}
	id = wholeDecimal.ReplaceAllString(id, "$1")
	if grouped.MatchString(id) {
		id = strings.Map(keepDigit, id)
	}
	return id, err
}

func keepDigit(r rune) rune {
	if unicode.IsDigit(r) {
		return r
	}
	return -1
}
