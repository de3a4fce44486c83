package roster

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// separatorLine is how some programs tell Excel what parts the columns.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t]*\n`)

func (r *reader) textTables(data []byte) ([]table, error) {
	text, err := r.decode(data)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(text)
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "<") || strings.HasPrefix(start, "%PDF") || strings.HasPrefix(start, `{\rtf`) {
		return nil, errors.New("this is a web page or a document, not a table: open it in a spreadsheet, and save it as xlsx or CSV")
	}
	separator := likeliestSeparator(text)
	if named := separatorLine.FindStringSubmatch(text); named != nil {
		separator, text = []rune(named[1])[0], text[len(named[0])-1:]
	}
	t, err := split(text, separator, mostLines+1)
	return []table{t}, err
}

func (r *reader) decode(data []byte) (string, error) {
	decoder := unicode.BOMOverride(unmarkedEncoding(data).NewDecoder())
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM).NewDecoder()
	}
	text, _, err := transform.Bytes(decoder, data)
	text = bytes.TrimRight(text, "\x00")
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return "", errors.New("it holds zero bytes, so it is damaged, or is neither an xlsx workbook nor a CSV file")
	}
	if !utf8.Valid(text) && mostlyUTF8(text) {
		r.note("some bytes are not UTF-8, and are shown as \uFFFD")
		text = bytes.ToValidUTF8(text, []byte("\uFFFD"))
	}
	if !utf8.Valid(text) {
		r.note(`the file is not Unicode, and was read as Windows-1252: if names look wrong, save it as "CSV UTF-8"`)
		text, err = charmap.Windows1252.NewDecoder().Bytes(text)
	}
	if bytes.Contains(text, []byte("???")) {
		r.note(`some letters were saved as "?": save the file as xlsx or "CSV UTF-8" to keep them`)
	}
	return string(text), err
}

// mostlyUTF8 tells a stray byte from a code page, whose letters seldom happen to be valid.
func mostlyUTF8(text []byte) bool {
	lead := 0
	for _, r := range string(text) {
		if r == utf8.RuneError {
			lead--
		} else if r >= utf8.RuneSelf {
			lead++
		}
	}
	return lead > 0
}

// unmarkedEncoding knows UTF-16 with no byte-order mark by the zero bytes of its separators and digits.
func unmarkedEncoding(data []byte) encoding.Encoding {
	const (
		sampleBytes  = 4096 // some dozens of lines
		bytesPerZero = 32   // at most: even a line of Indic names has a separator and a few digits
		lopsided     = 4    // times as many zeros at odd as at even places, or the other way; a binary file has both
	)
	var zeros [2]int
	start := data[:min(len(data), sampleBytes)]
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(start) / bytesPerZero; {
	case zeros[1] > enough && zeros[1] > lopsided*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > enough && zeros[0] > lopsided*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

// likeliestSeparator is the one that shows the headings, or else that parts the most lines.
func likeliestSeparator(text string) rune {
	best, bestScore := '\t', 0
	for _, separator := range "\t;,|" {
		start, _ := split(text, separator, 2*titleLines) // the whole text is split again, and says what is wrong
		score := len(slices.DeleteFunc(slices.Clone(start.lines), func(l line) bool { return len(l.cells) < 2 }))
		if at := start.headingLine(); at >= 0 {
			score = 2*titleLines + len(start.lines[at].cells)
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

func split(text string, separator rune, limit int) (t table, err error) {
	rows := csv.NewReader(strings.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes, rows.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for len(t.lines) < limit && err == nil {
		var cells []string
		if cells, err = rows.Read(); err != nil {
			break
		}
		number, _ := rows.FieldPos(0)
		// An open quote would swallow the candidates below it.
		if slices.ContainsFunc(cells, func(cell string) bool { return swallowsLines(cell, separator) }) {
			return t, fmt.Errorf(`line %d has a quote (") that is not closed`, number)
		}
		err = t.add(number, cells)
	}
	if errors.Is(err, io.EOF) {
		return t, nil
	}
	return t, err
}

var startsWithID = regexp.MustCompile(`^"?[^\s,;|]*\pN[^\s,;|]*"?$`)

// swallowsLines tells the rows below an open quote from a name or address of several lines.
func swallowsLines(cell string, separator rune) bool {
	lines := strings.Split(cell, "\n")[1:]
	return len(lines) > 0 && lines[len(lines)-1] == "" && len(lines) > 1 || slices.ContainsFunc(lines, func(text string) bool {
		first, rest, parted := strings.Cut(text, string(separator))
		return parted && startsWithID.MatchString(first) && !strings.HasPrefix(rest, " ")
	})
}
