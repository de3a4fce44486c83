package marks

import (
	"cmp"
	"fmt"
	"image"
	"strconv"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/marks/internal/press"
)

// Design says what a printed cover should hold.
type Design struct {
	Title     string
	Numerals  string // en, gu, ne or hi: also the language of the labels
	Questions int
	Parts     int       // of each question; more than one adds a row of subtotals
	Maxima    []float64 // none, one for all the questions, or one for each
	IDDigits  int       // boxes for the candidate's number; 0 for none
	Barcode   bool      // leave room for a sticker
}

// Printed is a cover ready to print, with the form that reads it.
type Printed struct {
	PDF   []byte // one A4 page
	Blank image.Image
	Form  *Form
}

// The layout of a cover, in millimetres.
const (
	pageMargin   = 15.0
	pageBody     = press.Width - 2*pageMargin
	tablesTop    = 112.0
	tablesBottom = 272.0
	tableGap     = 6.0
	labelWidth   = 26.0
	headingRow   = 9.0
	lowestRow    = 10.0
	highestRow   = 15.0
	widestColumn = 22.0
	labelSize    = 4.2

	mostColumns   = 10
	mostQuestions = 60
	mostParts     = 8
)

type wording struct {
	title, name, subject, id, barcode, question, marks, maximum, total, examiner string
	parts                                                                        string
}

var wordings = map[string]wording{
	"en": {"Answer book", "Name", "Subject", "Roll number", "Barcode", "Question", "Marks", "Maximum", "Total", "Examiner", "abcdefgh"},
	"gu": {"ઉત્તરવહી", "નામ", "વિષય", "બેઠક નંબર", "બારકોડ", "પ્રશ્ન", "મેળવેલ ગુણ", "મહત્તમ ગુણ", "સરવાળો", "પરીક્ષક", "અબકડઇફગહ"},
	"ne": {"उत्तरपुस्तिका", "नाम", "विषय", "रोल नम्बर", "बारकोड", "प्रश्न", "प्राप्ताङ्क", "पूर्णाङ्क", "जम्मा अङ्क", "परीक्षक", "कखगघङचछज"},
	"hi": {"उत्तर पुस्तिका", "नाम", "विषय", "अनुक्रमांक", "बारकोड", "प्रश्न", "प्राप्तांक", "पूर्णांक", "कुल अंक", "परीक्षक", "कखगघङचछज"},
}

// Validate returns what is wrong with the design, or nil.
func (d Design) Validate() error {
	var found faults
	_, known := wordings[d.Numerals]
	found.checkText("title", d.Title)
	found.unless(known, "numerals", "%q is not one of en, gu, ne, hi", d.Numerals)
	found.unless(d.Questions >= 1 && d.Questions <= mostQuestions, "questions", "%d is not between 1 and %d", d.Questions, mostQuestions)
	found.unless(d.Parts >= 1 && d.Parts <= mostParts, "parts", "%d is not between 1 and %d", d.Parts, mostParts)
	found.unless(d.IDDigits >= 0 && d.IDDigits <= mostIDDigits, "id digits", "%d is not between 0 and %d", d.IDDigits, mostIDDigits)
	found.unless(len(d.Maxima) <= 1 || len(d.Maxima) == d.Questions, "max", "give one for all the questions or one for each of the %d, not %d", d.Questions, len(d.Maxima))
	for _, most := range d.Maxima {
		found.unless(most > 0 && most <= highestMax, "max", "%v is not above 0 and at most %v", most, highestMax)
	}
	if len(found) == 0 {
		found.unless(d.rowHeight() >= lowestRow, "questions", "%d questions of %d parts do not fit on a page: ask for fewer of either", d.Questions, d.Parts)
	}
	return firstFew(found)
}

func (d Design) tables() int { return (d.Questions + mostColumns - 1) / mostColumns }

func (d Design) rowHeight() float64 {
	room := (tablesBottom-tablesTop+tableGap)/float64(d.tables()) - tableGap - headingRow*float64(1+min(len(d.Maxima), 1))
	return min(room/float64(d.Parts+min(d.Parts-1, 1)), highestRow)
}

func (d Design) maximum(question int) float64 {
	if len(d.Maxima) == 0 {
		return 0
	}
	return d.Maxima[question%len(d.Maxima)]
}

// Print lays out a cover. It needs the Debian package fonts-noto-core.
func (d Design) Print() (*Printed, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	script, err := language.ScriptFor(d.Numerals)
	if err != nil {
		return nil, err
	}
	c := typesetter{Design: d, page: press.NewPage(d.Numerals), words: wordings[d.Numerals], digits: script.Digits}
	c.form = &Form{Version: formVersion, Name: cmp.Or(d.Title, c.words.title), Blank: "blank.png", Numerals: d.Numerals}
	c.head()
	columns, top := (d.Questions+d.tables()-1)/d.tables(), tablesTop
	for first := 0; first < d.Questions; first += columns {
		top = c.table(first, min(columns, d.Questions-first), min((pageBody-labelWidth)/float64(columns), widestColumn), top) + tableGap
	}
	c.totalBox()
	c.lineFor(c.words.examiner, press.Width/2, top+tableGap)
	pdf, err := press.PDF(c.form.Name, c.page)
	if err != nil {
		return nil, fmt.Errorf("printing the cover: %w", err)
	}
	return &Printed{pdf, c.page.Blank(), c.form}, nil
}

// typesetter draws a cover, and lists each field as it draws it.
type typesetter struct {
	Design
	page   *press.Page
	form   *Form
	words  wording
	digits []string
}

func (c typesetter) number(value float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 32)
	for digit, glyph := range c.digits {
		text = strings.ReplaceAll(text, strconv.Itoa(digit), glyph)
	}
	return text
}

func (c typesetter) field(field Field, box press.Box) {
	c.page.Rule(box)
	field.Box = boxOf(box.OnBlank())
	c.form.Fields = append(c.form.Fields, field)
}

func (c typesetter) lineFor(label string, x, y float64) {
	const labelRoom = 20
	c.page.Text(press.Box{X: x, Y: y - 5, W: labelRoom, H: 6}, label, labelSize, false)
	c.page.Rule(press.Box{X: x + labelRoom, Y: y, W: press.Width - pageMargin - x - labelRoom})
}

func (c typesetter) head() {
	const digitWidth = 11
	c.page.Text(press.Box{X: pageMargin, Y: 12, W: pageBody, H: 14}, c.form.Name, 8, true)
	c.lineFor(c.words.name, pageMargin, 35)
	c.lineFor(c.words.subject, pageMargin, 44)
	boxes := press.Box{X: pageMargin, Y: 54, W: float64(c.IDDigits) * digitWidth, H: 13}
	sticker := press.Box{X: pageMargin, Y: 75, W: 85, H: 31}
	id := Field{Name: "id", Role: RoleID, Digits: c.IDDigits}
	if c.Barcode {
		c.page.Text(press.Box{X: sticker.X, Y: sticker.Y - 6, W: sticker.W, H: 6}, c.words.barcode, labelSize, false)
		c.page.Rule(sticker)
		id.Barcode = boxOf(sticker.OnBlank())
	}
	if c.IDDigits > 0 {
		c.page.Text(press.Box{X: boxes.X, Y: boxes.Y - 6, W: pageBody, H: 6}, c.words.id, labelSize, false)
		for i := range c.IDDigits {
			c.page.Rule(press.Box{X: boxes.X + float64(i)*digitWidth, Y: boxes.Y, W: digitWidth, H: boxes.H})
		}
		c.field(id, boxes)
	} else if c.Barcode {
		c.field(id, sticker)
	}
}

// table draws some questions side by side, and returns where it ends.
func (c typesetter) table(first, count int, width, top float64) float64 {
	row := func(label string, height float64, cell func(question int, box press.Box)) {
		c.page.Cell(press.Box{X: pageMargin, Y: top, W: labelWidth, H: height}, label, labelSize)
		for i := range count {
			cell(first+i, press.Box{X: pageMargin + labelWidth + float64(i)*width, Y: top, W: width, H: height})
		}
		top += height
	}
	fields := func(letter rune, role Role) func(int, press.Box) {
		return func(q int, box press.Box) {
			question := strconv.Itoa(q + 1)
			c.field(Field{Name: string(letter) + question, Role: role, Question: question, Max: c.maximum(q)}, box)
		}
	}
	row(c.words.question, headingRow, func(q int, box press.Box) { c.page.Cell(box, c.number(float64(q+1)), labelSize) })
	if len(c.Maxima) > 0 {
		row(c.words.maximum, headingRow, func(q int, box press.Box) { c.page.Cell(box, c.number(c.maximum(q)), labelSize) })
	}
	if c.Parts == 1 {
		row(c.words.marks, c.rowHeight(), fields('a', RoleMark))
		return top
	}
	for part, letter := range []rune(c.words.parts)[:c.Parts] {
		row(string(letter), c.rowHeight(), fields('a'+rune(part), RoleMark))
	}
	row(c.words.total, c.rowHeight(), fields('t', RoleSubtotal))
	return top
}

// totalBox leaves the maximum to the examiner, since not every question need count.
func (c typesetter) totalBox() {
	const width, height, top = 30, 15.5, 75
	for i, label := range []string{c.words.total, c.words.maximum} {
		box := press.Box{X: press.Width - pageMargin - 2*width, Y: top + float64(i)*height, W: width, H: height}
		c.page.Cell(box, label, labelSize)
		box.X += width
		c.field([]Field{{Name: "total", Role: RoleTotal}, {Name: "max", Role: RoleMaximum}}[i], box)
	}
}
