package marks

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const formText = `version = 1
name = "ગણિત \"A\""
blank = "blank.png"
numerals = "gu"
rounding = "up"

fields = [
  { name = "roll", role = "id", digits = 4, box = [0, 0, 80, 20], barcode = [100, 0, 180, 20] },
  { name = "a1", role = "mark", question = "1", max = 2.5, box = [0, 30, 20, 50] },
  { name = "a2", role = "mark", box = [20, 30, 40, 50] },
  { name = "total", role = "total", box = [40, 30, 60, 50] },
]

[[best]]
count = 1
questions = ["1", "a2"]
`

func loadText(t *testing.T, text string) (*Form, error) {
	dir := t.TempDir()
	var blank bytes.Buffer
	if err := png.Encode(&blank, image.NewGray(image.Rect(0, 0, 200, 100))); err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string][]byte{"blank.png": blank.Bytes(), "form.toml": []byte(text)} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return LoadForm(filepath.Join(dir, "form.toml"))
}

func TestFormsAsEditorsSaveThemEncodeAlike(t *testing.T) {
	windows := strings.ReplaceAll(formText, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	for name, text := range map[string]string{
		"plain": formText, "BOM and CRLF": "\uFEFF" + windows, "UTF-16": wide, "ANSI comment": "# caf\xE9\n" + formText,
		"capitals": strings.ReplaceAll(formText, `"mark"`, `"Mark "`), "no version": strings.TrimPrefix(formText, "version = 1"),
	} {
		form, err := loadText(t, text)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := form.Encode(); err != nil || string(got) != formText {
			t.Errorf("%s: %v\n%s", name, err, got)
		}
	}
}

func TestFormErrorsNameTheKey(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"version = 1", "version = 2\ncolour = 1", "version: 2 is newer"},
		{"rounding", "ronding", "ronding: unknown key"},
		{`"up"`, `"down"`, `rounding: "down"`},
		{`"gu"`, `"fr"`, `numerals: "fr"`},
		{"blank.png", "gone.png", `blank "gone.png"`},
		{"max = 2.5", "maks = 2.5", "fields[a1].maks: unknown key"},
		{"max = 2.5", "max = nan", "fields[a1].max: NaN"},
		{"max = 2.5", "digits = 2", "fields[a1].digits: is only for an id"},
		{`name = "a2"`, `name = "a1"`, "fields[a1].name: is used twice"},
		{`name = "total", `, "", "fields[4].name: is missing"},
		{`role = "total"`, `role = "sum"`, `fields[total].role: "sum"`},
		{`role = "total"`, `role = "subtotal"`, "fields[total].question"},
		{`role = "total"`, `role = "id"`, "only one may be the id"},
		{"[40, 30, 60, 50]", "[40, 30, 20, 20]", "fields[total].box: [40 30 20 20] is empty"},
		{"[40, 30, 60, 50]", "[40, 30, 60]", "fields[total].box: must be a list of 4"},
		{"[40, 30, 60, 50]", "[40, 30, 60, 150]", "is off the blank"},
		{"[40, 30, 60, 50]", "[22, 30, 42, 50]", "lies over the box of a2"},
		{`["1", "a2"]`, `["1", "9"]`, `best[1].questions: no field belongs to question "9"`},
		{`["1", "a2"]`, `["1", "1"]`, "listed twice"},
		{"count = 1", "count = 3", "best[1].count"},
	} {
		if _, err := loadText(t, strings.Replace(formText, c.old, c.changed, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.changed, err, c.want)
		}
	}
}

func FuzzParseForm(f *testing.F) {
	f.Add([]byte(formText))
	f.Fuzz(func(t *testing.T, data []byte) {
		form, err := ParseForm(data)
		if err != nil {
			return
		}
		text, err := form.Encode()
		if err != nil {
			t.Fatal(err)
		}
		if again, err := ParseForm(text); err != nil || !reflect.DeepEqual(again.Fields, form.Fields) {
			t.Fatalf("%v after encoding as\n%s", err, text)
		}
	})
}

func TestTheExampleFormIsUsable(t *testing.T) {
	if reader, err := NewReader("../../configs/cover.toml"); err != nil || len(reader.Form().Best) != 1 {
		t.Error(err)
	}
}
