package line

import (
	"slices"
	"testing"

	"vachak/pipeline/internal/lang/language"
)

var nineOrOne = seen{'9': 0.5, '१': 0.4999}

func TestADigitOfEitherKindIsDoubtfulUntilThePageSettlesIt(t *testing.T) {
	r := testReader(t, language.Gujarati, nil)
	lattice := r.Search(logitsOf(nineOrOne))
	if words := lattice.Words(DigitEvidence{}); !lattice.NeedsDigitEvidence() || words[0].Confidence > 0.7 {
		t.Errorf("alone, read %+v", words)
	}
	for others, want := range map[string]string{"450 20 36 78 61 3 70 8": "9", "४५० ७० ३६ ७८ ६१ ३ ७० ८": "૧"} {
		other := r.Search(logitsOf(plainly(others)...))
		if words := lattice.Words(other.DigitEvidence()); other.NeedsDigitEvidence() || textOf(words) != want || words[0].Confidence < 0.9 {
			t.Errorf("beside %s, read %+v", others, words)
		}
	}
	if words := lattice.Words(r.Search(logitsOf(plainly("450 ३६ 78 ६१")...)).DigitEvidence()); words[0].Confidence > 0.7 {
		t.Errorf("on a page with both kinds, read %+v", words)
	}
}

func TestANumberKeepsToOneKindOfDigit(t *testing.T) {
	for rest, want := range map[string]string{"78": "978", "७८": "૧૭૮"} {
		if got := textOf(testReader(t, language.Gujarati, nil).read(slices.Concat([]seen{nineOrOne}, plainly(rest))...)); got != want {
			t.Errorf("read %s", got)
		}
	}
}

func TestOnlyTheValueOfANumberMustBeSure(t *testing.T) {
	r := testReader(t, language.Gujarati, nil)
	if words := r.read(seen{'0': 0.5, '०': 0.499}); words[0].Confidence < 0.9 {
		t.Errorf("a zero of either kind: %+v", words)
	}
	if words := r.read(slices.Concat(plainly("10"), []seen{{':': 0.7, '.': 0.29}}, plainly("30"))...); words[0].Confidence > 0.7 {
		t.Errorf("a time or a decimal: %+v", words)
	}
	if words := r.read(slices.Concat([]seen{{'₹': 0.92, '२': 0.07}}, plainly("६५०"))...); textOf(words) != "₹૬૫૦" || words[0].Confidence > 0.7 {
		t.Errorf("a rupee sign that may be a 2: %+v", words)
	}
}

func TestAStrokeIsAOneOrADandaByTheWordBefore(t *testing.T) {
	r := testReader(t, language.Devanagari, nil, "राम 5 घर।", "कमल घर।")
	for before, want := range map[string]string{"राम ": "राम 1", "घर ": "घर।"} {
		if got := textOf(r.read(append(plainly(before), seen{'।': 0.6, '1': 0.39})...)); got != want {
			t.Errorf("read %s", got)
		}
	}
}

func TestTwinDigitsThatSpellACommonWordAreThatWord(t *testing.T) {
	for symbols, want := range map[string]string{"५२": "પર", "२५": "૨૫", "₹५२": "₹૫૨"} {
		if got := textOf(testReader(t, language.Gujarati, nil).read(plainly(symbols)...)); got != want {
			t.Errorf("read %s", got)
		}
	}
}

func TestAStrokeInMidSentenceIsADoubtfulOneOnAPageOfWesternNumbers(t *testing.T) {
	r := testReader(t, language.Devanagari, nil, "कमल राम घर।")
	western := r.Search(logitsOf(plainly("450 20 36 78")...)).DigitEvidence()
	lattice := r.Search(logitsOf(plainly("टठ । कमल")...))
	if words := lattice.Words(western); !lattice.NeedsDigitEvidence() || textOf(words) != "टठ 1 कमल" || words[1].Confidence > 0.7 {
		t.Errorf("among Western numbers, read %+v", words)
	}
	if got := textOf(lattice.Words(DigitEvidence{})); got != "टठ। कमल" {
		t.Errorf("with no numbers, read %s", got)
	}
	if got := textOf(r.Search(logitsOf(plainly("घर । कमल")...)).Words(western)); got != "घर। कमल" {
		t.Errorf("after a word that ends sentences, read %s", got)
	}
}

func TestANarrowSpaceStillPartsANumberFromItsUnit(t *testing.T) {
	logits := logitsOf(plainly("घर राम ७ कमल")...)
	logits.gaps = slices.Repeat([]float64{45}, len(logits.frames))
	logits.gaps[16] = 12
	if got := textOf(testReader(t, language.Devanagari, nil).Search(logits).Words(DigitEvidence{})); got != "घर राम ७ कमल" {
		t.Errorf("read %s", got)
	}
}
