package textline

import (
	"image"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
)

var vocabulary = map[string][]string{
	"Devanagari": strings.Fields("किताबें पढ़ना कुछ दूरी है, मैं और विद्यालयमा गाउँको कृपया धेरै पूर्ण हुन्छ। सरकार छ र २०८१ नहीं मौसम कार्यक्रम ठूलो समय"),
	"Gujarati":   strings.Fields("પુસ્તક વાંચવું છે. હું અને શાળામાં કૃપા દૂધ પૈસા ૨૦૮૧ નહીં, ગુજરાતી કાર્યક્રમ સમય મોટું ઘર તે વિદ્યાર્થીઓ કૌતુક પણ"),
}

// note is a synthetic page to be written.
type note struct {
	scene.Scene
	scene.Running
	words []int // in each line

	rng    *rand.Rand
	script string
}

// newNote returns a scan of plain paper in a random hand.
func newNote(t testing.TB, seed uint64) *note {
	rng := rand.New(rand.NewPCG(seed, 7))
	n := &note{Scene: scene.Notebook(), words: []int{4, 5, 1 + rng.IntN(2), 4}, rng: rng, script: []string{"Devanagari", "Gujarati"}[seed%2]}
	font, err := synth.LoadFont(filepath.Join(synth.FontFolder, "noto", "NotoSans"+n.script+"-Regular.ttf"))
	if err != nil {
		t.Fatal(err)
	}
	n.Running = scene.Running{Font: font, Pen: n.between(0.07, 0.13), Signs: n.between(1, 2), Slant: n.between(-0.1, 0.3)}
	n.Height, n.Margin, n.Untidy, n.WordGap, n.LinePitch = 22+rng.IntN(10), 1.5, 0.12, n.between(0.6, 1.6), n.between(2.6, 3.4)
	n.Ruling, n.RuleWidth, n.DeskWidth, n.Turn, n.Taper = scene.Plain, 0.05, 0, 0, 0
	return n
}

func (n *note) between(low, high float64) float64 { return synth.Between(n.rng, low, high) }

func (n *note) shoot(t testing.TB) (*image.RGBA, []synth.Strokes) {
	var text strings.Builder
	for _, count := range n.words {
		for range count {
			text.WriteString(synth.Pick(n.rng, vocabulary[n.script]) + " ")
		}
		text.WriteString("\n")
	}
	photo, lines, err := n.Note(text.String(), n.Running, n.rng)
	if err != nil {
		t.Fatal(err)
	}
	return photo, lines
}

// cut finds the lines of a photo, in the quarter turn that undoes the note's.
func (n *note) cut(photo image.Image) (layer ink.Layer, quarters int, lines []Line) {
	found := paper.NewPhoto(photo)
	layer = ink.Extract(found, ink.Hints{})
	right := r2.Sub(layer.View.ToPhoto.Apply(r2.Vec{X: 1}), layer.View.ToPhoto.Apply(r2.Vec{}))
	quarters = int(math.Round((math.Atan2(right.Y, right.X)-n.Turn*math.Pi/180)/(math.Pi/2))) & 3
	return layer, quarters, linesOf(found, layer, quarters)
}

func linesOf(photo *paper.Photo, layer ink.Layer, quarters int) []Line {
	block := NewBlock(layer, quarters)
	if correction, ok := block.Correction(); ok {
		return block.Replaced(ink.Corrected(photo, block.Layer, correction)).Lines()
	}
	return block.Lines()
}

// match returns the share of the written strokes that a line shows, and the share of its ink that is theirs.
func (n *note) match(line Line, layer ink.Layer, written synth.Strokes, size image.Point) (kept, pure float64) {
	core, wide, shown := raster.NewPlane(size.X, size.Y), raster.NewPlane(size.X, size.Y), raster.NewPlane(size.X, size.Y)
	written.DrawOn(core, 1)
	written.DrawOn(wide, n.Pen*float64(n.Height)+5)
	var own, all float64
	for i, dark := range line.Ink().Pix {
		if dark < 0.03 {
			continue
		}
		p := layer.View.ToPhoto.Apply(line.ToView(r2.Vec{X: float64(i%line.Width) + 0.5, Y: float64(i/line.Width) + 0.5}))
		if at := image.Pt(int(p.X), int(p.Y)); at.In(shown.Bounds()) {
			shown.Row(at.Y)[at.X] = max(shown.Row(at.Y)[at.X], dark)
			own, all = own+float64(dark*wide.Row(at.Y)[at.X]), all+float64(dark)
		}
	}
	var seen, length float64
	for i, dark := range shown.LocalMax(1).Pix {
		if length += float64(core.Pix[i]); float64(dark) > layer.Peak/255/4 {
			seen += float64(core.Pix[i])
		}
	}
	return seen / length, own / all
}

// pages are the kinds of page that must be cut well.
var pages = map[string]func(n *note){
	"plain": func(*note) {},
	"ruled": func(n *note) {
		n.Ruling, n.RuleDrop, n.Rule = scene.Ruled, n.between(-1, 0.2), scene.Colour{0.45, 0.45, 0.5}
	},
	"hung from rules":  func(n *note) { n.Ruling, n.RuleDrop, n.Untidy = scene.Ruled, -1, 0.03 },
	"squared":          func(n *note) { n.Ruling = scene.Squared },
	"touching":         func(n *note) { n.LinePitch, n.Signs = n.between(1.7, 2), n.between(1.1, 1.5) },
	"wavy":             func(n *note) { n.Wave, n.Curl = 0.5, n.between(-1.2, 1.2) },
	"across the rules": func(n *note) { n.Ruling, n.Slope = scene.Ruled, n.between(-0.12, 0.12) },
	"wide gaps":        func(n *note) { n.WordGap, n.Untidy = n.between(4, 8), 0.2 },
	"show-through":     func(n *note) { n.ShowThrough = n.between(0.2, 0.35) },
	"pencil":           func(n *note) { n.Ink, n.Grain, n.Ruling = scene.Colour{0.5, 0.5, 0.5}, 0.5, scene.Ruled },
	"tall signs":       func(n *note) { n.Signs, n.LinePitch = n.between(2, 3), 4 },
	"on a desk":        func(n *note) { n.DeskWidth, n.Turn, n.Taper = 0.06, n.between(0, 360), 0.08 },
	"on a desk as pale as itself": func(n *note) {
		n.DeskWidth, n.Turn, n.Desk, n.Paper, n.Wood = 0.1, n.between(0, 360), scene.Colour{0.8, 0.8, 0.8}, scene.Colour{0.7, 0.7, 0.7}, 0.35
	},
	"bold":     func(n *note) { n.Pen, n.Signs, n.Untidy, n.LinePitch, n.WordGap = 0.2, 1, 0, 2.2, 0.5 },
	"askew":    func(n *note) { n.Turn, n.Wave = n.between(0, 360), 0.2 },
	"one line": func(n *note) { n.words, n.Margin, n.Turn = []int{5}, 0.1, n.between(-3, 3) },
	"one word": func(n *note) {
		n.words, n.Margin, n.Height, n.Signs = []int{1}, n.between(0.05, 0.6), 70, n.between(1, 2.6)
	},
	"tilted word": func(n *note) { n.words, n.Margin, n.Height, n.Turn = []int{1}, 0.5, 70, n.between(-30, 30) },
}
