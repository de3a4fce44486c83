package roster

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	titleLines    = 50 // the most that may come before the headings, as a school's letterhead does
	headingAdvice = `head the column of ids "Cover id"`
)

// Headings are matched in small letters, without spaces, punctuation or anything in brackets.
const (
	whose  = `(?:candidates?|students?|examinee|exam|examination|university|board|class|વિદ્યાર્થી(?:નો|નું)?|ઉમેદવાર(?:નો|નું)?|પરીક્ષા|विद्यार्थी(?:को|का)?|परीक्षार्थी(?:को|का)?|छात्र(?:का)?|परीक्षा)?`
	number = `(?:number|num|nos?|id|code|નંબર|નં|ક્રમાંક|नम्बर|नंबर|नं|न|संख्या|क्रमांक|क्रमाङ्क)`
)

// idHeadings are in falling order of how surely they name what is written on a cover.
var idHeadings = []*regexp.Regexp{
	regexp.MustCompile(`^coverid$`),
	regexp.MustCompile(`^` + whose + `(?:(?:roll|seat|symbol|hallticket|index|usn|barcode|રોલ|બેઠક|સીટ|रोल|सिम्बोल|सिम्बल|सीट|अनुक्रमांक)` + number +
		`?|(?:candidate|exam)` + number + `)$`),
	regexp.MustCompile(`^` + whose + `(?:id|prn|આઈડી|आईडी|आइडी|(?:student|enroll?ment|registration|register|regd?|admission|gr|નોંધણી|दर्ता|नामांकन|पंजीकरण)` + number + `|enroll?ment|registration)$`),
}

var (
	nameHeading = regexp.MustCompile(`^` + whose + `(?:(?:full|પૂરું|पूरा)?(?:name|નામ|नाम|नामथर)|nameof(?:the)?(?:candidate|student)s?|student|candidate)$`)
	namePart    = regexp.MustCompile(`^(?:(?:first|given|middle|last|family|sur)name|અટક|थर|उपनाम)$`)
	bracketed   = regexp.MustCompile(`\(.*?\)`)
)

func plain(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, bracketed.ReplaceAllString(heading, ""))
}

// layout is where a table keeps its candidates.
type layout struct {
	first   int // line
	id      int
	names   []int
	guessed bool
}

func (c layout) nameIn(l line) string {
	var parts []string
	for _, column := range c.names {
		parts = append(parts, l.cell(column))
	}
	name := []rune(tidy(strings.Join(parts, " ")))
	return string(name[:min(len(name), longestName)])
}

// headed lists the columns whose heading matches, in either language of one such as "Roll no / રોલ નં".
func (l line) headed(pattern *regexp.Regexp) (columns []int) {
	for i, cell := range l.cells {
		if slices.ContainsFunc(strings.Split(cell, "/"), func(part string) bool { return pattern.MatchString(plain(part)) }) {
			columns = append(columns, i)
		}
	}
	return columns
}

// idColumns are those with the surest kind of heading.
func (l line) idColumns() []int {
	for _, pattern := range idHeadings {
		if columns := l.headed(pattern); len(columns) > 0 {
			return columns
		}
	}
	return nil
}

// isHeading rules out a title such as "Seat no:, 101 to 160", and costs little on a candidate's line.
func (l line) isHeading() bool {
	startsNumber := func(cell string) bool { return strings.IndexFunc(cell, unicode.IsDigit) == 0 }
	if slices.ContainsFunc(l.cells[:min(2, len(l.cells))], startsNumber) {
		return false
	}
	return len(l.idColumns()) > 0
}

func (l line) columns() (layout, error) {
	ids := l.idColumns()
	if len(ids) > 1 {
		return layout{}, fmt.Errorf(`both %q and %q could be the id: head the one that is on the covers "Cover id"`, l.cells[ids[0]], l.cells[ids[1]])
	}
	names := l.headed(nameHeading)
	names = append(names[:min(1, len(names))], l.headed(namePart)...)
	slices.Sort(names)
	return layout{id: ids[0], names: slices.Compact(names)}, nil
}

func (t *table) headingLine() int {
	return slices.IndexFunc(t.lines[:min(len(t.lines), titleLines)], line.isHeading)
}

func (t *table) layout() (layout, error) {
	at := t.headingLine()
	if at < 0 {
		return t.guess()
	}
	columns, err := t.lines[at].columns()
	if err != nil {
		return layout{}, fmt.Errorf("%s: %w", t.place(t.lines[at]), err)
	}
	columns.first = at + 1
	return columns, nil
}

// guess lays out a table that has no heading we know, if only one of its columns could be ids.
func (t *table) guess() (layout, error) {
	var ids, words []int
	for column := range mostColumns {
		numbered, worded := t.census(column)
		if 2*numbered > len(t.lines) || numbered > 0 && numbered == len(t.lines)-1 {
			ids = append(ids, column)
		} else if 2*worded > len(t.lines) {
			words = append(words, column)
		}
	}
	if len(ids) != 1 {
		return layout{}, errors.New("it is not clear which column holds the ids: " + headingAdvice)
	}
	columns := layout{id: ids[0], names: words[:min(1, len(words))], guessed: true}
	columns.first = slices.IndexFunc(t.lines, func(l line) bool { return l.isCandidate(columns.id) })
	if columns.first > 0 && len(t.lines[columns.first-1].headed(serialHeading)) > 0 {
		return layout{}, errors.New("the only numbers are serial numbers: if they are on the covers, " + headingAdvice)
	}
	return columns, nil
}

var serialHeading = regexp.MustCompile(`^(?:s[rl]?no?|serial(?:no|number)?|ક્રમ|क्रसं|सिनं)$`)

func (t *table) census(column int) (numbered, worded int) {
	for _, l := range t.lines {
		if l.cell(column) != "" && l.isCandidate(column) {
			numbered++
		} else if l.cell(column) != "" {
			worded++
		}
	}
	return numbered, worded
}
