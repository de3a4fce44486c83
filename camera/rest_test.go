package camera

import (
	"cmp"
	"image"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// scene describes a synthetic preview: a printed form on a dark desk.
type scene struct {
	absent   bool
	writing  uint64 // seeds three small numerals in one cell of the form
	slide    int
	hand     int     // how far a hand reaches in from the left, in pixels
	shadow   int     // likewise
	exposure float64 // added to a gain of 1
	grain    float64 // added to noise of 2 grey levels
	desk     uint8   // its grey level, if not 70
	wood     bool    // the desk has dark lines all over it
}

func (s scene) draw(noise *rand.Rand) *image.Gray {
	picture := image.NewGray(image.Rect(0, 0, 320, 240))
	fill := func(r image.Rectangle, shade func(uint8) uint8) {
		r = r.Intersect(picture.Rect)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				picture.Pix[y*picture.Stride+x] = shade(picture.Pix[y*picture.Stride+x])
			}
		}
	}
	paint := func(x, y, width, height int, grey uint8) {
		fill(image.Rect(x, y, x+width, y+height).Add(image.Pt(s.slide, s.slide/2)), func(uint8) uint8 { return grey })
	}
	fill(picture.Rect, func(uint8) uint8 { return cmp.Or(s.desk, 70) })
	for y := 0; s.wood && y < picture.Rect.Dy(); y += 7 {
		fill(image.Rect(0, y, picture.Rect.Dx(), y+1), func(grey uint8) uint8 { return grey / 2 })
	}
	if !s.absent {
		paint(40, 20, 240, 200, 190)
		for i := range 6 {
			paint(60, 40+30*i, 200, 1, 60)
			paint(60+40*i, 40, 1, 150, 60)
		}
		pen := rand.New(rand.NewPCG(s.writing, 0))
		for numeral := range 3 {
			paint(104+11*numeral, 104+pen.IntN(20), 8, 1, 130)
			paint(104+11*numeral+pen.IntN(8), 104+pen.IntN(10), 1, 12, 130)
		}
	}
	fill(image.Rect(0, 90, s.hand, 140), func(uint8) uint8 { return 110 })
	fill(image.Rect(0, 0, s.shadow, 240), func(grey uint8) uint8 { return grey / 2 })
	fill(picture.Rect, func(grey uint8) uint8 {
		return uint8(min(255, max(0, float64(grey)*(1+s.exposure)+(2+s.grain)*noise.NormFloat64())))
	})
	return picture
}

func rest(s scene) []scene { return slices.Repeat([]scene{s}, 7) }

func TestHandsFreeScansEachPageOnce(t *testing.T) {
	first, second := scene{writing: 1}, scene{writing: 2}
	wave := []scene{{writing: 1, hand: 80}, {writing: 1, hand: 200}, {writing: 1, hand: 120}}
	flicker := slices.Repeat([]scene{{writing: 1, exposure: 0.25}, {writing: 1, exposure: -0.3}}, 5)
	grainy := func(writing uint64) scene { return scene{writing: writing, exposure: -0.3, grain: 2.5} }
	for name, c := range map[string]struct {
		scenes []scene
		want   []scene
	}{
		"left lying":         {slices.Concat(rest(first), rest(first)), []scene{first}},
		"never at rest":      {slices.Repeat(wave, 4), nil},
		"same form":          {slices.Concat(rest(first), wave, rest(second)), []scene{first, second}},
		"same form, slid":    {slices.Concat(rest(first), rest(scene{writing: 2, slide: 4})), []scene{first, {writing: 2, slide: 4}}},
		"swapped unseen":     {slices.Concat(rest(first), rest(second)), []scene{first, second}},
		"hand passes":        {slices.Concat(rest(first), wave, rest(first)), []scene{first}},
		"hand rests":         {slices.Concat(rest(first), rest(wave[1]), rest(first)), []scene{first}},
		"hand lets go":       {slices.Concat(rest(wave[1]), rest(first)), []scene{wave[1], first}},
		"nudged":             {slices.Concat(rest(first), rest(scene{writing: 1, slide: 6})), []scene{first}},
		"flicker":            {slices.Concat(rest(first), flicker, rest(flicker[1])), []scene{first}},
		"arrives in flicker": {flicker, []scene{flicker[0]}},
		"shadow":             {slices.Concat(rest(first), rest(scene{writing: 1, shadow: 120}), rest(first)), []scene{first}},
		"dim and grainy":     {slices.Concat(rest(first), rest(grainy(1)), rest(grainy(2))), []scene{first, grainy(2)}},
		"put back":           {slices.Concat(rest(first), rest(scene{absent: true}), rest(first)), []scene{first, {absent: true}, first}},
	} {
		if got := scannedOf(c.scenes); !slices.Equal(got, c.want) {
			t.Errorf("%s: scanned %+v, want %+v", name, got, c.want)
		}
	}
}

// scannedOf shows a watcher five scenes a second, and returns those that it takes.
func scannedOf(scenes []scene) (got []scene) {
	var watcher pageWatcher
	noise := rand.New(rand.NewPCG(1, 2))
	for i, s := range scenes {
		if seen := newView(s.draw(noise)); watcher.newPageAtRest(seen, time.UnixMilli(int64(200*i))) {
			watcher.scanned, got = seen, append(got, s)
		}
	}
	return got
}

func TestAPageThatIsPutBackIsScannedAgainOnAnyDesk(t *testing.T) {
	for _, page := range []scene{
		{desk: 32, grain: 2}, {desk: 41, wood: true},
	} {
		bare, reaching, shaded := page, page, page
		bare.absent, reaching.absent, reaching.hand, shaded.shadow = true, true, 200, 150
		for name, c := range map[string]struct {
			between []scene
			want    int
		}{
			"the desk lies bare":        {rest(bare), 2},
			"a hand never holds still":  {slices.Repeat([]scene{bare, reaching}, 3), 2},
			"it is hidden for a moment": {[]scene{bare, reaching}, 1},
			"a shadow falls on it":      {rest(shaded), 1},
		} {
			got := scannedOf(slices.Concat(rest(page), c.between, rest(page)))
			if got = slices.DeleteFunc(got, func(s scene) bool { return s.absent }); len(got) != c.want {
				t.Errorf("%+v, and %s: scanned %d times, want %d", page, name, len(got), c.want)
			}
		}
	}
}

func TestAnyTwoCoversDifferAndEachMatchesItself(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	look := func(writing uint64) *view {
		return newView(scene{writing: writing, slide: random.IntN(nudge), exposure: random.Float64()/2 - 0.25}.draw(random))
	}
	for writing := range uint64(20) {
		before := look(writing)
		if same, other := samePage(before, look(writing)), samePage(before, look(writing+100)); !same || other {
			t.Errorf("cover %d: matches itself %v, matches another %v", writing, same, other)
		}
	}
}

func BenchmarkView(b *testing.B) {
	preview := image.NewGray(image.Rect(0, 0, previewSide, previewSide*9/16))
	for b.Loop() {
		newView(preview)
	}
}
