package speech

import "strings"

// Remark is something said of an answer book, after a prompt and with no tone of its own.
type Remark string

// The remarks. The first group take a value.
const (
	CandidateID     Remark = "id"
	SheetNumber     Remark = "sheet"
	Total           Remark = "total"
	Sum             Remark = "sum"
	Question        Remark = "question"
	QuestionUnclear Remark = "question_unclear"
	WrongSubtotal   Remark = "wrong_subtotal" // takes the question

	TotalUnclear Remark = "total_unclear"
	IDUnclear    Remark = "id_unclear"
	SomeUnclear  Remark = "some_unclear"
	WrongTotal   Remark = "wrong_total"
	OverMaximum  Remark = "over_maximum"
	NoTotal      Remark = "no_total"
	NoMarks      Remark = "no_marks"
	NoID         Remark = "no_id"
	TableMissing Remark = "no_table"
	WrongForm    Remark = "wrong_form"
	OutOfFrame   Remark = "out_of_frame"
	Hidden       Remark = "hidden"
	Duplicate    Remark = "duplicate"
	NotOnRoster  Remark = "not_on_roster"
	FileUnread   Remark = "unread"
)

// Remark words a remark with its value, if it takes one. An id is said a character at a time.
func (w Wording) Remark(remark Remark, value Word) Script {
	said := w.markValue(clean(value.Text))
	if remark == CandidateID {
		// Between digits a space is enough, and quicker than a pause.
		said = w.spelled(strings.ReplaceAll(clean(value.Text), " ", ""))
		if strings.Trim(clean(value.Text), "0123456789") == "" {
			said = w.digits(clean(value.Text))
		}
	}
	if said = strings.Trim(said, pause); value.Doubtful {
		said = w.book().Words.Perhaps + pause + said
	}
	return Script{{text: w.finish(strings.Replace(w.book().Remarks[remark], "{value}", said, 1)), lang: w.Lang}}
}

// markValue words a mark or the name of a question, in which 1/2 is no fraction and 1-2 no range.
func (w Wording) markValue(text string) string {
	var said strings.Builder
	for _, passage := range (place{Wording: w, rest: text, marks: true}).passages() {
		said.WriteString(passage.said)
	}
	return said.String()
}
