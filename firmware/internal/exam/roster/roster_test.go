package roster

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

const clean = "Roll No,Name\n007,આશા\n12,Bir\n"

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func TestFilesAsOfficesSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"clean":            clean,
		"BOM and CRLF":     "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"Unicode text":     utf16(strings.ReplaceAll(clean, ",", "\t"), unicode.LittleEndian, unicode.UseBOM),
		"unmarked UTF-16":  utf16(clean, unicode.BigEndian, unicode.IgnoreBOM),
		"semicolons":       "Roll No;Name;Fee\n007;આશા;1,5\n12;Bir;2,5\n",
		"sep line":         "sep=|\nRoll No|Name\n007|આશા\n12|Bir",
		"titles and total": "School 4, Class 10\nSeat no:,1 to 60\n,,\nSr. No.,Student's Name,Seat No.,Father's name\n1,આશા,007,A\n\n2,Bir,12,B\nTotal,,2\n",
		"repeated heading": "Roll No,Name\n007,આશા\nPage 1 of 2\nName,Roll No\nBir,12\n",
		"Gujarati":         "ક્રમ,બેઠક નંબર,વિદ્યાર્થીનું નામ\n૧,૦૦૭,આશા\n૨,૧૨,Bir\n",
		"Nepali":           "क्र.सं.,सिम्बोल नं.,नाम थर\n१,००७,આશા\n२,१२,Bir\n",
		"two languages":    "ID,Roll no / રોલ નં,Name (in full)\n1,007,આશા\n2,12,Bir\n",
		"chosen column":    "Roll No,Cover id,Seat No,Name\n1,007,5,આશા\n2,12,6,Bir\n",
		"guarded numbers":  "id,name\n=\"007\",આશા\n12.0,Bir\n",
		"stray spaces":     " id , name \n'007\u00A0, \"આશા\"\n\u200E12 ,Bir\n",
		"repeated line":    clean + "7,આશા\n",
		"no headings":      "007,આશા\n12,Bir\n",
		"address lines":    "id,name,address\n007,આશા,\"Flat 2\n14, Market Road\"\n12,Bir,\n",
	} {
		if list, err := Parse([]byte(text)); err != nil || fmt.Sprint(list.Candidates) != "[{007 આશા} {12 Bir}]" {
			t.Errorf("%s: got %v, %v", name, list, err)
		}
	}
}

func TestWhatIsPassedOverOrAssumedIsNoted(t *testing.T) {
	for text, want := range map[string]string{
		clean + ",Chandra\n":   "line 4 has no id",
		clean + "12,Bir\n":     "line 4 repeats the id 12 of line 3",
		"id,name\n1,Jos\xE9\n": "Windows-1252",
		clean + "5,\xFF\n":     "not UTF-8",
		"5\n6\n":               "column 1",
	} {
		if list, err := Parse([]byte(text)); err != nil || len(list.Notes) != 1 || !strings.Contains(list.Notes[0], want) {
			t.Errorf("%q: got %v, %v; want the note %q", text, list, err, want)
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "is empty",
		"Roll No,Name\n":                "no candidates",
		clean + "07,Chandra\n":          `line 4: the id 07 is given to "Chandra", but line 2`,
		clean + "2.10124E+11,Chandra\n": "line 4: a spreadsheet has turned the id into 2.10124E+11",
		clean + "12-Mar,Chandra\n":      "its digits are lost",
		"Roll No,Seat No\n1,101\n":      `both "Roll No" and "Seat No"`,
		"1,101,A\n2,102,B\n":            "not clear which column",
		"S.N.,Name\n1,A\n2,B\n":         "serial numbers",
		"id,name\n1,\"A\n2,B\n3,C\n":    "line 2 has a quote",
		"\xD0\xCF\x11\xE0":              "old .xls",
		"PK\x03\x04":                    "not an xlsx workbook",
		"<html><table>":                 "web page",
		"\x89PNG\x00\x00\x00\x0d":       "neither",
		strings.Repeat("1", MaxBytes+1): "at most 16 MB",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func workbookOf(t testing.TB, lastID any) []byte {
	book := excelize.NewFile()
	defer book.Close()
	must := func(_ any, err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for sheet, rows := range map[string][][]any{
		"Sheet1": {{"Read this first"}},
		"Class":  {{"Class 10"}, {}, {"Sr", "Seat No", "First name", "Surname"}, {1, 7, "A", "B"}, {2, "008", "C"}, {3, 210123456789012, "D"}, {4, lastID, "E"}},
	} {
		must(book.NewSheet(sheet))
		for i, row := range rows {
			must(nil, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	zeros, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("0000")})
	must(nil, err)
	must(nil, book.SetCellStyle("Class", "B4", "B4", zeros))
	data, err := book.WriteToBuffer()
	must(nil, err)
	return data.Bytes()
}

func TestWorkbookNumbersKeepTheirDigits(t *testing.T) {
	list, err := Parse(workbookOf(t, 9.0))
	if err != nil || fmt.Sprint(list.Candidates) != "[{0007 A B} {008 C} {210123456789012 D} {9 E}]" || len(list.Notes) != 1 {
		t.Errorf("got %v, %v", list, err)
	}
	if _, err := Parse(workbookOf(t, 2.10123456789012e17)); err == nil || !strings.Contains(err.Error(), `row 7 of "Class"`) {
		t.Errorf("an id with digits lost gave %v", err)
	}
}

func TestKeyIgnoresOnlySpelling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ids := rapid.StringMatching(`[1-9A-Z][0-9A-Z-]{0,8}`)
		id, other := ids.Draw(t, "id"), ids.Draw(t, "other")
		respelt := " ૦0" + strings.NewReplacer("1", "१", "2", "૨", "A", "a ").Replace(id)
		if Key(respelt) != Key(id) || (Key(id) == Key(other)) != (id == other) {
			t.Errorf("keys %q, %q, %q", Key(id), Key(respelt), Key(other))
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(clean))
	f.Add([]byte("sep=;\n\"5\";x\n'6;y"))
	f.Add(workbookOf(f, 9))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, _ := Parse(data)
		seen := map[string]bool{"": true}
		for _, candidate := range list.Candidates {
			if seen[Key(candidate.ID)] {
				t.Fatalf("the id %q is empty or repeated", candidate.ID)
			}
			seen[Key(candidate.ID)] = true
		}
	})
}
