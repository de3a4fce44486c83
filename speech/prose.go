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

func (w Wording) line(words []Word) Script {
	text, unsure := joined(words)
	prose := isProse(text)
	var script Script
	var phrase strings.Builder
	endPhrase := func() {
		// With no word before it, the voice would say the name of a danda.
		if text := strings.TrimLeft(w.finish(phrase.String()), sentenceEnds+pause); text != "" {
			runsOn := prose && strings.TrimRight(text, sentenceEnds) == text
			script = append(script, part{text: text, lang: w.Lang, runsOn: runsOn})
		}
		phrase.Reset()
	}
	for _, passage := range (place{Wording: w, rest: text, prose: prose}).passages() {
		said := passage.said
		for len(unsure) > 0 && unsure[0].start < passage.end {
			unsure = unsure[1:]
			endPhrase()
			script = append(script, part{tone: toneDoubt})
			// In prose the tone is enough. A wrong number does more harm, and no context corrects it.
			if !prose || passage.number {
				said = w.book().Words.Perhaps + pause + said + pause
			}
		}
		phrase.WriteString(said)
	}
	endPhrase()
	return script
}

// span is a stretch of a text, in bytes.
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
