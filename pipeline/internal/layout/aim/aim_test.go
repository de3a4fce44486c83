package aim

import (
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"vachak/pipeline/internal/synth/scene"
)

const note = `કમળ ૪૫ નગર ઘર ૧૨ વડ
ઘર ૭૮ કલમ ૩૦ મગર ૯
૯ નગર ઘર ૩૦ ૧ કમળવન
સરસ વડ ૪ કમળ ૨૦૨૪ પ
૧૨ મગર ૭ ઘર કલમ નગર
કલમ ૩૦૦ વડ ૯ સરસ ઘર`

// desk is a synthetic photo of a page on a wide desk, for a test to point its camera at.
type desk struct {
	photo   *image.RGBA
	writing image.Rectangle
}

func newDesk(t testing.TB, seed uint64, change func(*scene.Scene)) desk {
	rng := rand.New(rand.NewPCG(seed, 0))
	notebook := scene.Notebook()
	notebook.Height, notebook.DeskWidth, notebook.Turn = 18, 0.7, 8*rng.Float64()-4
	notebook.RuleWidth = 0.06
	if change != nil {
		change(&notebook)
	}
	text, err := scene.Handwrite(note, notebook.Height, rng)
	if err != nil {
		t.Fatal(err)
	}
	if notebook.Ink == notebook.Paper {
		for _, glyph := range slices.Concat(slices.Concat(text...)...) {
			draw.Draw(glyph, glyph.Rect, image.White, image.Point{}, draw.Src)
		}
	}
	photo, words := notebook.Photo(text, rng)
	d := desk{photo: photo}
	for _, word := range words {
		d.writing = d.writing.Union(word)
	}
	return d
}

func (d desk) look(frame image.Rectangle) View { return Look(d.photo.SubImage(frame)) }

func TestEachEdgeThatCutsWritingIsFound(t *testing.T) {
	for seed := range uint64(4) {
		d := newDesk(t, seed, nil)
		frame := d.writing.Inset(-80)
		for _, c := range []struct {
			name  string
			frame image.Rectangle
			want  [4]bool
		}{
			{"on the desk", frame, [4]bool{}},
			{"filling the frame", d.writing.Inset(-18), [4]bool{}},
			{"too far", frame.Add(image.Pt(0, 130+9*int(seed))), [4]bool{Top: true}},
			{"too near", frame.Sub(image.Pt(0, 130+9*int(seed))), [4]bool{Bottom: true}},
			{"too far left", frame.Add(image.Pt(150, 0)), [4]bool{Left: true}},
			{"too far right", frame.Sub(image.Pt(150, 0)), [4]bool{Right: true}},
			{"in a corner", frame.Add(image.Pt(150, 140)), [4]bool{Top: true, Left: true}},
			{"too wide", image.Rect(d.writing.Min.X+30, frame.Min.Y, d.writing.Max.X-50, frame.Max.Y), [4]bool{Left: true, Right: true}},
		} {
			if got := d.look(c.frame); got.Cut != c.want || !got.Written || got.Dark {
				t.Errorf("seed %d, %s: %+v", seed, c.name, got)
			}
		}
	}
}

func TestADeskABlankPageAndTheDarkAreToldApart(t *testing.T) {
	blank := newDesk(t, 1, func(s *scene.Scene) { s.Ink, s.Rule = s.Paper, s.Paper })
	if got := blank.look(image.Rect(0, 0, 640, 150)); got != (View{}) {
		t.Errorf("the bare desk: %+v", got)
	}
	if got := blank.look(blank.writing.Inset(-80)); got != (View{Paper: true}) {
		t.Errorf("a blank page: %+v", got)
	}
	if got := blank.look(blank.writing.Inset(-80).Add(image.Pt(250, 0))); got.Cut != [4]bool{Left: true} {
		t.Errorf("the blank end of a page: %+v", got)
	}
	pool := image.NewGray(image.Rect(0, 0, 640, 360))
	for i := range pool.Pix {
		pool.Pix[i] = uint8(160 - i%640/6)
	}
	if got := Look(pool); got != (View{}) {
		t.Errorf("a bare desk lit from one side: %+v", got)
	}
	dark := newDesk(t, 1, func(s *scene.Scene) { s.Exposure = 0.12 })
	if got := dark.look(dark.writing.Inset(-80)); !got.Dark {
		t.Errorf("in the dark: %+v", got)
	}
	dim := newDesk(t, 1, func(s *scene.Scene) { s.Exposure, s.Noise = 0.4, 4 })
	if got := dim.look(dim.writing.Inset(-80)); got.Dark || !got.Written || got.Cut != [4]bool{} {
		t.Errorf("in dim, grainy light: %+v", got)
	}
}

// bareDesk is a synthetic view of a desk of one colour, with a sensor's noise. With texture, it has
// the grain of wood, and falls off towards the corners as a lens does.
func bareDesk(colour uint32, texture, noise float64, rng *rand.Rand) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, 640, 360))
	for i := range len(picture.Pix) / 4 {
		x, y := float64(i%640-320), float64(i/640-180)
		shade := (1 - texture*(1+math.Sin((y+x/10)/1.7))/2) * (1 - texture*(x*x+y*y)/(320*320+180*180))
		speck := noise * rng.NormFloat64()
		for c := range 3 {
			picture.Pix[4*i+c] = uint8(max(0, float64(uint8(colour>>(16-8*c)))*shade+speck))
		}
	}
	return picture
}

func TestABareDarkDeskIsNotTheDark(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, colour := range []uint32{0x302820, 0x202020, 0x181818, 0x141832, 0x102418, 0x303030, 0x3c3c3c} {
		for _, noise := range []float64{0, 3, 8} {
			for _, texture := range []float64{0, 0.3} {
				if got := Look(bareDesk(colour, texture, noise, rng)); got != (View{}) {
					t.Errorf("#%06x with noise %v and texture %v: %+v", colour, noise, texture, got)
				}
			}
		}
	}
}

func TestAPageInAnUnlitRoomIsTooDark(t *testing.T) {
	d, rng := newDesk(t, 2, func(s *scene.Scene) { s.DeskWidth = 0.2 }), rand.New(rand.NewPCG(1, 0))
	lit := slices.Clone(d.photo.Pix)
	for _, exposure := range []float64{0.02, 0.04, 0.07, 0.15} {
		for _, noise := range []float64{1, 4} {
			for i := 0; i < len(lit); i += 4 {
				speck := noise * rng.NormFloat64()
				for c := i; c < i+3; c++ {
					d.photo.Pix[c] = uint8(max(0, exposure*float64(lit[c])+speck))
				}
			}
			onDesk, filling := d.look(d.photo.Rect), d.look(d.writing.Inset(-18))
			if !onDesk.Dark || !filling.Dark {
				t.Errorf("exposure %v, noise %v: on the desk %+v, filling the frame %+v", exposure, noise, onDesk, filling)
			}
		}
	}
}

func TestAnyShapeOfPictureIsJudged(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, size := range []image.Point{{1, 1}, {2, 3}, {1, 2000}, {2000, 1}, {17, 33}, {700, 500}} {
		picture := image.NewGray(image.Rectangle{Max: size}.Add(image.Pt(-5, 9)))
		for i := range picture.Pix {
			picture.Pix[i] = uint8(120 + rng.IntN(8))
		}
		if got := Look(picture); got != (View{}) {
			t.Errorf("%v of plain grey: %+v", size, got)
		}
	}
}

func BenchmarkLook(b *testing.B) {
	d := newDesk(b, 1, nil)
	preview := reduce(d.photo.SubImage(image.Rect(0, 0, 640, 360).Add(d.writing.Min).Sub(image.Pt(100, 70))))
	for b.Loop() {
		Look(preview)
	}
}
