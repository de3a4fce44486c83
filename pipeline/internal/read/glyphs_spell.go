package read

// Some digits and letters look alike, so a glyph's kind is settled by its company. A word is all
// digits, all letters or, rarely, a mixture. Its glyphs vote on which, and the other words of its
// line and page give the prior. What doubt is left stays in the word's confidence.

import (
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/recognise"
)

const (
	mixedWord  = 0.01  // prior chance of a word with both digits and letters
	leastVote  = 0.002 // no glyph rules a kind out altogether
	pageWeight = 0.5   // words of its own line that the rest of the page counts as
	evenWeight = 0.3   // words of the page that a prior of one half counts as
)

// choice is a glyph read as a digit and as a letter.
type choice struct {
	digit, letter recognise.Prediction
	vote          float64 // chance that it is the digit, on its own evidence
}

// spell returns the text of each word of each line.
func (r glyphReader) spell(lines [][][]cutGlyph) [][]recognise.Prediction {
	choices := make([][][]choice, len(lines))
	ofWord := make([][]wordVotes, len(lines))
	onLine := make([]wordVotes, len(lines))
	var onPage wordVotes
	for i, words := range lines {
		for _, glyphs := range words {
			word := make([]choice, len(glyphs))
			for k, glyph := range glyphs {
				word[k] = r.renamed(r.choose(glyph.Evidence), glyph)
			}
			own := votesOf(word)
			choices[i], ofWord[i] = append(choices[i], word), append(ofWord[i], own)
			onLine[i], onPage = onLine[i].plus(own, 1), onPage.plus(own, 1)
		}
	}
	predictions := make([][]recognise.Prediction, len(lines))
	for i, words := range lines {
		pagePrior := onPage.plus(onLine[i], -1).share(0.5, evenWeight)
		for j, glyphs := range words {
			prediction := spellWord(choices[i][j], onLine[i].plus(ofWord[i][j], -1).share(pagePrior, pageWeight))
			for _, glyph := range glyphs {
				prediction.Confidence *= glyph.Grouping
			}
			predictions[i] = append(predictions[i], prediction)
		}
	}
	return predictions
}

func (r glyphReader) choose(evidence recognise.Evidence) choice {
	c := choice{digit: evidence.Best(language.Digit), vote: 1}
	if r.kinds == language.Digit {
		return c
	}
	c.letter = evidence.Best(language.Syllable)
	if language.LookAlike(c.digit.Text, c.letter.Text) {
		c.vote = 0.5
		return c
	}
	// The winner's confidence against every kind, over that against its own, is its kind's share.
	best := evidence.Best(r.kinds)
	share := func(winner, loser recognise.Prediction) float64 {
		const loserShare = 0.05 // of its confidence, at the least
		return min(best.Confidence/max(winner.Confidence, leastVote), 1-loserShare*loser.Confidence)
	}
	if best.Text == c.digit.Text {
		c.vote = share(c.digit, c.letter)
	} else {
		c.vote = 1 - share(c.letter, c.digit)
	}
	c.vote = max(leastVote, min(1-leastVote, c.vote))
	return c
}

// renamed lets a trained model and taught examples name a glyph. Its kind is not theirs to settle, and
// what the recogniser takes for a scribble stays in doubt.
func (r glyphReader) renamed(c choice, glyph cutGlyph) choice {
	if r.Plain() || glyph.Evidence.Blank() {
		return c
	}
	scribble := !c.digit.Readable() && !c.letter.Readable()
	name := r.Name(glyph.Picture(), glyph.Evidence)
	if c.digit = name(language.Digit); r.kinds != language.Digit {
		c.letter = name(language.Syllable)
	}
	if scribble {
		c.digit.Confidence, c.letter.Confidence = min(c.digit.Confidence, recognise.Disputed), min(c.letter.Confidence, recognise.Disputed)
	}
	return c
}

// wordVotes counts words that are clearly digits and clearly letters.
type wordVotes struct{ digits, letters float64 }

func votesOf(word []choice) wordVotes {
	digits, letters, _ := likelihoods(word)
	clearness := (digits - letters) / (digits + letters)
	return wordVotes{max(0, clearness), max(0, -clearness)}
}

func (l wordVotes) plus(other wordVotes, times float64) wordVotes {
	return wordVotes{l.digits + times*other.digits, l.letters + times*other.letters}
}

// share returns the chance that one more word is digits, given a prior worth some number of words.
func (l wordVotes) share(prior, weight float64) float64 {
	return (l.digits + prior*weight) / (l.digits + l.letters + weight)
}

// likelihoods returns how well a word fits being all digits, all letters, or either glyph by glyph.
func likelihoods(word []choice) (digits, letters, mixed float64) {
	digits, letters, mixed = 1, 1, 1
	for _, c := range word {
		if !c.digit.Readable() && !c.letter.Readable() {
			continue
		}
		digits, letters, mixed = digits*c.vote, letters*(1-c.vote), mixed/2
		total := digits + letters + mixed // kept from underflowing
		digits, letters, mixed = digits/total, letters/total, mixed/total
	}
	const tiny = 1e-12 // keeps their ratio defined
	return digits + tiny, letters + tiny, mixed
}

// spellWord names a word's glyphs, given the prior chance that it is a number.
func spellWord(word []choice, prior float64) recognise.Prediction {
	digits, letters, mixed := likelihoods(word)
	digits, letters, mixed = digits*prior, letters*(1-prior), mixed*mixedWord
	total := digits + letters + mixed

	spelt := recognise.Prediction{Confidence: 1}
	kindsRight := 1.0
	for _, c := range word {
		prediction, asDigit := c.digit, 1.0
		if c.vote < 1 {
			asDigit = (digits + mixed*c.vote) / total
		}
		if asDigit < 0.5 {
			prediction = c.letter
		}
		if !prediction.Readable() {
			prediction = recognise.Prediction{Text: language.Unreadable}
		}
		kindsRight = min(kindsRight, max(asDigit, 1-asDigit))
		spelt.Text += prediction.Text
		spelt.Confidence *= prediction.Confidence
	}
	spelt.Confidence *= kindsRight
	return spelt
}
