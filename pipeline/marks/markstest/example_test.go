package markstest_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// This makes a synthetic photo of a cover whose marks are known, and add up.
func Example() {
	rng := rand.New(rand.NewPCG(1, 0))
	cover, err := marks.Design{Numerals: "gu", Questions: 5, Parts: 1}.Print()
	if err != nil {
		log.Fatal(err)
	}
	values := markstest.RandomValues(cover.Form, rng)
	filled, err := markstest.Hand{}.Fill(cover.Form, cover.Blank, values, rng)
	if err != nil {
		log.Fatal(err)
	}
	photo, _ := markstest.Camera{Turn: 90, Shadow: 0.3}.Shoot(filled, rng)

	cells := map[string]marks.Cell{}
	for name, value := range values {
		cells[name] = marks.Cell{Value: value, Confidence: 1}
	}
	fmt.Println("the values are", marks.Check(cover.Form, cells).Status)
	fmt.Println("on its side:", photo.Rect.Dx() > photo.Rect.Dy())
	// Output:
	// the values are accepted
	// on its side: true
}
