// Samples writes the synthetic covers, grid and glyphs that the released program is given to store.
// It is compiled inside the release, and run in the folder that holds form.toml and grid.pdf.
package main

import (
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"log"
	"math/rand/v2"
	"os"

	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

var covers = []map[string]string{
	{"id": "07", "a1": "3", "a2": "4", "total": "7"},
	{"id": "23", "a1": "8", "a2": "2", "total": "9"}, // corrected on the review page
	{"id": "35", "a1": "4", "a2": "4", "total": "6"}, // the examiner's slip
	{"id": "48", "a1": "2", "a2": "3", "total": "5"}, // withdrawn
	{"id": "52", "a1": "6", "a2": "3", "total": "4"}, // left in the queue
	{"id": "64", "a1": "5", "a2": "3", "total": "8"}, // kept for the test to scan
}

func main() {
	rng := rand.New(rand.NewPCG(1, 2))
	printed := must(marks.Design{Title: "Synthetic", Numerals: "en", Questions: 2, Parts: 1, IDDigits: 2}.Print())
	must(printed.Form.Save("form.toml", printed.Blank, marks.SaveOptions{}))
	for i, values := range covers {
		save(fmt.Sprintf("cover-%d.jpg", i+1), must(markstest.Hand{}.Fill(printed.Form, printed.Blank, values, rng)))
	}
	// This writer swaps 2 and 4, so that a reading shows whether their examples were used.
	save("grid.jpg", filledGrid(rng, "0", "1", "4", "3", "2"))
}

func filledGrid(rng *rand.Rand, rows ...string) image.Image {
	const left, top, side, pageWidth, columns = 27.5, 71, 15.5, 210, 5 // millimetres
	blank := must(must(pipeline.Open("grid.pdf")).Page(context.Background(), 0))
	at := func(mm float64) int { return int(mm * float64(blank.Bounds().Dx()) / pageWidth) }
	form, values := &marks.Form{Numerals: "gu"}, map[string]string{}
	for i := range columns * len(rows) {
		x, y, name := left+side*float64(i%columns), top+side*float64(i/columns), fmt.Sprint(i)
		form.Fields = append(form.Fields, marks.Field{Name: name, Box: pipeline.Box{at(x), at(y), at(x + side), at(y + side)}})
		values[name] = rows[i/columns]
	}
	page := must(markstest.Hand{}.Fill(form, blank, values, rng))
	save("four.jpg", page.SubImage(image.Rect(at(left), at(top+2*side), at(left+side), at(top+3*side))))
	return page
}

func save(name string, picture image.Image) {
	file := must(os.Create(name))
	must(0, jpeg.Encode(file, picture, &jpeg.Options{Quality: 60}))
	must(0, file.Close())
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
