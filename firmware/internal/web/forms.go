package web

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"vachak/pipeline"
	"vachak/pipeline/marks"
)

const (
	formEnding   = ".toml"
	longestStem  = 60 // letters, which fit a file name in any script
	blankQuality = 95 // JPEG; high, since the blank of a form is made from it
)

// draft is a form on its way to or from the editor. The station keeps nothing of it until it is saved.
type draft struct {
	Form    *marks.Form    `json:"form"`
	Cells   []pipeline.Box `json:"cells"`   // all that were found, with a role or not
	Picture []byte         `json:"picture"` // the blank, as a JPEG
	Width   int            `json:"width"`
	Height  int            `json:"height"`
}

func newDraft(form *marks.Form, blank image.Image, cells []pipeline.Box) (draft, error) {
	picture, err := encodeJPEG(blank, blankQuality)
	return draft{form, cells, picture, blank.Bounds().Dx(), blank.Bounds().Dy()}, err
}

// fileStem makes a file's name out of a form's or an exam's.
func fileStem(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.N) })
	stem := []rune(strings.Join(words, "-"))
	return string(stem[:min(len(stem), longestStem)])
}

// chosenForm returns the path of a saved form or of an exam's own, or "" if neither is named.
func (s *server) chosenForm(file string, examID int64) (string, error) {
	if examID != 0 {
		e, err := s.Exams.Exam(examID)
		if err != nil {
			return "", err
		}
		return e.FormPath(), nil
	}
	if file == "" {
		return "", nil
	}
	path := filepath.Join(s.Forms, file+formEnding)
	if _, err := os.Stat(path); err != nil || filepath.Base(file) != file {
		return "", refusal{http.StatusNotFound, fmt.Sprintf("There is no form %.60q. Choose one from the list.", file)}
	}
	return path, nil
}

func (s *server) listForms(*http.Request) (any, error) {
	entries, err := os.ReadDir(s.Forms)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	files := []string{}
	for _, entry := range entries {
		if file, ok := strings.CutSuffix(entry.Name(), formEnding); ok && !strings.HasPrefix(file, ".") {
			files = append(files, file)
		}
	}
	return files, nil
}

// loadForm returns the form that the query names, with the file of its blank.
func (s *server) loadForm(r *http.Request) (*marks.Form, []byte, error) {
	examID, err := numberIn(r, "exam")
	if err != nil {
		return nil, nil, err
	}
	path, err := s.chosenForm(r.URL.Query().Get("file"), examID)
	if err != nil {
		return nil, nil, err
	} else if path == "" {
		return nil, nil, badInput("Choose a form from the list.")
	}
	form, err := marks.LoadForm(path)
	if err != nil {
		return nil, nil, badInput("The form must be mended or made again: %v", err)
	}
	blank, err := os.ReadFile(form.BlankPath(path))
	return form, blank, err
}

func (s *server) openForm(r *http.Request) (any, error) {
	form, data, err := s.loadForm(r)
	if err != nil {
		return nil, err
	}
	blank, err := decodeBlank(data)
	if err != nil {
		return nil, err
	}
	return newDraft(form, blank, nil)
}

func decodeBlank(data []byte) (image.Image, error) {
	blank, err := pipeline.Decode(data)
	if err != nil {
		return nil, badInput("The blank cannot be used: %v. Choose a JPEG or PNG picture.", err)
	}
	return blank, nil
}

// draftFromUpload finds the cells in a photo of a blank, unless its form file comes with it.
func (s *server) draftFromUpload(r *http.Request) (any, error) {
	data, err := readFile(r, "blank")
	if err != nil {
		return nil, err
	}
	blank, err := decodeBlank(data)
	if err != nil {
		return nil, err
	}
	text, err := readFile(r, "form")
	if err != nil {
		return nil, err
	} else if text == nil {
		return findCells(blank)
	}
	form, err := marks.ParseForm(text)
	if err != nil {
		return nil, badInput("The form file cannot be used: %v", err)
	}
	return newDraft(form, blank, nil)
}

func (s *server) draftFromCamera(*http.Request) (any, error) {
	frame := s.Station.Frame()
	if frame == nil {
		return nil, errNoFrame
	}
	return findCells(frame)
}

func findCells(photo image.Image) (draft, error) {
	found, err := marks.FindCells(photo)
	if err != nil {
		return draft{}, badInput("%v", err)
	}
	return newDraft(found.Form, found.Blank, found.Cells)
}

// saveForm replaces only the file that the editor was opened on.
func (s *server) saveForm(r *http.Request) (any, error) {
	var edited draft
	if err := readJSON(r, &edited); err != nil {
		return nil, err
	}
	if edited.Form == nil || fileStem(edited.Form.Name) == "" {
		return nil, badInput("Give the form a name, with a letter or a digit in it.")
	}
	blank, err := decodeBlank(edited.Picture)
	if err != nil {
		return nil, err
	}
	file := fileStem(edited.Form.Name)
	_, err = edited.Form.Save(filepath.Join(s.Forms, file+formEnding), blank, marks.SaveOptions{Replace: file == r.URL.Query().Get("replace")})
	if errors.Is(err, fs.ErrExist) {
		return nil, refusal{http.StatusConflict, fmt.Sprintf("There is already a form %s. Give this one another name.", file)}
	} else if err != nil {
		return nil, badInput("The form was not saved: %v", err)
	}
	return map[string]string{"file": file}, nil
}

// downloadForm sends a form file with its blank, for another station or for `vachak marks --form`.
func (s *server) downloadForm(w http.ResponseWriter, r *http.Request) error {
	form, blank, err := s.loadForm(r)
	if err != nil {
		return err
	}
	stem := cmp.Or(fileStem(form.Name), "form")
	form.Blank = stem + "-blank" + filepath.Ext(form.Blank)
	text, err := form.Encode()
	if err != nil {
		return err
	}
	asDownload(w, stem+".zip", "application/zip")
	archive := zip.NewWriter(w)
	for name, data := range map[string][]byte{stem + formEnding: text, form.Blank: blank} {
		file, err := archive.Create(name)
		if err == nil {
			_, err = file.Write(data)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}
