// Package exam keeps the sheets of named exams, and what people decide about them.
//
// A sheet's first reading is never changed. Each correction or decision is added to its history, and
// its state is worked out again from the two with marks.Check. A review goes like this:
//
//	exams := exam.NewStore(data)
//	list, _ := exams.List()
//	e, _ := exams.Exam(list[0].ID)
//	queue, _ := e.List(exam.Query{Status: exam.Review})
//	sheet, _ := e.Sheet(queue[0].Number)    // with e.CellPicture and e.Photo
//	sheet, _ = e.Correct(sheet.Ref(), map[string]string{"a1": "2½", "total": "14"})
//	sheet, _ = e.Decide(sheet.Ref(), sheet.Choices[0])
//
// Package roster reads the file for Exam.SetRoster, and workbook.Export writes an exam out.
//
// Everything is safe for concurrent use. An error that is a Refusal (see errors.As) is the asker's
// mistake, is worded for them, and has changed nothing; any other is a fault of the storage.
package exam

import (
	"cmp"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

const longestName = 100 // letters of an exam's or an author's name: one line on the review page

// Refusal is an error in what was asked.
type Refusal = store.Refusal

// The refusals that a caller may want to tell apart, with errors.Is.
const (
	ErrNotFound  Refusal = "not found"
	ErrStale     Refusal = "someone else has changed this sheet: look at it again"
	ErrOtherForm Refusal = "the exam already has sheets on another form: start an exam with another name"
)

func refuse(format string, values ...any) error { return Refusal(fmt.Sprintf(format, values...)) }

// Store is the exams of a data folder.
type Store struct{ data *store.Store }

// NewStore returns the exams kept in data. For a test, give it store.NewWriter(t.TempDir()).
func NewStore(data *store.Store) *Store { return &Store{data} }

// Exam is one named stack of answer books.
type Exam struct {
	ID       int64       `json:"id"`
	Name     string      `json:"name"`
	Numerals string      `json:"numerals"`
	Form     *marks.Form `json:"-"` // the exam's own copy; nil if each sheet's table is found by itself

	origin string
	data   *store.Store
}

// List returns every exam, newest first.
func (s *Store) List() (exams []*Exam, err error) {
	err = s.data.Read(func(tx store.Tx) error {
		exams, err = s.find(tx, "ORDER BY id DESC")
		return err
	})
	return exams, err
}

// Exam returns the exam with this ID, or ErrNotFound.
func (s *Store) Exam(id int64) (*Exam, error) { return s.one("WHERE id = ?", id) }

// Named returns the exam with this name, or ErrNotFound.
func (s *Store) Named(name string) (*Exam, error) { return s.one("WHERE name = ?", tidyName(name)) }

// Choose returns the exam with this name, or with no name the only one. Its refusal lists the names.
func (s *Store) Choose(name string) (*Exam, error) {
	exams, err := s.List()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, e := range exams {
		if e.IsNamed(name) || name == "" && len(exams) == 1 {
			return e, nil
		}
		names = append(names, strconv.Quote(e.Name))
	}
	if len(exams) == 0 {
		return nil, Refusal("there are no exams in this data folder")
	}
	return nil, refuse("name one of the exams: %s", strings.Join(names, ", "))
}

// IsNamed ignores case and spacing.
func (e *Exam) IsNamed(name string) bool { return strings.EqualFold(e.Name, tidyName(name)) }

func (s *Store) one(condition string, value any) (exam *Exam, err error) {
	err = s.data.Read(func(tx store.Tx) error {
		exams, err := s.find(tx, condition, value)
		if err != nil {
			return err
		}
		if len(exams) == 0 {
			return fmt.Errorf("exam %#v: %w", value, ErrNotFound)
		}
		exam = exams[0]
		return nil
	})
	return exam, err
}

func (s *Store) find(tx store.Tx, condition string, args ...any) ([]*Exam, error) {
	return collect(tx, func(rows *sql.Rows) (*Exam, error) {
		e, form := &Exam{data: s.data}, []byte(nil)
		err := rows.Scan(&e.ID, &e.Name, &e.origin, &form, &e.Numerals)
		if err == nil && len(form) > 0 {
			e.Form, err = marks.ParseForm(form)
		}
		return e, err
	}, "SELECT id, name, origin, form, numerals FROM exams "+condition, args...)
}

// Start returns the exam with this name, making it if need be. The exam takes its own copy of the
// form file and its blank. With no formPath, an exam that exists is left as it is, and a new one finds
// each sheet's table by itself, in these numerals ("" for en). Once an exam has sheets, a form that
// differs gives ErrOtherForm.
func (s *Store) Start(name, formPath, numerals string) (*Exam, error) {
	wanted := &Exam{Name: tidyName(name), Numerals: cmp.Or(numerals, "en")}
	if err := CheckName(name); err != nil {
		return nil, err
	}
	var blank []byte
	if formPath != "" {
		form, err := marks.LoadForm(formPath)
		if err == nil {
			blank, err = os.ReadFile(form.BlankPath(formPath))
		}
		if err != nil {
			return nil, Refusal(err.Error())
		}
		form.Blank = "blank" + strings.ToLower(filepath.Ext(form.Blank))
		wanted.Form, wanted.Numerals = form, form.Numerals
	}
	if !slices.Contains([]string{"en", "gu", "ne", "hi"}, wanted.Numerals) {
		return nil, refuse("numerals: %q is not one of en, gu, ne, hi", numerals)
	}
	return s.start(wanted, blank)
}

// NewScratch returns an exam that makes a station's checks, but writes nothing. The form may be nil.
func NewScratch(form *marks.Form) (e *Exam, discard func() error, err error) {
	data := store.NewMemory()
	e, err = NewStore(data).start(&Exam{Name: "Marks", Form: form}, nil)
	return e, data.Close, err
}

func (s *Store) start(wanted *Exam, blank []byte) (*Exam, error) {
	form, err := wanted.formText()
	if err != nil {
		return nil, err
	}
	wanted.data = s.data
	err = s.data.Write(func(tx store.Tx) error {
		var kept string
		var used bool
		err := tx.QueryRow("SELECT form, EXISTS (SELECT 1 FROM sheets WHERE exam = id) FROM exams WHERE name = ?", wanted.Name).Scan(&kept, &used)
		switch {
		case err != nil && !errors.Is(err, sql.ErrNoRows):
			return err
		case err == nil && (form == "" || used && form == kept):
			return nil
		case used:
			return ErrOtherForm
		}
		err = tx.QueryRow(`INSERT INTO exams (name, origin, form, numerals) VALUES (?, ?, ?, ?)
			ON CONFLICT DO UPDATE SET form = excluded.form, numerals = excluded.numerals RETURNING id`,
			wanted.Name, rand.Text(), form, wanted.Numerals).Scan(&wanted.ID)
		if err != nil || form == "" {
			return err
		}
		return errors.Join(s.data.WriteFile(wanted.file(wanted.Form.Blank), blank), s.data.WriteFile(wanted.file(formFile), []byte(form)))
	})
	if err != nil {
		return nil, err
	}
	return s.Named(wanted.Name)
}

const formFile = "form.toml"

// FormPath is the exam's own form file, for marks.NewReader or to start another exam with. It is "" if there is none.
func (e *Exam) FormPath() string {
	if e.Form == nil {
		return ""
	}
	return e.data.Path(e.file(formFile))
}

func (e *Exam) file(name string) string { return filepath.Join(store.ExamFolder(e.ID), name) }

func (e *Exam) formText() (string, error) {
	if e.Form == nil {
		return "", nil
	}
	text, err := e.Form.Encode()
	return string(text), err
}

// CheckName refuses what cannot be the name of an exam.
func CheckName(name string) error {
	name = tidyName(name)
	if name == "" || !utf8.ValidString(name) || utf8.RuneCountInString(name) > longestName || strings.ContainsFunc(name, unicode.IsControl) {
		return refuse("an exam's name must be one line of 1 to %d letters", longestName)
	}
	return nil
}

func tidyName(name string) string { return strings.Join(strings.Fields(norm.NFC.String(name)), " ") }

// collect runs a query and reads each of its rows. The list is never nil, so that it is [] in JSON.
func collect[T any](tx store.Tx, read func(*sql.Rows) (T, error), query string, args ...any) ([]T, error) {
	rows, err := tx.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []T{}
	for rows.Next() {
		one, err := read(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, one)
	}
	return all, rows.Err()
}

func single[T any](rows *sql.Rows) (value T, err error) {
	err = rows.Scan(&value)
	return value, err
}
