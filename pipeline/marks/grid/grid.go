// Package grid prints sheets of boxes for a writer to fill in, and reads photos of them as examples.
//
// Every page has the same rules, and a QR code that says what its rows ask for. Printed pages may lie
// about for years, so a change to the layout or to what a code means needs a new codePrefix.
package grid

import (
	"fmt"
	"slices"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/marks/internal/press"
)

// The layout, in millimetres. A page has two blocks of rows, each a prompt and then its boxes.
const (
	rowsInABlock = 13
	rowsOnAPage  = 2 * rowsInABlock
	boxesInARow  = 5

	left, top     = 15.0, 62.0
	headingHeight = 9.0
	promptWidth   = 12.5
	boxSide       = 15.5
	blockWidth    = promptWidth + boxesInARow*boxSide
	labelSize     = 4.2
)

var codeBox = press.Box{X: 159, Y: 14, W: 36, H: 36}

const (
	codePrefix = "VACHAK1"
	asMark     = "mark"
)

// boxAt returns a place in a row: its prompt at 0, and then its boxes.
func boxAt(row, place int) press.Box {
	box := press.Box{X: left + float64(row/rowsInABlock)*blockWidth, Y: top + headingHeight + float64(row%rowsInABlock)*boxSide, W: promptWidth, H: boxSide}
	if place > 0 {
		box.X, box.W = box.X+promptWidth+float64(place-1)*boxSide, boxSide
	}
	return box
}

// ruled returns what all pages share. The heading tells which way is up.
func ruled(lang string) *press.Page {
	page := press.NewPage(lang)
	page.Rule(codeBox)
	for row := range rowsOnAPage {
		for place := range boxesInARow + 1 {
			box := boxAt(row, place)
			if page.Rule(box); row%rowsInABlock == 0 {
				box.Y, box.H = top, headingHeight
				page.Cell(box, strings.Trim(fmt.Sprint(place), "0"), labelSize)
			}
		}
	}
	return page
}

// pageSpec is what one page asks for.
type pageSpec struct {
	lang, as string
	number   int // from 1
	script   *language.Script
	texts    []string // of its rows
}

func (s pageSpec) code() string {
	return strings.ToUpper(fmt.Sprintf("%s %s %s %d", codePrefix, s.lang, s.as, s.number))
}

func pagesFor(lang, as string) (specs []pageSpec, err error) {
	script, err := language.ScriptFor(lang)
	if err != nil {
		return nil, err
	}
	texts := map[string][]string{
		"digit":  slices.Concat(script.Digits, []string{"", "", ""}, script.Digits),
		"letter": script.Letters,
		asMark:   strings.Fields("0 1 2 3 4 5 6 7 8 9 10 12 15 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 20 37 x"),
	}[as]
	if len(texts) == 0 {
		return nil, fmt.Errorf("there is no grid of %q in the %s script: ask for digit or mark, or in gu, ne and hi for letter", as, script.Name)
	}
	for rows := range slices.Chunk(texts, rowsOnAPage) {
		specs = append(specs, pageSpec{lang, as, len(specs) + 1, script, rows})
	}
	return specs, nil
}

func pageWithCode(code string) (pageSpec, bool) {
	if words := strings.Fields(strings.ToLower(code)); len(words) > 2 {
		specs, _ := pagesFor(words[1], words[2]) // with none, no code matches
		for _, s := range specs {
			if s.code() == code {
				return s, true
			}
		}
	}
	return pageSpec{}, false
}
