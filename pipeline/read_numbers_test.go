package pipeline_test

import (
	"image"
	"image/draw"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/synth"
)

// printed returns lines that may mix scripts, in black on white with a margin of so many pixels.
func printed(t *testing.T, lang, text string, em, margin int) *image.Gray {
	t.Helper()
	var covers []*image.Alpha
	var inked image.Rectangle
	for i, line := range strings.Split(text, "\n") {
		cover, advance, err := synth.Typeset(line, lang, em)
		if err != nil {
			t.Fatal(err)
		}
		cover.Rect = cover.Rect.Add(image.Pt(0, 2*em*i))
		covers, inked = append(covers, cover), inked.Union(image.Rect(0, 2*em*i-em, advance, 2*em*i+em/4))
	}
	page := image.NewGray(inked.Inset(-margin))
	draw.Draw(page, page.Rect, image.White, image.Point{}, draw.Src)
	for _, cover := range covers {
		draw.DrawMask(page, cover.Rect, image.Black, image.Point{}, cover, cover.Rect.Min, draw.Over)
	}
	return page
}

func TestNumbersAmongWordsKeepTheirValueAndTheirSigns(t *testing.T) {
	for lang, text := range map[string]string{
		"gu": "સવારે 9 વાગ્યે ટેબલ પર મૂકજો\nભાડું ₹4950 અને ફી ₹૬૫૦ છે\nબસ 10:30 વાગ્યે આવશે",
		"hi": "कमरा 19 में 7:45 पर आइए\nकिराया ₹900 है\nअपना Aadhaar card लाइए",
		"ne": "उसले काम गर्\u200dयो\nमूल्य ₹३४७ पर्\u200dयो",
	} {
		t.Run(lang, func(t *testing.T) {
			t.Parallel()
			mustRead(t, printed(t, lang, text, 40, 150), pipeline.Options{Lang: lang}, text)
		})
	}
}

func TestAPageOfWesternNumeralsIsNotTakenForNativeOnes(t *testing.T) {
	const text = "9847 1956\n4079 6394\n5981 7468"
	picture := printed(t, "en", strings.ReplaceAll(text, " ", "   "), 40, 150)
	for _, opts := range []pipeline.Options{{Lang: "gu"}, {Lang: "ne"}, {Lang: "gu", Digits: true}} {
		mustRead(t, picture, opts, text)
	}
}

func TestAWordIsReadFromATinyCloseCrop(t *testing.T) {
	for _, word := range []string{"विद्यालय", "समाज", "किताब"} {
		mustRead(t, printed(t, "ne", word, 17, 0), pipeline.Options{Lang: "ne"}, word)
	}
}
