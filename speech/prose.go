package speech

// A line is either prose or a list. In a list (numbers, or a row of separate letters) every item is set
// off by pauses, or the voice would run them together. In prose only punctuation makes a pause.

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// proseShare is the least share of a line's words that have several syllables, if it is prose.
	proseShare = 0.2

	sentenceEnds = ".।॥?!"
	pauseMarks   = `,;:/-−–—()"'“”‘’{}<>|\_~^*` + "`"
)

// pieces cuts a word into numerals with their separators, runs of letters, and single characters.
var pieces = regexp.MustCompile(`(?:^[-−])?\.?\x{FFFD}*\d[\d\x{FFFD}]*(?:[-.,/:][\d\x{FFFD}]+)*` +
	`|\x{FFFD}+|[\pL\pM\x{200C}\x{200D}]+(?:['’]\pL+)?|.`)

var (
	letterRuns       = regexp.MustCompile(`[\pL\pM]+`)
	compounds        = regexp.MustCompile(`([\pL\pM])-(\pL)`)
	startsWithNumber = regexp.MustCompile(`^[-−.]?\d`)

	// oneSyllable matches a letter or conjunct with its signs, or signs alone.
	oneSyllable = regexp.MustCompile(`^(?:\pL[\x{094D}\x{0ACD}])*\pL?\pM*$`)

	// splitMobile matches an Indian mobile number, as it is written in two halves.
	splitMobile = regexp.MustCompile(`^[6-9]\d{4} \d{5}\D*$`)
)

func (w Wording) line(words []Word) Script {
	words = cleaned(words)
	prose := isProse(words)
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
	for i, word := range words {
		said := w.inContext(words, i, prose)
		if word.isUnsure() {
			endPhrase()
			script = append(script, part{tone: toneDoubt})
			// In prose the tone is enough. A wrong number does more harm, and no context corrects it.
			if !prose || strings.ContainsFunc(word.Text, isDigit) {
				said = w.book().Words.Perhaps + pause + said + pause
			}
		}
		phrase.WriteString(said + " ")
	}
	endPhrase()
	return script
}

func cleaned(words []Word) []Word {
	words = slices.Clone(words)
	for i := range words {
		words[i].Text = clean(words[i].Text)
	}
	return words
}

func isProse(words []Word) bool {
	all, long := 0, 0
	for _, word := range words {
		for _, run := range letterRuns.FindAllString(word.Text, -1) {
			if all++; !oneSyllable.MatchString(run) {
				long++
			}
		}
	}
	return long > 0 && float64(long) >= proseShare*float64(all)
}

// inContext words one word of a line, allowing for its neighbours.
func (w Wording) inContext(words []Word, i int, prose bool) string {
	var before, after string
	if i > 0 {
		before = words[i-1].Text
	}
	if i+1 < len(words) {
		after = words[i+1].Text
	}
	text := words[i].Text
	if splitMobile.MatchString(before+" "+text) || splitMobile.MatchString(text+" "+after) {
		w.DigitByDigit = true
	}
	said := w.word(text, prose)
	if slices.Contains(w.book().Words.DateLabels, strings.ToLower(strings.TrimRight(before, ".:-"))) {
		said = strings.Replace(said, w.book().Words.Date, "", 1)
	}
	if strings.TrimRightFunc(before, isDigit) != before && startsWithNumber.MatchString(text) {
		return pause + said // or twenty and five would be heard as twenty-five
	}
	return said
}

func (w Wording) word(text string, prose bool) string {
	gap := pause
	if prose {
		gap, text = " ", compounds.ReplaceAllString(text, "$1 $2")
	}
	var said strings.Builder
	for _, piece := range pieces.FindAllString(text, -1) {
		name, named := w.book().Names[piece]
		switch {
		case strings.ContainsFunc(piece, isDigit):
			// ".5" is a half, but the dot of "Rs.5" belongs to the word before it.
			if said.Len() > 0 {
				piece = strings.TrimPrefix(piece, ".")
			}
			said.WriteString(gap + w.numeral(piece) + gap)
		case strings.HasPrefix(piece, unreadable):
			said.WriteString(pause + w.book().Words.Unreadable + pause)
		case named && (!prose || !strings.ContainsFunc(piece, unicode.IsLetter)):
			said.WriteString(gap + name + gap)
		case oneSyllable.MatchString(piece):
			said.WriteString(gap + piece + gap)
		case strings.Contains(sentenceEnds, piece):
			said.WriteString(piece + " ")
		case strings.Contains(pauseMarks, piece):
			said.WriteString(pause)
		default:
			said.WriteString(piece)
		}
	}
	return said.String()
}
