package synth

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"sync"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
)

// emPixels is the size at which letters are traced: fine enough to keep their smallest loops.
const emPixels = 128

// Font gives the pen strokes of printed text. It is safe for concurrent use.
type Font struct {
	path   string
	mu     sync.Mutex
	face   *font.Face
	shaper shaping.HarfbuzzShaper
}

// LoadFont reads a TrueType or OpenType file.
func LoadFont(path string) (*Font, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	face, err := font.ParseTTF(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("font %s: %w", path, err)
	}
	return &Font{path: path, face: face}, nil
}

// Strokes shapes text, with the letter forms of a language such as "ne" or "hi", and traces it.
// The unit is the em.
func (f *Font) Strokes(text, lang string) (Strokes, error) {
	ink, err := f.mask(text, lang)
	if err != nil {
		return nil, err
	}
	return Trace(ink).Map(func(p r2.Vec) r2.Vec { return r2.Scale(1.0/emPixels, p) }), nil
}

// Print returns the ink of text in one script, with the start of its baseline at the origin, and its length.
func (f *Font) Print(words, lang string, em int) (cover *image.Alpha, advance int, err error) {
	text := []rune(words)
	if len(text) == 0 {
		return nil, 0, fmt.Errorf("font %s: no text to write", f.path)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	run := f.shaper.Shape(shaping.Input{
		Text: text, RunEnd: len(text), Direction: di.DirectionLTR, Face: f.face, Size: fixed.I(em),
		Script: scriptOf(text), Language: language.NewLanguage(lang),
	})
	canvas := vector.NewRasterizer(run.Advance.Ceil()+em, 2*em)
	x, baseline := float32(em/2), 1.3*float32(em)
	for _, g := range run.Glyphs {
		outline, ok := f.face.GlyphData(g.GlyphID).(font.GlyphOutline)
		if !ok || g.GlyphID == 0 {
			return nil, 0, fmt.Errorf("font %s cannot write %q", f.path, words)
		}
		addOutline(canvas, outline, x+float32(g.XOffset)/64, baseline-float32(g.YOffset)/64, float32(em)/float32(f.face.Upem()))
		x += float32(g.Advance) / 64
	}
	cover = image.NewAlpha(canvas.Bounds())
	canvas.Draw(cover, cover.Rect, image.Opaque, image.Point{})
	cover.Rect = cover.Rect.Sub(image.Pt(em/2, int(baseline)))
	return cover, run.Advance.Round(), nil
}

func (f *Font) mask(text, lang string) (raster.Mask, error) {
	cover, _, err := f.Print(text, lang, emPixels)
	if err != nil {
		return raster.Mask{}, err
	}
	ink := raster.NewMask(cover.Rect.Dx(), cover.Rect.Dy())
	for i, v := range cover.Pix {
		ink.Pix[i] = v > 100
	}
	if ink.Count() == 0 {
		return raster.Mask{}, fmt.Errorf("font %s leaves no ink for %q", f.path, text)
	}
	return ink, nil
}

// scriptOf passes over punctuation, which belongs to no script.
func scriptOf(text []rune) language.Script {
	for _, r := range text {
		if script := language.LookupScript(r); script.Strong() {
			return script
		}
	}
	return language.Latin
}

func addOutline(canvas *vector.Rasterizer, outline font.GlyphOutline, x, y, scale float32) {
	for i, segment := range outline.Segments {
		var px, py [3]float32
		for k, p := range segment.Args {
			px[k], py[k] = x+p.X*scale, y-p.Y*scale
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			if i > 0 {
				canvas.ClosePath()
			}
			canvas.MoveTo(px[0], py[0])
		case opentype.SegmentOpLineTo:
			canvas.LineTo(px[0], py[0])
		case opentype.SegmentOpQuadTo:
			canvas.QuadTo(px[0], py[0], px[1], py[1])
		case opentype.SegmentOpCubeTo:
			canvas.CubeTo(px[0], py[0], px[1], py[1], px[2], py[2])
		}
	}
	canvas.ClosePath()
}
