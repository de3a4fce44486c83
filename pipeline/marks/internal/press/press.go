// Package press draws rules and text on an A4 page, and makes a PDF of it. Lengths are in millimetres.
package press

import (
	"bytes"
	"cmp"
	"image"
	"image/draw"
	"image/png"
	"math"
	"strconv"

	"codeberg.org/go-pdf/fpdf"
	xdraw "golang.org/x/image/draw"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/synth"
)

// The size of the page.
const (
	Width  = 210
	Height = 297
)

const (
	printDots = 12 // to a millimetre: about 300 to the inch
	blankDots = 6
	ruleDots  = 4
)

// Box is a rectangle on the page.
type Box struct{ X, Y, W, H float64 }

func (b Box) scaled(dots float64) image.Rectangle {
	at := func(mm float64) int { return int(math.Round(mm * dots)) }
	return image.Rect(at(b.X), at(b.Y), at(b.X+b.W), at(b.Y+b.H))
}

// OnBlank returns the box in the pixels of a page's Blank.
func (b Box) OnBlank() image.Rectangle { return b.scaled(blankDots) }

// Page is a sheet being drawn.
type Page struct {
	lang string
	ink  *image.Gray
	err  error // the first, which Err returns
}

// NewPage returns a white page, whose text takes the letter forms of a language.
func NewPage(lang string) *Page {
	return &Page{lang: lang, ink: convert.WhiteGray(Box{W: Width, H: Height}.scaled(printDots))}
}

// Rule draws the outline of a box, or a line if it has no height.
func (p *Page) Rule(box Box) {
	r := box.scaled(printDots)
	right, below := image.Pt(r.Max.X, r.Min.Y), image.Pt(r.Min.X, r.Max.Y)
	for _, side := range []image.Rectangle{{r.Min, right}, {r.Min, below}, {right, r.Max}, {below, r.Max}} {
		draw.Draw(p.ink, side.Inset(-ruleDots/2), image.Black, image.Point{}, draw.Src)
	}
}

// Cell draws a box with text in its middle.
func (p *Page) Cell(box Box, text string, size float64) {
	const padding = 2.5
	p.Rule(box)
	p.Text(Box{box.X + padding, box.Y, box.W - 2*padding, box.H}, text, size, true)
}

// Text writes one line in a box, at its left or in its middle, and smaller than size if it must be.
func (p *Page) Text(box Box, text string, size float64, centred bool) {
	const capHeight = 0.66 // ems
	r, em := box.scaled(printDots), int(size*printDots)
	cover, advance, err := synth.Typeset(text, p.lang, em)
	if err == nil && advance > r.Dx() {
		em = max(em*r.Dx()/advance, 1)
		cover, advance, err = synth.Typeset(text, p.lang, em)
	}
	if err != nil {
		if p.err == nil {
			p.err = err
		}
		return
	}
	start := image.Pt(r.Min.X, r.Min.Y+(r.Dy()+int(capHeight*float64(em)))/2)
	if centred {
		start.X += (r.Dx() - advance) / 2
	}
	draw.DrawMask(p.ink, cover.Rect.Add(start), image.Black, image.Point{}, cover, cover.Rect.Min, draw.Over)
}

// Blank returns the page as a picture, for a form file.
func (p *Page) Blank() *image.Gray {
	return cv.Shrink(p.ink, Box{W: Width, H: Height}.OnBlank().Size())
}

// Stamp fills a box with a picture, such as a QR code, whose dots stay sharp.
func (p *Page) Stamp(box Box, picture image.Image) {
	dots := image.NewGray(picture.Bounds()) // Scale passes over a kind of picture that it does not know
	draw.Draw(dots, dots.Rect, picture, dots.Rect.Min, draw.Src)
	xdraw.NearestNeighbor.Scale(p.ink, box.scaled(printDots), dots, dots.Rect, draw.Src, nil)
}

// Err returns why some text could not be written, or nil.
func (p *Page) Err() error { return p.err }

// PDF returns pages for printing, or the Err of one. Each goes in as a picture, so that no printer or
// viewer has to shape Indic text.
func PDF(title string, pages ...*Page) ([]byte, error) {
	pdf, options := fpdf.New("P", "mm", "A4", ""), fpdf.ImageOptions{ImageType: "png"}
	pdf.SetTitle(title, true)
	for i, p := range pages {
		var picture bytes.Buffer
		if err := cmp.Or(p.err, (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&picture, p.ink)); err != nil {
			return nil, err
		}
		pdf.AddPage()
		pdf.RegisterImageOptionsReader(strconv.Itoa(i), options, &picture)
		pdf.ImageOptions(strconv.Itoa(i), 0, 0, Width, Height, false, options, 0, "")
	}
	var file bytes.Buffer
	err := pdf.Output(&file)
	return file.Bytes(), err
}
