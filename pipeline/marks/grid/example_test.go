package grid_test

import (
	"fmt"
	"log"

	"vachak/pipeline/marks/grid"
)

// Once a writer has filled in the printed page, Read turns a photo of it into examples for profile.Folder.Add.
func ExamplePrint() {
	pdf, err := grid.Print("gu", "digit")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", pdf[:4])

	_, err = grid.Print("en", "letter")
	fmt.Println(err)
	// Output:
	// %PDF
	// there is no grid of "letter" in the western script: ask for digit or mark, or in gu, ne and hi for letter
}
