package dataset

import (
	"image"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const table = "image\tx\ty\tw\th\ttext\twriter\tsplit\n00.png\t4\t8\t10\t20\tક\tw1\ttrain\n"

func TestParseTakesTablesAsPeopleSaveThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(table)
	for name, text := range map[string]string{
		"plain": table, "old Mac": strings.ReplaceAll(table, "\n", "\r"), "UTF-16": utf16,
		"Notepad":   "\ufeff" + strings.ReplaceAll(table, "\n", "\r\n"),
		"floats":    strings.Replace(table, "\t10", "\t10.0", 1),
		"reordered": "Split\tText\tImage\tWriter\tX\tY\tW\tH\n\nTrain\t\"ક\"\t00.png\tw1 \t4\t8\t10\t20\n\t\t\n",
	} {
		rows, err := Parse(strings.NewReader(text))
		if err != nil || len(rows) != 1 {
			t.Fatalf("%s: %v, %v", name, rows, err)
		}
		if want := (Row{"00.png", image.Rect(4, 8, 14, 28), "ક", "w1", "train", rows[0].Line, nil}); rows[0] != want {
			t.Errorf("%s: got %+v", name, rows[0])
		}
	}
}

func TestParseNamesTheFault(t *testing.T) {
	for want, text := range map[string]string{
		"empty": "", `no "image" column`: strings.ReplaceAll(table, "\t", ","),
		`line 2: x is "-4"`: strings.Replace(table, "\t4", "\t-4", 1), "no width": strings.Replace(table, "\t10", "\t0", 1),
		"not train or test": strings.Replace(table, "train", "dev", 1), "UTF-8": strings.Replace(table, "ક", "\xe9", 1),
	} {
		if _, err := Parse(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(table)
	f.Add(table + "a\t1\n")
	f.Fuzz(func(t *testing.T, text string) {
		rows, _ := Parse(strings.NewReader(text))
		for _, row := range rows {
			if row.Box.Empty() != (row.Box == image.Rectangle{}) || row.Box.Min.X < 0 || row.Box.Min.Y < 0 {
				t.Errorf("accepted the box %v", row.Box)
			}
		}
	})
}
