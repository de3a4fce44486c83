package grid

import (
	"bytes"
	"image"
	"image/draw"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"vachak/pipeline"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/marks/markstest"
	"vachak/pipeline/train"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// filledIn returns a page with synthetic glyphs in the first boxes of some rows.
func filledIn(s pageSpec, rows map[int]string, rng *rand.Rand) *image.RGBA {
	blank := must(s.print()).Blank()
	page := image.NewRGBA(blank.Rect)
	draw.Draw(page, page.Rect, blank, image.Point{}, draw.Src)
	for row := range rowsOnAPage {
		for i, text := range strings.Fields(rows[row]) {
			glyph, box := must(synth.Write(text, 42, rng)), boxAt(row, i+1).OnBlank()
			at := glyph.Rect.Add(box.Min.Add(box.Size().Sub(glyph.Rect.Size()).Div(2))).Intersect(box.Inset(4))
			draw.Draw(page, at, glyph, glyph.Rect.Size().Sub(at.Size()).Div(2), draw.Src)
		}
	}
	return page
}

func TestAPageNamesItsOwnBoxesAnyWayUp(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	second := must(pagesFor("ne", "letter"))[1]
	page := filledIn(second, map[int]string{0: "ढ ढ ढ ढ ढ", 12: "य य", 13: "क क", 22: "ज्ञ", 25: "क"}, rng)
	var filled Filled
	for _, turn := range []float64{184, 80} {
		photo, _ := markstest.Camera{Turn: turn, Taper: 0.12, Curl: 0.01, Shadow: 0.3, Blur: 0.8, Desk: 0.03}.Shoot(page, rng)
		filled = must(Read(t.Context(), photo))
		var texts []string
		for _, example := range filled.Examples {
			texts = append(texts, example.Text)
		}
		if got := strings.Join(texts, " "); got != "ढ ढ ढ ढ ढ य य र र ज्ञ" || !slices.Equal(filled.Odd, []string{"र"}) || filled.Skipped != nil {
			t.Fatalf("turned %v: %s, odd %v, skipped %v", turn, got, filled.Odd, filled.Skipped)
		}
	}

	dir := t.TempDir()
	table := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("Text\tnote\timage\tx\ty\tw\th\twriter\tsplit\r\n"))
	must(0, os.WriteFile(filepath.Join(dir, labelsFile), []byte(table), 0o600))
	must(0, filled.SaveTo(dir, "w1", "test"))
	if err := filled.SaveTo(dir, "w2", "train"); err == nil || !strings.Contains(err.Error(), "already") {
		t.Errorf("the same photo again: %v", err)
	}
	report := must(train.Evaluate(t.Context(), dir, train.EvalOptions{Classifier: pipeline.ClassifierOptions{Lang: "ne", As: "letter"}, Split: "test"}))
	if report.Glyphs != 10 || report.Accuracy < 0.7 || report.Accuracy > 0.8 {
		t.Errorf("the data set has %d glyphs, of which %v read as labelled", report.Glyphs, report.Accuracy)
	}
}

func TestAPageThatCannotTeachSaysWhy(t *testing.T) {
	empty := filledIn(must(pagesFor("gu", "mark"))[0], nil, nil)
	covered := image.NewRGBA(empty.Rect)
	copy(covered.Pix, empty.Pix)
	draw.Draw(covered, codeBox.OnBlank().Inset(10), image.White, image.Point{}, draw.Src)
	for want, picture := range map[string]image.Image{
		"nothing legible": empty, "square code": covered, "out of frame": empty.SubImage(image.Rect(0, 0, 1260, 1400)), "no grid": empty.SubImage(image.Rect(0, 0, 900, 180)),
	} {
		if _, err := Read(t.Context(), picture); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Pages that are printed already depend on these.
func TestCodesKeepTheirMeaning(t *testing.T) {
	for code, want := range map[string]string{
		"VACHAK1 EN DIGIT 1":  "0 1 2 3 4 5 6 7 8 9    0 1 2 3 4 5 6 7 8 9",
		"VACHAK1 NE MARK 1":   "0 1 2 3 4 5 6 7 8 9 10 12 15 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 20 37 x",
		"VACHAK1 GU LETTER 1": "અ આ ઇ ઈ ઉ ઊ ઋ એ ઐ ઓ ઔ અં અઃ ક ખ ગ ઘ ચ છ જ ઝ ટ ઠ ડ ઢ ણ",
		"VACHAK1 GU LETTER 2": "ત થ દ ધ ન પ ફ બ ભ મ ય ર લ વ શ ષ સ હ ળ ક્ષ જ્ઞ ત્ર શ્ર",
		"VACHAK1 HI LETTER 1": "अ आ इ ई उ ऊ ऋ ए ऐ ओ औ अं अः क ख ग घ ङ च छ ज झ ञ ट ठ ड",
		"VACHAK1 NE LETTER 2": "ढ ण त थ द ध न प फ ब भ म य र ल व श ष स ह क्ष त्र ज्ञ",
		"VACHAK1 GU LETTER 3": "", "VACHAK2 EN DIGIT 1": "", "VACHAK1 EN LETTER 1": "", "023": "",
	} {
		if s, _ := pageWithCode(code); strings.Join(s.texts, " ") != want {
			t.Errorf("%s asks for %q", code, s.texts)
		}
	}
	if pdf := must(Print("gu", "letter")); bytes.Count(pdf, []byte("/Type /Page\n")) != 2 {
		t.Error("the letters do not take two pages")
	}
}
