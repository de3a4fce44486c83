package settings

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// decode fills s from a file's bytes. It assigns key by key, where the library would stop at the
// first wrong one and describe it in Go's terms.
func decode(data []byte, s *Settings) []error {
	text, err := plainText(data)
	if err != nil {
		return []error{err}
	}
	var table map[string]any
	if err := toml.Unmarshal([]byte(text), &table); err != nil {
		return []error{explain(err, text)}
	}
	return assignTable(reflect.ValueOf(s).Elem(), table, "")
}

// plainText undoes what editors do: byte-order marks, UTF-16 and other line ends.
func plainText(data []byte) (string, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("not a text file in a known encoding: save it as UTF-8")
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), "\n")
	for i, line := range lines {
		// A comment in an old code page does no harm; a value in one would be a guess.
		if strings.HasPrefix(strings.TrimSpace(line), "#") {
			lines[i] = ""
		} else if !utf8.ValidString(line) {
			return "", fmt.Errorf("line %d is not UTF-8: save the file as UTF-8", i+1)
		}
	}
	return strings.Join(lines, "\n"), nil
}

// explain quotes the line of a syntax error, which shows its key.
func explain(err error, text string) error {
	syntax, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return err
	}
	row, _ := syntax.Position()
	lines := strings.Split(text, "\n")
	line := strings.TrimSpace(lines[min(max(row, 1), len(lines))-1])
	cause := strings.TrimPrefix(syntax.Error(), "toml: ")
	switch {
	case strings.ContainsAny(line, "“”‘’"):
		cause = `use straight quotes ("), not curly ones`
	case strings.Contains(line, "\u00A0"):
		cause = "it has a no-break space; type its spaces again"
	case strings.Contains(line, `\`):
		cause += "; write paths with /"
	case strings.Contains(line, "=") && !strings.ContainsAny(line, `"'`) && !strings.Contains(cause, "already"):
		cause += `; text goes in "quotes", and true and false in small letters`
	}
	return fmt.Errorf("line %d (%.80s): %s", row, line, cause)
}

func assignTable(section reflect.Value, table map[string]any, prefix string) (problems []error) {
	var known []string
	for field := range section.Type().Fields() {
		known = append(known, field.Tag.Get("toml"))
	}
	for _, key := range slices.Sorted(maps.Keys(table)) {
		index := slices.Index(known, key)
		if index < 0 {
			problems = append(problems, fmt.Errorf("%s%s: unknown key; the keys here are %s", prefix, key, strings.Join(known, ", ")))
			continue
		}
		field := section.Field(index)
		if inner, ok := table[key].(map[string]any); ok && field.Kind() == reflect.Struct {
			problems = append(problems, assignTable(field, inner, key+".")...)
		} else if !assign(field, table[key]) {
			problems = append(problems, fmt.Errorf("%s%s: must be %s", prefix, key, kindNames[field.Kind()]))
		}
	}
	return problems
}

var kindNames = map[reflect.Kind]string{
	reflect.String:  `text in "quotes"`,
	reflect.Bool:    "true or false, without quotes",
	reflect.Int:     "a whole number, without quotes",
	reflect.Float64: "a number, without quotes",
	reflect.Slice:   `a list such as ["program", "argument"]`,
	reflect.Struct:  "a heading in square brackets, with its keys below it",
}

func assign(field reflect.Value, value any) bool {
	switch given := value.(type) {
	case int64:
		if value = int(given); field.Kind() == reflect.Float64 {
			value = float64(given)
		}
	case []any:
		texts := make([]string, len(given))
		for i, item := range given {
			var ok bool
			if texts[i], ok = item.(string); !ok {
				return false
			}
		}
		value = texts
	}
	if reflect.TypeOf(value) != field.Type() {
		return false
	}
	field.Set(reflect.ValueOf(value))
	return true
}
