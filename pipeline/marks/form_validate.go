package marks

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"vachak/pipeline"
	"vachak/pipeline/internal/imaging/decode"
	"vachak/pipeline/internal/lang/language"
)

// The limits on a form.
const (
	mostFields   = 1000
	longestText  = 250 // letters
	smallestSide = 8   // pixels of the blank
	highestMax   = 999.5
	mostIDDigits = 16
)

// faults collects what is wrong with a form, each under its key.
type faults []error

func (f *faults) unless(sound bool, key, format string, values ...any) {
	if !sound {
		*f = append(*f, fmt.Errorf("%s: %s", key, fmt.Sprintf(format, values...)))
	}
}

func (f *faults) checkText(key, text string) {
	f.unless(utf8.ValidString(text) && !strings.ContainsFunc(text, unicode.IsControl), key, "must be one line of plain text")
	f.unless(utf8.RuneCountInString(text) <= longestText, key, "is over %d letters long", longestText)
}

// Validate returns what is wrong with the form, naming each key, or nil.
// Only LoadForm can tell whether the boxes lie on the blank.
func (f *Form) Validate() error { return f.validateOn(image.Pt(decode.MaxSide, decode.MaxSide)) }

func (f *Form) validateOn(blank image.Point) error {
	var found faults
	found.unless(f.Version >= 0, "version", "must be %d", formVersion)
	found.unless(f.Version <= formVersion, "version", "%d is newer than the %d that this Vachak reads: update Vachak", f.Version, formVersion)
	found.unless(len(f.Fields) <= mostFields, "fields", "there are %d, and the most is %d", len(f.Fields), mostFields)
	if len(found) > 0 {
		return firstFew(found)
	}
	found.checkText("name", f.Name)
	found.checkText("blank", f.Blank)
	found.unless(f.Blank != "", "blank", "must name a picture of the unfilled form")
	_, err := language.ScriptFor(f.Numerals)
	found.unless(err == nil, "numerals", "%q is not one of en, gu, ne, hi", f.Numerals)
	found.unless(slices.Contains([]string{"", "none", "up"}, f.Rounding), "rounding", "%q is not one of up, none", f.Rounding)
	for i, field := range f.Fields {
		found.checkField(field, f.Fields[:i], blank)
	}
	found.unless(len(f.named(RoleMark))+len(f.named(RoleSubtotal)) > 0, "fields", `none has the role "mark"`)
	found.unless(len(f.named(RoleID)) <= 1, "fields", "only one may be the id, not %s: give one box around all its digits", strings.Join(f.named(RoleID), ", "))
	found.checkBest(f)
	return firstFew(found)
}

func (f *faults) checkField(field Field, earlier []Field, blank image.Point) {
	key := fmt.Sprintf("fields[%.40s].", field.Name)
	if strings.TrimSpace(field.Name) == "" {
		key = fmt.Sprintf("fields[%d].", len(earlier)+1)
		f.unless(false, key+"name", "is missing")
	}
	f.checkText(key+"name", field.Name)
	f.checkText(key+"question", field.Question)
	f.unless(slices.Contains([]Role{RoleMark, RoleSubtotal, RoleTotal, RoleMaximum, RoleID}, field.Role),
		key+"role", "%q is not one of mark, subtotal, total, maximum, id", field.Role)
	f.unless(field.Role != RoleSubtotal || field.Question != "", key+"question", "a subtotal must name the question that it adds up")
	f.unless(field.Max >= 0 && field.Max <= highestMax, key+"max", "%v is not between 0 and %v", field.Max, highestMax)
	f.unless(field.Digits >= 0 && field.Digits <= mostIDDigits, key+"digits", "%d is not between 0 and %d", field.Digits, mostIDDigits)
	f.unless(field.Digits == 0 || field.Role == RoleID, key+"digits", "is only for an id")
	f.checkBox(key+"box", field.Box, blank)
	if field.Barcode != (pipeline.Box{}) {
		f.unless(field.Role == RoleID, key+"barcode", "is only for an id")
		f.checkBox(key+"barcode", field.Barcode, blank)
	}
	for _, other := range earlier {
		mine, theirs := rectangle(field.Box), rectangle(other.Box)
		twin, shared := other.Name == field.Name, 2*area(mine.Intersect(theirs)) > min(area(mine), area(theirs)) && mine.Overlaps(theirs)
		if twin || shared {
			f.unless(!twin, key+"name", "is used twice")
			f.unless(!shared, key+"box", "lies over the box of %s, so one mark would be read twice", other.Name)
			return
		}
	}
}

func (f *faults) checkBox(key string, box pipeline.Box, blank image.Point) {
	r := rectangle(box)
	if r.Dx() < smallestSide || r.Dy() < smallestSide {
		f.unless(false, key, "%v is empty: give [left, top, right, bottom], at least %d pixels each way", box, smallestSide)
		return
	}
	f.unless(r.Min.X >= 0 && r.Min.Y >= 0, key, "%v is off the blank", box)
	f.unless(r.Max.X <= blank.X && r.Max.Y <= blank.Y, key, "%v is off the blank, which ends at %d, %d", box, blank.X, blank.Y)
}

func (f *faults) checkBest(form *Form) {
	known, ruled := map[string]bool{}, map[string]bool{}
	for _, field := range form.Fields {
		if field.Role == RoleMark || field.Role == RoleSubtotal {
			known[field.QuestionName()] = true
		}
	}
	for i, rule := range form.Best {
		key := fmt.Sprintf("best[%d].", i+1)
		f.unless(rule.Count >= 1 && rule.Count <= len(rule.Questions), key+"count", "%d is not between 1 and the %d questions listed", rule.Count, len(rule.Questions))
		for _, question := range rule.Questions {
			f.unless(known[question], key+"questions", "no field belongs to question %q", question)
			f.unless(!ruled[question], key+"questions", "question %q is listed twice: it can be in only one rule", question)
			ruled[question] = true
		}
	}
}

func rectangle(box pipeline.Box) image.Rectangle {
	return image.Rectangle{image.Pt(box[0], box[1]), image.Pt(box[2], box[3])}
}

func boxOf(r image.Rectangle) pipeline.Box { return pipeline.Box{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }
