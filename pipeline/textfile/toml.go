package textfile

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// DecodeTOML fills the struct that into points to, and returns every problem, each under its key.
// It assigns key by key, where the library would stop at the first wrong one and describe it in Go's terms.
func DecodeTOML(data []byte, into any) []error {
	if len(data) > largestFile {
		return []error{errors.New("the text is over 1 MB")}
	}
	text, err := plainText(data)
	if err != nil {
		return []error{err}
	}
	var table map[string]any
	if err := toml.Unmarshal([]byte(text), &table); err != nil {
		return []error{explain(err, text)}
	}
	return assignTable(reflect.ValueOf(into).Elem(), table, "")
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
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		known = append(known, key)
	}
	for _, key := range slices.Sorted(maps.Keys(table)) {
		if index := slices.Index(known, key); index >= 0 {
			problems = append(problems, assign(section.Field(index), table[key], prefix+key)...)
		} else {
			problems = append(problems, fmt.Errorf("%s%s: unknown key; the keys here are %s", prefix, key, strings.Join(known, ", ")))
		}
	}
	return problems
}

func assign(field reflect.Value, value any, key string) []error {
	switch given := value.(type) {
	case map[string]any:
		if field.Kind() == reflect.Struct {
			return assignTable(field, given, key+".")
		}
	case []any:
		if field.Kind() == reflect.Slice || field.Kind() == reflect.Array && field.Len() == len(given) {
			return assignList(field, given, key)
		}
	case int64:
		if value = int(given); field.Kind() == reflect.Float64 {
			value = float64(given)
		}
	}
	if given := reflect.ValueOf(value); given.Kind() == field.Kind() && given.CanConvert(field.Type()) {
		field.Set(given.Convert(field.Type()))
		return nil
	}
	return mustBe(key, field.Type())
}

// assignList calls each table in a list by its name, or else by its place.
func assignList(field reflect.Value, items []any, key string) (problems []error) {
	if field.Kind() == reflect.Slice {
		field.Set(reflect.MakeSlice(field.Type(), len(items), len(items)))
	}
	for i, item := range items {
		table, isTable := item.(map[string]any)
		label := table["name"]
		if label == nil {
			label = i + 1
		}
		found := assign(field.Index(i), item, fmt.Sprintf("%s[%v]", key, label))
		if len(found) > 0 && !isTable {
			field.SetZero()
			return mustBe(key, field.Type())
		}
		problems = append(problems, found...)
	}
	return problems
}

var kindNames = map[reflect.Kind]string{
	reflect.String:  `text in "quotes"`,
	reflect.Bool:    "true or false, without quotes",
	reflect.Int:     "a whole number, without quotes",
	reflect.Float64: "a number, without quotes",
	reflect.Slice:   `a list such as ["one", "two"]`,
	reflect.Struct:  "a heading in square brackets, with its keys below it",
}

func mustBe(key string, wanted reflect.Type) []error {
	name := kindNames[wanted.Kind()]
	switch {
	case wanted.Kind() == reflect.Array:
		name = fmt.Sprintf("a list of %d items, each %s", wanted.Len(), kindNames[wanted.Elem().Kind()])
	case wanted.Kind() == reflect.Slice && wanted.Elem().Kind() == reflect.Struct:
		name = "a list such as [{ key = value }, { key = value }]"
	}
	return []error{fmt.Errorf("%s: must be %s", key, name)}
}
