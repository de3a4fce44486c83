package layout

import (
	"slices"
	"strconv"
)

const (
	wordWidth  = 1.6  // times the width of the figure or letter before it
	twoFigures = 1.25 // their width over their height
	mostParts  = 19   // a to s, since t is for subtotals
)

// questionSpan says which places along the lines are questions, and which is the total, or -1.
type questionSpan struct{ first, end, total int }

func (f finder) span(v tableView, totalElsewhere bool) questionSpan {
	length := len(v.lines[0])
	s := questionSpan{end: length, total: -1}
	if v.heading < 0 {
		if !totalElsewhere {
			s.end, s.total = length-1, length-1
		}
		return s
	}
	heading := v.lines[v.heading]
	counts := func(i int) bool { return v.numbered > 0 && heading[i].number(f.read) == float64(v.start+i) }
	for s.first < length-1 && v.numbered > 0 && v.start+s.first < 1 {
		s.first++
	}
	if s.first == 0 && !counts(0) && v.column(0).inInkOf(heading) {
		s.first = 1
	}
	last := length - 1
	for last > s.first && !counts(last) {
		last--
	}
	if v.numbered == 0 {
		last = max(length-2, s.first)
	}
	// Whatever follows the total is passed over, so it must all be words: 10 and 11 may merely be unread.
	widestNumber := max(heading[last].width, twoFigures*heading[s.first:].median(inkHeight))
	for i := length - 1; i > last && (!heading[i].inked || heading[i].width > wordWidth*widestNumber); i-- {
		s.end, s.total = i, i
	}
	if s.total < 0 && last < length-1 && !totalElsewhere {
		s.end, s.total = length-1, length-1
	}
	return s
}

// block is a heading with the lines of marks under it. A long table may have several.
type block struct {
	first  int // the number of its first question
	maxima line
	lines  []line
}

func (f finder) blocks(v tableView, s questionSpan) []block {
	blocks := []block{{first: 1}}
	if v.numbered > 0 {
		blocks[0].first = v.start + s.first
	}
	for _, l := range v.lines[v.heading+1:] {
		b, cells := &blocks[len(blocks)-1], l[s.first:s.end]
		printed := v.heading >= 0 && (f.blank && cells.full() || cells.printedLike(v.lines[v.heading][s.first:s.end]))
		if !printed {
			b.lines = append(b.lines, l)
			continue
		}
		if count, start := cells.numbering(f.read); count > 0 && start == b.first+len(cells) {
			blocks = append(blocks, block{first: start})
		} else if len(b.lines) == 0 {
			b.maxima = l
		}
	}
	return blocks
}

// marks names each cell by its line and its question: a1, a2, b1, and t1 for a subtotal.
// It also returns the total, if the table ends in one.
func (f finder) marks(v tableView, totalElsewhere bool) (fields, totals []Field) {
	s := f.span(v, totalElsewhere)
	var total *slot
	for _, b := range f.blocks(v, s) {
		parts := b.lines[:min(len(b.lines), mostParts)]
		subtotals := s.first > 0 && endsInWord(parts, s.first-1)
		for part, l := range parts {
			letter, role := string(rune('a'+part)), "mark"
			if subtotals && part == len(parts)-1 {
				letter, role = "t", "subtotal"
			}
			for i, cell := range l[s.first:s.end] {
				question := strconv.Itoa(b.first + i)
				field := Field{Name: letter + question, Role: role, Question: question, Cell: cell.Cell}
				if b.maxima != nil {
					field.Max = f.maximum(b.maxima[s.first+i])
				}
				fields = append(fields, field)
			}
			if s.total >= 0 && (total == nil || !total.inked || l[s.total].inked || f.blank) {
				total = l[s.total]
			}
		}
	}
	if total != nil && (total.inked || f.blank || !totalElsewhere) {
		totals = append(totals, Field{Name: "total", Role: "total", Cell: total.Cell})
	}
	return fields, totals
}

// maximum takes a printed maximum only if it is beyond doubt, since a wrong one would outlast the sheet.
func (f finder) maximum(s *slot) float64 {
	const beyondDoubt = 0.95 // confidence
	if number := s.number(f.read); s.confidence >= beyondDoubt {
		return number
	}
	return 0
}

// endsInWord reports whether the last line is labelled with a word, such as Total, where the others have letters.
func endsInWord(lines []line, label int) bool {
	var labels line
	for _, l := range lines {
		labels = append(labels, l[label])
	}
	if len(labels) < 3 {
		return false
	}
	last, letters := labels[len(labels)-1], slices.Clone(labels[:len(labels)-1])
	return last.width > wordWidth*max(letters.median(inkWidth), letters.median(inkHeight))
}
