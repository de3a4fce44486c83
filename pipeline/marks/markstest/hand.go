package markstest

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strings"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/marks"
)

// Inks are the usual pens: red, blue, green and black.
var Inks = []color.RGBA{{190, 30, 45, 255}, {30, 45, 140, 255}, {20, 115, 70, 255}, {35, 35, 40, 255}}

const (
	figureHeight = 48 // pixels, at which a mark is put together
	penWidth     = 4
)

// Hand writes marks.
type Hand struct {
	// Glyph returns a picture of a digit, dark on white. If it is nil, digits are traced from a
	// font, which needs the Debian package fonts-noto-core.
	Glyph func(digit int, rng *rand.Rand) *image.Gray
	Ink   color.RGBA // red if zero
}

// Fill writes values, by field name, on a copy of a form's blank. A value is a number, which may
// end in ".5", or marks.Struck, or the digits of an id.
func (h Hand) Fill(form *marks.Form, blank image.Image, values map[string]string, rng *rand.Rand) (*image.RGBA, error) {
	script, err := language.ScriptFor(form.Numerals)
	if err != nil {
		return nil, err
	}
	sheet := image.NewRGBA(blank.Bounds())
	draw.Draw(sheet, sheet.Rect, blank, sheet.Rect.Min, draw.Src)
	w := &writer{Hand: h, script: script, rng: rng, sheet: sheet}
	if w.Ink.A == 0 {
		w.Ink = Inks[0]
	}
	for _, field := range form.Fields {
		value, box := values[field.Name], image.Rect(field.Box[0], field.Box[1], field.Box[2], field.Box[3])
		if field.Role != marks.RoleID && value != "" {
			w.put(w.mark(value), box)
			continue
		}
		for i, digit := range value {
			w.put(w.figure(digit), image.Rect(box.Min.X+i*box.Dx()/len(value), box.Min.Y, box.Min.X+(i+1)*box.Dx()/len(value), box.Max.Y))
		}
	}
	return sheet, w.err
}

type writer struct {
	Hand
	script *language.Script
	rng    *rand.Rand
	sheet  *image.RGBA
	err    error
}

func (w *writer) figure(digit rune) raster.Plane {
	var picture *image.Gray
	var err error
	switch {
	case digit < '0' || digit > '9':
		err = fmt.Errorf("cannot write %q in a mark", digit)
	case w.Glyph != nil:
		picture = w.Glyph(int(digit-'0'), w.rng)
	default:
		picture, err = synth.Write(w.script.Digits[digit-'0'], figureHeight, w.rng)
	}
	if err != nil {
		w.err = err
		return raster.NewPlane(1, figureHeight)
	}
	ink := raster.Darkness(picture)
	if peak := slices.Max(ink.Pix); peak > 0 {
		for i := range ink.Pix {
			ink.Pix[i] /= peak // one pen writes them all
		}
		ink = ink.Crop(ink.Above(0.25).Extent())
	}
	return scaled(ink, figureHeight/float64(ink.H))
}

func scaled(ink raster.Plane, factor float64) raster.Plane {
	return ink.Resize(max(1, int(factor*float64(ink.W)+0.5)), max(1, int(factor*float64(ink.H)+0.5)))
}

func stroke(dx, dy float64) raster.Plane {
	return synth.Strokes{synth.Curve(0, 0, dx/2, dy/2, dx, dy)}.Draw(figureHeight, penWidth)
}

// piece is ink set after the piece before it. Lengths are in figure heights.
type piece struct {
	ink      raster.Plane
	gap, top float64
}

func (w *writer) mark(value string) raster.Plane {
	if value == marks.Struck {
		return stroke(1.1, synth.Pick(w.rng, []float64{0.05, -1}))
	}
	whole, half := strings.CutSuffix(value, ".5")
	pointed := half && w.rng.IntN(3) == 0
	if half && !pointed && whole == "0" {
		whole = ""
	}
	var pieces []piece
	for _, digit := range whole {
		pieces = append(pieces, piece{w.figure(digit), synth.Between(w.rng, 0.08, 0.2), synth.Between(w.rng, -0.05, 0.05)})
	}
	if pointed {
		pieces = append(pieces, piece{stroke(0.05, 0.03), 0.1, 0.8}, piece{w.figure('5'), 0.1, 0})
	} else if half {
		pieces = append(pieces, piece{scaled(w.figure('1'), 0.55), 0.15, -0.15}, piece{stroke(0.4, -1.1), -0.12, -0.1}, piece{scaled(w.figure('2'), 0.55), -0.12, 0.55})
	}
	line, x := raster.NewPlane(2*figureHeight*len(pieces), 2*figureHeight), 0
	for _, p := range pieces {
		x = max(0, x+int(p.gap*figureHeight))
		moved := p.ink.Crop(line.Bounds().Sub(image.Pt(x, int((0.3+p.top)*figureHeight))))
		for i, dark := range moved.Pix {
			line.Pix[i] = max(line.Pix[i], dark)
		}
		x += p.ink.W
	}
	return line.Crop(line.Above(0.05).Extent())
}

// put writes near the middle of a box, smaller if it would not fit.
func (w *writer) put(ink raster.Plane, box image.Rectangle) {
	const widest, stray = 0.86, 0.09 // of the box
	if len(ink.Pix) == 0 {
		return
	}
	ink = scaled(ink, min(synth.Between(w.rng, 0.42, 0.56)*float64(box.Dy())/figureHeight, widest*float64(box.Dx())/float64(ink.W)))
	corner := box.Min.Add(box.Size().Sub(ink.Bounds().Size()).Div(2)).
		Add(image.Pt(int(synth.Between(w.rng, -0.3, 0.3)*float64(box.Dx()-ink.W)), int(synth.Between(w.rng, -stray, stray)*float64(box.Dy()))))
	cover := image.NewAlpha(ink.Bounds())
	for i, dark := range ink.Pix {
		cover.Pix[i] = uint8(255 * min(max(dark, 0), 1))
	}
	draw.DrawMask(w.sheet, cover.Rect.Add(corner), image.NewUniform(w.Ink), image.Point{}, cover, image.Point{}, draw.Over)
}
