package cli

import (
	"bytes"
	"fmt"
	"html"
	"math"

	"vachak/pipeline/train"
)

const cellSide = 34 // pixels: room for one glyph or one count

// matrixSVG draws the confusion matrix: right readings in green and mistakes in red, darker for more.
// It is SVG so that the viewer's own fonts shape the letters.
func matrixSVG(r *train.Report) []byte {
	labels := columns(r)
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" text-anchor="middle">`+"\n",
		(len(labels)+2)*cellSide, (len(r.Classes)+3)*cellSide)
	out.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	fmt.Fprintf(&out, `<text x="8" y="20" font-size="12" text-anchor="start">Labels down, readings across. %.2f%% of %d right.</text>`+"\n", 100*r.Accuracy, r.Glyphs)
	write := func(column, row, size int, text string) {
		fmt.Fprintf(&out, `<text x="%d" y="%d" font-size="%d">%s</text>`+"\n",
			(column+1)*cellSide+cellSide/2, (row+2)*cellSide+cellSide*2/3, size, html.EscapeString(shown(text)))
	}
	for column, read := range labels {
		write(column, -1, 16, read)
	}
	for row, class := range r.Classes {
		write(-1, row, 16, class.Text)
		for column, read := range labels {
			count := class.ReadAs[read]
			if count == 0 {
				continue
			}
			colour := "#d7301f"
			if read == class.Text {
				colour = "#41ab5d"
			}
			fmt.Fprintf(&out, `<rect x="%d" y="%d" width="%d" height="%[3]d" fill="%s" fill-opacity="%.2f"/>`,
				(column+1)*cellSide, (row+2)*cellSide, cellSide, colour, 0.15+0.65*math.Sqrt(float64(count)/float64(class.Glyphs)))
			write(column, row, 11, fmt.Sprint(count))
		}
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}
