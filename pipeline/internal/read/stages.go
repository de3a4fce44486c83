package read

import (
	"image"
	"image/color"
	"image/draw"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/ocr/line"
)

var blue, green, red = color.RGBA{0x20, 0x60, 0xff, 0xff}, color.RGBA{0, 0xa0, 0, 0xff}, color.RGBA{0xff, 0, 0, 0xff}

// show hands over a picture of each stage of the candidate.
func (c candidate) show(stage func(name string, picture image.Image)) {
	const paperPixels = 1e6 // enough to see by
	whole := c.photo.Whole().Paper.Flat
	view := c.photo.Render(whole.Scaled(min(1, whole.Room(paperPixels))))
	paper := convert.OnWhite(view.Gray, view.Gray.Rect)
	offPaper := image.NewUniform(color.NRGBA{R: 0xd0, A: 0x70})
	for y, span := range view.Paper {
		draw.Draw(paper, image.Rect(0, y, span.Left, y+1), offPaper, image.Point{}, draw.Over)
		draw.Draw(paper, image.Rect(span.Right, y, view.Size.X, y+1), offPaper, image.Point{}, draw.Over)
	}
	stage("paper", paper)
	stage("flat", c.layer.View.Gray)
	stage("even", ink.OnWhite(c.layer.WithRules))
	stage("unruled", ink.OnWhite(c.layer.Darkness.Map))

	blobs := convert.WhiteGray(c.layer.WithRules.Rect)
	for _, blob := range c.layer.Blobs {
		for _, i := range blob.Pixels {
			blobs.Pix[i] = 0
		}
	}
	stage("ink", blobs)
	c.text.show(blobs, stage)
}

// show boxes each word in blue, and each glyph in green, or in red if it is doubtful.
func (p glyphPage) show(blobs *image.Gray, stage func(string, image.Image)) {
	const wordMargin = 3 // pixels
	picture := convert.OnWhite(blobs, blobs.Rect)
	for _, line := range p.words() {
		for _, word := range line {
			var wordBox image.Rectangle
			for _, glyph := range word {
				box, colour := p.toView().Bounds(glyph.Box), green
				if glyph.Chance < Sure {
					colour = red
				}
				drawBox(picture, box, colour)
				wordBox = wordBox.Union(box)
			}
			drawBox(picture, wordBox.Inset(-wordMargin), blue)
		}
	}
	stage("glyphs", picture)
}

// show stacks the lines as the network sees them, with each word boxed in green, or in red if it is doubtful.
func (p runningPage) show(_ *image.Gray, stage func(string, image.Image)) {
	width := 1
	for _, l := range p.cut {
		width = max(width, l.strip().Width)
	}
	picture := convert.White(image.Rect(0, 0, width, max(len(p.cut), 1)*line.Height))
	for i, l := range p.cut {
		strip, corner := l.strip().Plane().Gray(), image.Pt(0, i*line.Height)
		draw.Draw(picture, strip.Rect.Add(corner), strip, image.Point{}, draw.Src)
		for _, word := range l.read().words {
			colour := green
			if word.Confidence < Sure {
				colour = red
			}
			drawBox(picture, l.strip().Extent(word.From, word.To).Inset(-1).Add(corner), colour)
		}
	}
	stage("lines", picture)
}

func drawBox(picture *image.RGBA, box image.Rectangle, colour color.RGBA) {
	for x := box.Min.X - 1; x <= box.Max.X; x++ {
		picture.SetRGBA(x, box.Min.Y-1, colour)
		picture.SetRGBA(x, box.Max.Y, colour)
	}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		picture.SetRGBA(box.Min.X-1, y, colour)
		picture.SetRGBA(box.Max.X, y, colour)
	}
}
