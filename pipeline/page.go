// Package pipeline turns a picture of handwriting into text. It touches no hardware, clock or
// database, and it is the one path taken by the command line, the station and evaluation.
package pipeline

import (
	"image"
	"strings"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/read"
	"vachak/pipeline/profile"
)

// Unreadable stands in the text for a glyph or word that is there but could not be read.
const Unreadable = language.Unreadable

// Sure is the confidence below which a reading should be given as doubtful.
const Sure = read.Sure

// Box is x0, y0, x1, y1 in the pixels of the picture that was read.
type Box [4]int

// Page is the text of one picture, in reading order.
type Page struct {
	Text       string  `json:"text"`       // NFC; lines end at "\n" and words at " "
	Confidence float64 `json:"confidence"` // the mean over the words
	Lines      []Line  `json:"lines"`
}

// Line is one line of writing.
type Line struct {
	Text  string `json:"text"`
	Box   Box    `json:"box"`
	Words []Word `json:"words"`
}

// Word is what is written between two spaces, with any punctuation that touches it.
type Word struct {
	Text       string  `json:"text"`
	Confidence float64 `json:"confidence"` // the estimated chance that Text is right
	Box        Box     `json:"box"`
}

// Options say how to read a page.
type Options struct {
	Lang   string // gu, ne or hi; en for Western digits
	Digits bool   // the page holds numerals only

	// These two bear on numerals and separate letters, and not on running writing. Either may be nil.
	Model   *Model
	Profile *profile.Profile // what the writer has taught

	// OnLine, if set, is handed each line as soon as it is read, in order and one at a time.
	// It is not called for a picture that gives no text.
	OnLine func(Line)

	// Stage, if set, is handed a picture of each stage in turn.
	Stage func(name string, picture image.Image)
}

func toBox(r image.Rectangle) Box { return Box{r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} }

func lineOf(found read.Line) Line {
	var line Line
	var texts []string
	var box image.Rectangle
	for _, word := range found {
		line.Words = append(line.Words, Word{word.Text, word.Confidence, toBox(word.Box)})
		texts, box = append(texts, word.Text), box.Union(word.Box)
	}
	line.Text, line.Box = strings.Join(texts, " "), toBox(box)
	return line
}

func pageOf(found []read.Line) Page {
	var lines []Line
	var texts []string
	var sum, count float64
	for _, words := range found {
		line := lineOf(words)
		lines, texts = append(lines, line), append(texts, line.Text)
		for _, word := range words {
			sum, count = sum+word.Confidence, count+1
		}
	}
	return Page{strings.Join(texts, "\n"), sum / max(count, 1), lines}
}
