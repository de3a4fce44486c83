package speech

// A line is either prose or a list. In a list (numbers, or a row of separate letters) every item is set
// off by pauses, or the voice would run them together. In prose only punctuation makes a pause.

import (
	"regexp"
	"strings"
)

const (
	// proseShare is the least share of a line's words that have several syllables, if it is prose.
	proseShare = 0.2

	sentenceEnds = ".।॥?!"
	pauseMarks   = `,;:/-−–—()"'“”‘’{}<>|\_~^` + "`"
)

var (
	letterRuns = regexp.MustCompile(`[\pL\pM]+`)

	// oneSyllable matches a letter or conjunct with its signs, or signs alone.
	oneSyllable = regexp.MustCompile(`^(?:\pL[\x{094D}\x{0ACD}])*\pL?\pM*$`)
)

// line gives one phrase, or none.
func (w Wording) line(words []Word) Script {
	text, unsure := joined(words)
	prose := isProse(text)
	passages := place{Wording: w, rest: text, prose: prose}.passages()
	var phrase strings.Builder
	for len(passages) > 0 {
		// A doubt covers every passage that shares a word with it.
		said, number, doubtEnd := "", false, 0
		for more := true; more; more = len(passages) > 0 && passages[0].start < doubtEnd {
			for len(unsure) > 0 && unsure[0].start < passages[0].end {
				doubtEnd, unsure = unsure[0].end, unsure[1:]
			}
			said, number, passages = said+passages[0].said, number || passages[0].number, passages[1:]
		}
		if doubtEnd > 0 {
			said = w.inDoubt(said, prose, number)
		}
		phrase.WriteString(said)
	}
	// With no word before it, the voice would say the name of a danda.
	marked := strings.TrimLeft(w.finish(phrase.String()), sentenceEnds+pause)
	if marked == "" {
		return nil
	}
	said := unmarked.Replace(marked)
	return Script{{text: said, marked: marked, lang: w.Lang, runsOn: prose && strings.TrimRight(said, sentenceEnds) == said}}
}

// span is a stretch of bytes or samples.
type span struct{ start, end int }

// joined returns a line's clean text, and where its unsure words are.
func joined(words []Word) (text string, unsure []span) {
	var line strings.Builder
	for _, word := range words {
		if word.Text = strings.Join(strings.Fields(clean(word.Text)), " "); word.Text == "" {
			continue
		}
		if line.Len() > 0 {
			line.WriteByte(' ')
		}
		if word.isUnsure() {
			unsure = append(unsure, span{line.Len(), line.Len() + len(word.Text)})
		}
		line.WriteString(word.Text)
	}
	return line.String(), unsure
}

func isProse(text string) bool {
	runs, long := letterRuns.FindAllString(text, -1), 0
	for _, run := range runs {
		if !oneSyllable.MatchString(run) {
			long++
		}
	}
	return long > 0 && float64(long) >= proseShare*float64(len(runs))
}
