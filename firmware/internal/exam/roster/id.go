// Package roster reads an exam's list of candidates, from CSV or xlsx as offices save them.
package roster

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const longestID = 64 // letters; anything longer is not a candidate's number

// Candidate is one line of a roster.
type Candidate struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// CleanID tidies an id as a person types it: Western digits, and no stray or invisible spaces.
func CleanID(typed string) (string, error) {
	if !utf8.ValidString(typed) {
		return "", errors.New("an id must be plain text")
	}
	id := tidy(strings.Map(westernDigit, typed))
	if utf8.RuneCountInString(id) > longestID {
		return "", fmt.Errorf("an id is at most %d characters long", longestID)
	}
	return id, nil
}

// Key is the same for two spellings of one id. It ignores case, spaces and leading zeros, which
// spreadsheets drop and candidates leave out.
func Key(id string) string {
	key := strings.ToUpper(strings.ReplaceAll(tidy(strings.Map(westernDigit, id)), " ", ""))
	if key == "" {
		return ""
	}
	return strings.TrimLeft(key[:len(key)-1], "0") + key[len(key)-1:]
}

// tidy keeps the joiners, which are part of the spelling of Indic names.
func tidy(text string) string {
	return strings.Join(strings.FieldsFunc(norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r) {
			return -1
		}
		return r
	}, text)), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func westernDigit(r rune) rune {
	for _, zero := range "૦०０٠۰" {
		if r >= zero && r <= zero+9 {
			return '0' + r - zero
		}
	}
	if unicode.Is(unicode.Join_Control, r) {
		return -1
	}
	return r
}
