package read

import (
	"context"
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/lang/language"
)

const (
	clearWords  = 0.6 // the confidence at which running text is taken without trying glyphs
	glyphFavour = 0.2 // confidence by which glyphs may read worse and still be taken, where both recognisers saw glyphs
	mostlyApart = 0.6 // the share of a page's characters that makes it one of numerals or letters

	// charactersPerGlyph is the most that a glyph stands for. With more, the glyphs have missed some writing.
	charactersPerGlyph = 3
)

// bestCandidate reads a few lines as running writing. If they turn out to be numerals or separate
// letters, or do not read as words, it cuts the page into glyphs too and takes the better reading.
// A page of numerals is only cut into glyphs.
func bestCandidate(ctx context.Context, page inkedPhoto, reader *lineReader, script *language.Script, opts Options) (candidate, error) {
	if reader == nil || opts.Digits {
		return numeralCandidate(ctx, page, reader, script, opts)
	}
	running := reader.upright(ctx, page)
	asLines := candidate{page, running}
	apart, characters := standApart(running.texts(), script)
	switch {
	case !apart && running.confidence() >= clearWords:
		return asLines, nil
	case page.layer.IsPattern || len(page.layer.Blobs) > crowdedPage && running.count() > 0 && running.quality() < crowdQuality:
		return candidate{page, runningPage{}}, nil
	case !apart && areJoined(running.texts()):
		return asLines, nil
	}
	asGlyphs, err := glyphCandidate(ctx, page, script, opts)
	if err != nil || running.count() == 0 {
		return asGlyphs, err
	}
	needed := Sure
	if apart {
		needed = running.confidence() - glyphFavour
	}
	// A joined word can be cut into good letters and read wrongly with confidence, so the glyphs
	// must stand apart by their own reading too.
	glyphs := asGlyphs.text
	if apart, _ = standApart(textsOf(ctx, glyphs), script); apart && glyphs.quality() >= needed && charactersPerGlyph*glyphs.count() >= characters &&
		(opts.Model != nil || !running.overrulesGlyphs(ctx, glyphs)) {
		return asGlyphs, nil
	}
	return asLines, nil
}

func textsOf(ctx context.Context, w segmentation) (texts []string) {
	for words := range w.lines(ctx, geometry.Shift(0, 0), image.Rectangle{}) {
		for _, word := range words {
			texts = append(texts, word.Text)
		}
	}
	return texts
}

// areJoined reports whether words, however doubtful, are too many and too long to be numerals or letters misread.
func areJoined(words []string) bool {
	const (
		leastCharacters = 8   // fewer may be one number
		longWord        = 4   // characters: more than most syllables have
		mostlyLong      = 0.6 // share of the characters that are in such words
	)
	characters, inLongWords := 0, 0
	for _, word := range words {
		length := utf8.RuneCountInString(strings.TrimFunc(word, unicode.IsPunct))
		if characters += length; length >= longWord && !strings.ContainsFunc(word, unicode.IsDigit) {
			inLongWords += length
		}
	}
	return characters >= leastCharacters && float64(inLongWords) > mostlyLong*float64(characters)
}

// standApart reports whether words are mostly numbers or single letters, and counts their readable characters.
func standApart(words []string, script *language.Script) (mostly bool, characters int) {
	apart := 0
	for _, word := range words {
		var kept strings.Builder
		length, digits := 0, 0
		for _, r := range word {
			if unicode.IsPunct(r) || string(r) == language.Unreadable {
				continue
			}
			kept.WriteRune(r)
			if length++; unicode.IsDigit(r) {
				digits++
			}
		}
		// Some digits are taken for their twins among the letters.
		if characters += length; script.KindOf(kept.String()) != 0 || 2*digits > length {
			apart += length
		}
	}
	return float64(apart) > mostlyApart*float64(characters), characters
}
