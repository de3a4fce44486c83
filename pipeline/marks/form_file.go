package marks

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"strconv"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/textfile"
)

// formVersion is the newest format of form file that is understood.
const formVersion = 1

// LoadForm reads a form file, and checks it against its blank picture.
func LoadForm(path string) (*Form, error) {
	form, _, err := loadForm(path)
	return form, err
}

func loadForm(path string) (*Form, image.Image, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, nil, fmt.Errorf("form: %w", err)
	}
	form, err := ParseForm(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	blank, err := openBlank(form.BlankPath(path))
	if err != nil {
		return nil, nil, fmt.Errorf("%s: blank %q: %w", path, form.Blank, err)
	}
	if err := form.validateOn(blank.Bounds().Size()); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return form, blank, nil
}

// BlankPath returns where the blank picture is, given where the form file is.
func (f *Form) BlankPath(formPath string) string {
	blank := strings.ReplaceAll(f.Blank, `\`, "/")
	if filepath.IsAbs(blank) {
		return blank
	}
	return filepath.Join(filepath.Dir(formPath), blank)
}

func openBlank(path string) (image.Image, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return nil, err
	}
	return document.Page(context.Background(), 0)
}

// ParseForm reads and validates the text of a form file. It does not look at the blank.
func ParseForm(data []byte) (*Form, error) {
	var form Form
	// A newer file's unknown keys are not its fault, so Validate speaks for it.
	if problems := textfile.DecodeTOML(data, &form); len(problems) > 0 && form.Version <= formVersion {
		return nil, firstFew(problems)
	}
	plain := func(word string) string { return strings.ToLower(strings.TrimSpace(word)) }
	form.Numerals, form.Rounding = plain(form.Numerals), plain(form.Rounding)
	for i, field := range form.Fields {
		form.Fields[i].Role = Role(plain(string(field.Role)))
	}
	if err := form.Validate(); err != nil {
		return nil, err
	}
	return &form, nil
}

// firstFew keeps a mistake that is repeated in every field from filling the screen.
func firstFew(problems []error) error {
	const shown = 8
	if len(problems) > shown {
		problems = append(problems[:shown:shown], fmt.Errorf("and %d more", len(problems)-shown))
	}
	return errors.Join(problems...)
}

// Encode returns a valid form as the text of a form file, with one field a line.
func (f *Form) Encode() ([]byte, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	text := fmt.Appendf(nil, "version = %d\nname = %s\nblank = %s\nnumerals = %s\n", formVersion, quoted(f.Name), quoted(f.Blank), quoted(f.Numerals))
	if f.Rounding != "" {
		text = fmt.Appendf(text, "rounding = %s\n", quoted(f.Rounding))
	}
	text = append(text, "\nfields = [\n"...)
	for _, field := range f.Fields {
		text = fmt.Appendf(text, "  { %s },\n", strings.Join(field.pairs(), ", "))
	}
	text = append(text, "]\n"...)
	for _, rule := range f.Best {
		questions := make([]string, len(rule.Questions))
		for i, question := range rule.Questions {
			questions[i] = quoted(question)
		}
		text = fmt.Appendf(text, "\n[[best]]\ncount = %d\nquestions = [%s]\n", rule.Count, strings.Join(questions, ", "))
	}
	return text, nil
}

func (f Field) pairs() []string {
	list := func(box pipeline.Box) string { return strings.ReplaceAll(fmt.Sprint(box), " ", ", ") }
	pairs := []string{"name = " + quoted(f.Name), "role = " + quoted(string(f.Role))}
	if f.Question != "" {
		pairs = append(pairs, "question = "+quoted(f.Question))
	}
	if f.Max > 0 {
		pairs = append(pairs, "max = "+strconv.FormatFloat(f.Max, 'f', -1, 64))
	}
	if f.Digits > 0 {
		pairs = append(pairs, "digits = "+strconv.Itoa(f.Digits))
	}
	pairs = append(pairs, "box = "+list(f.Box))
	if f.Barcode != (pipeline.Box{}) {
		pairs = append(pairs, "barcode = "+list(f.Barcode))
	}
	return pairs
}

// quoted is enough for TOML, since Validate refuses control characters.
func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
