package pipeline_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
	"vachak/pipeline/sample"
)

const numbers = "૪૫ ૧૨ ૯૦\n૭૮ ૩૬"

var gujaratiDigits = pipeline.Options{Lang: "gu", Digits: true}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 0)) }

// photograph returns a synthetic photo of text in a notebook, after a change to the scene, and where its words are.
func photograph(t testing.TB, text string, change func(*scene.Scene)) (*image.RGBA, []image.Rectangle) {
	t.Helper()
	notebook, rng := scene.Notebook(), seeded()
	notebook.Height = 44
	if change != nil {
		change(&notebook)
	}
	written, err := scene.Handwrite(text, notebook.Height, rng)
	if err != nil {
		t.Fatal(err)
	}
	return notebook.Photo(written, rng)
}

// scan changes a scene to white paper that fills the picture.
func scan(s *scene.Scene) {
	s.Ruling, s.DeskWidth, s.Turn, s.Taper, s.Shadow, s.Specks = scene.Plain, 0, 0, 0, 0, 0
}

func mustRead(t *testing.T, picture image.Image, opts pipeline.Options, want string) pipeline.Page {
	t.Helper()
	page, err := pipeline.Read(t.Context(), picture, opts)
	if err != nil || page.Text != want {
		t.Fatalf("read %q, %v; want %q", page.Text, err, want)
	}
	return page
}

func checkBoxes(t *testing.T, page pipeline.Page, want []image.Rectangle) {
	t.Helper()
	for _, line := range page.Lines {
		for _, word := range line.Words {
			box, slack := image.Rect(word.Box[0], word.Box[1], word.Box[2], word.Box[3]), want[0].Dy()/4+2
			if !box.In(want[0].Inset(-slack)) || !want[0].In(box.Inset(-slack)) {
				t.Errorf("%s is at %v, want %v", word.Text, box, want[0])
			}
			want = want[1:]
		}
	}
}

func TestReadsAnyPaperInkAndLight(t *testing.T) {
	for name, change := range map[string]func(*scene.Scene){
		"notebook":       nil,
		"scan":           scan,
		"skewed scan":    func(s *scene.Scene) { scan(s); s.Turn = -14 },
		"tight crop":     func(s *scene.Scene) { scan(s); s.Margin = 0.1 },
		"black desk":     func(s *scene.Scene) { s.Desk, s.Turn, s.Taper = scene.Colour{0.05, 0.05, 0.05}, 20, 0.2 },
		"white desk":     func(s *scene.Scene) { s.Desk, s.Wood = scene.Colour{0.9, 0.9, 0.9}, 0.02 },
		"red ink":        func(s *scene.Scene) { s.Ink = scene.Colour{0.85, 0.2, 0.2} },
		"green on cream": func(s *scene.Scene) { s.Ink, s.Paper = scene.Colour{0.1, 0.5, 0.3}, scene.Colour{0.95, 0.9, 0.6} },
		"pencil":         func(s *scene.Scene) { s.Ink, s.Grain = scene.Colour{0.5, 0.5, 0.5}, 0.5 },
		"rules like ink": func(s *scene.Scene) { s.Rule, s.RuleDrop = s.Ink, -0.3 },
		"squared":        func(s *scene.Scene) { s.Ruling = scene.Squared },
		"grid":           func(s *scene.Scene) { s.Ruling, s.Rule = scene.Grid, scene.Colour{} },
		"boxes":          func(s *scene.Scene) { s.Ruling, s.Rule = scene.Boxes, s.Ink },
		"hard shadow":    func(s *scene.Scene) { s.Shadow, s.ShadowEdge = 0.6, 0.1 },
		"dim":            func(s *scene.Scene) { s.Exposure = 0.18 },
		"soft":           func(s *scene.Scene) { s.Blur = 0.05 },
		"dusty":          func(s *scene.Scene) { s.Specks = 150 },
		"small":          func(s *scene.Scene) { s.Height = 18 },
		"large":          func(s *scene.Scene) { s.Height, s.Margin = 170, 0.8 },
		"on its side":    func(s *scene.Scene) { s.Turn = 93 },
		"upside down":    func(s *scene.Scene) { s.Turn = 178 },
		"on its other":   func(s *scene.Scene) { s.Turn = -88 },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			picture, words := photograph(t, numbers, change)
			checkBoxes(t, mustRead(t, picture, gujaratiDigits, numbers), words)
		})
	}
}

func TestReadsEachScript(t *testing.T) {
	for _, test := range []struct {
		name, lang, text string
		change           func(*scene.Scene)
	}{
		{"evenly spaced", "gu", "૦ ૧ ૨ ૩ ૪ ૫ ૬ ૭ ૮ ૯", func(s *scene.Scene) { s.WordGap = 0.7 }},
		{"in pieces", "gu", "ગ ણ લ શ હ આ", nil},
		{"vowel signs", "gu", "કા કિ કો", nil},
		{"look-alikes", "gu", "૨૫ ૪૨ ૫ ૭૨\nપ ક ર ગ", nil},
		{"look-alikes in words", "gu", "૨૫ ૪૨ ૭૫\nપગ કર રમ", func(s *scene.Scene) { s.Specks = 0 }},
		{"touching", "gu", "૪૦ ૭૩", func(s *scene.Scene) { s.GlyphGap, s.Untidy = -0.08, 0 }},
		{"one glyph", "gu", "૭", nil},
		{"one glyph, cropped", "gu", "૪", func(s *scene.Scene) { scan(s); s.Margin = 0.05 }},
		{"Nepali digits", "ne", "४५ १२\n७८ ३०", nil},
		{"Nepali letters", "ne", "क ख ग\nअ इ म", nil},
		{"one headline", "hi", "कमल", func(s *scene.Scene) { s.GlyphGap, s.Untidy = -0.1, 0 }},
		{"Western", "en", "45 16\n78 30", nil},
		{"good either way up", "en", "69 96 66", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			picture, _ := photograph(t, test.text, test.change)
			mustRead(t, picture, pipeline.Options{Lang: test.lang}, test.text)
		})
	}
}

func TestALoneLookAlikeIsDoubtful(t *testing.T) {
	picture, _ := photograph(t, "૨", nil)
	page, err := pipeline.Read(t.Context(), picture, pipeline.Options{Lang: "gu"})
	if err != nil || !slices.Contains([]string{"૨", "ર"}, page.Text) || page.Confidence >= pipeline.Sure {
		t.Errorf("read %q at %.2f, %v", page.Text, page.Confidence, err)
	}
	if page = mustRead(t, picture, gujaratiDigits, "૨"); page.Confidence < pipeline.Sure {
		t.Errorf("as a digit its confidence is %.2f", page.Confidence)
	}
}

func TestAThickStrokeIsNotAShadow(t *testing.T) {
	ring := image.NewGray(image.Rect(0, 0, 600, 600))
	for i := range ring.Pix {
		if radius := math.Hypot(float64(i%600-300), float64(i/600-300)); radius < 190 || radius > 290 {
			ring.Pix[i] = 0xff
		}
	}
	mustRead(t, ring, gujaratiDigits, "૦")
}

func TestAScribbleIsUnreadable(t *testing.T) {
	notebook, rng := scene.Notebook(), seeded()
	text, err := scene.Handwrite("૪૫ ૦ ૭૮", notebook.Height, rng)
	if err != nil {
		t.Fatal(err)
	}
	var tangle []float64
	for range 14 {
		tangle = append(tangle, 1.3*rng.Float64(), 1.1*rng.Float64())
	}
	text[0][1][0] = synth.Strokes{synth.Curve(tangle...)}.Draw(float64(notebook.Height), 3).Gray()
	picture, _ := notebook.Photo(text, rng)
	page := mustRead(t, picture, gujaratiDigits, "૪૫ "+pipeline.Unreadable+" ૭૮")
	if words := page.Lines[0].Words; words[1].Confidence != 0 || words[0].Confidence < pipeline.Sure {
		t.Errorf("words are %v", words)
	}
}

func TestADecimalPointIsNotLostInSilence(t *testing.T) {
	picture, words := photograph(t, "૨૪ ૭૮", func(s *scene.Scene) { scan(s); s.GlyphGap, s.WordGap = 0.4, 1.5 })
	foot := image.Pt((words[0].Min.X+words[0].Max.X)/2, words[0].Max.Y-4)
	draw.Draw(picture, image.Rectangle{foot, foot}.Inset(-3), image.Black, image.Point{}, draw.Src)
	read := mustRead(t, picture, gujaratiDigits, "૨૪ ૭૮").Lines[0].Words
	if read[0].Confidence >= pipeline.Sure || read[1].Confidence < pipeline.Sure {
		t.Errorf("words are %v", read)
	}
}

func TestAThumbOnThePageIsNotWriting(t *testing.T) {
	picture, words := photograph(t, numbers, nil)
	skin, tip := color.RGBA{0x90, 0x5c, 0x44, 0xff}, words[2].Max.Add(image.Pt(110, 20))
	for i := range len(picture.Pix) / 4 {
		at := image.Pt(i%picture.Rect.Dx(), i/picture.Rect.Dx())
		if off := at.Sub(tip); math.Hypot(float64(min(off.X, 0)), float64(off.Y)) < 50 {
			picture.SetRGBA(at.X, at.Y, skin)
		}
	}
	mustRead(t, picture, gujaratiDigits, numbers)
}

func TestProblemsAreToldApart(t *testing.T) {
	photo := func(text string, change func(*scene.Scene)) image.Image {
		picture, _ := photograph(t, text, func(s *scene.Scene) { s.Margin = 4; change(s) })
		return picture
	}
	desk, _ := photograph(t, "", func(s *scene.Scene) { s.DeskWidth = 2 })
	pattern := func(side int, level func(x, y int) uint8) image.Image {
		picture := image.NewGray(image.Rect(0, 0, side, side))
		for i := range picture.Pix {
			picture.Pix[i] = level(i%side, i/side)
		}
		return picture
	}
	for name, test := range map[string]struct {
		picture image.Image
		want    error
	}{
		"blank notebook":   {photo("", func(*scene.Scene) {}), pipeline.ErrNoWriting},
		"blank squares":    {photo("", func(s *scene.Scene) { s.Ruling, s.Rule = scene.Squared, s.Ink }), pipeline.ErrNoWriting},
		"blank scan":       {photo("", scan), pipeline.ErrNoWriting},
		"one pixel":        {pattern(1, func(int, int) uint8 { return 0xff }), pipeline.ErrNoWriting},
		"a million specks": {pattern(3000, func(x, y int) uint8 { return uint8(0xff * min(1, x%3+y%3)) }), pipeline.ErrNoWriting},
		"bare desk":        {desk.SubImage(image.Rect(0, 0, 800, 500)), pipeline.ErrNoPage},
		"no pixels":        {image.NewGray(image.Rectangle{}), pipeline.ErrNoPage},
		"night":            {photo(numbers, func(s *scene.Scene) { s.Exposure, s.Noise = 0.02, 4 }), pipeline.ErrTooDark},
		"lens cap":         {pattern(300, func(int, int) uint8 { return 0 }), pipeline.ErrTooDark},
		"out of focus":     {photo(numbers, func(s *scene.Scene) { s.Blur = 0.16 }), pipeline.ErrBlurred},
		"far from focus":   {photo(numbers, func(s *scene.Scene) { s.Blur = 0.3 }), pipeline.ErrBlurred},
	} {
		for _, opts := range []pipeline.Options{gujaratiDigits, {Lang: "gu"}} {
			if page, err := pipeline.Read(t.Context(), test.picture, opts); !errors.Is(err, test.want) {
				t.Errorf("%s, digits %v: read %q, %v; want %v", name, opts.Digits, page.Text, err, test.want)
			}
		}
	}
}

func TestSmallWritingInAHugePicture(t *testing.T) {
	writing, words := photograph(t, numbers, func(s *scene.Scene) { scan(s); s.Paper, s.Noise = scene.Colour{1, 1, 1}, 0 })
	huge := image.NewGray(image.Rect(-100, 50, 7900, 8050))
	for i := range huge.Pix {
		huge.Pix[i] = 0xff
	}
	at := image.Pt(5000, 1000)
	draw.Draw(huge, writing.Rect.Add(at), writing, image.Point{}, draw.Src)
	for i := range words {
		words[i] = words[i].Add(at)
	}
	checkBoxes(t, mustRead(t, huge, gujaratiDigits, numbers), words)
}

func TestAnyShapeOfPictureIsSafe(t *testing.T) {
	rng := seeded()
	sides := []int{1, 2, 5, 28, 170, 40_000}
	for _, w := range sides {
		for _, h := range sides[:5] {
			picture := image.NewGray(image.Rect(0, 0, w, h))
			draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
			for range 6 {
				x, y := rng.IntN(w), rng.IntN(h)
				draw.Draw(picture, image.Rect(x, y, x+1+rng.IntN(40), y+1+rng.IntN(40)), image.Black, image.Point{}, draw.Src)
			}
			page, err := pipeline.Read(t.Context(), picture, pipeline.Options{Lang: "gu", Stage: func(string, image.Image) {}})
			if (err == nil) == (page.Text == "") {
				t.Errorf("%d x %d: read %q, %v", w, h, page.Text, err)
			}
		}
	}
}

func TestSampleThroughJPEGWithStages(t *testing.T) {
	photo, err := sample.Photo(numbers, 7)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, photo, &jpeg.Options{Quality: 60}); err != nil {
		t.Fatal(err)
	}
	if photo, err = pipeline.Decode(file.Bytes()); err != nil {
		t.Fatal(err)
	}
	var stages []string
	mustRead(t, photo, pipeline.Options{Lang: "gu", Stage: func(name string, picture image.Image) {
		if !picture.Bounds().Empty() {
			stages = append(stages, name)
		}
	}}, numbers)
	if got := strings.Join(stages, " "); got != "paper flat even unruled ink glyphs" {
		t.Errorf("stages: %s", got)
	}
}

func TestReadRefusesBadCalls(t *testing.T) {
	picture, _ := photograph(t, numbers, nil)
	if _, err := pipeline.Read(t.Context(), picture, pipeline.Options{Lang: "fr"}); err == nil {
		t.Error("read an unknown language")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := pipeline.Read(ctx, picture, gujaratiDigits); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}
