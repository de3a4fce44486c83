package textfile_test

import (
	"fmt"

	"vachak/pipeline/textfile"
)

func ExampleDecodeTOML() {
	var settings struct {
		Name   string `toml:"name"`
		Copies int    `toml:"copies"`
	}
	saved := "\ufeffname = \"Class 7\"\r\ncopies = \"two\"\r\n" // with Notepad's byte-order mark and line ends
	for _, problem := range textfile.DecodeTOML([]byte(saved), &settings) {
		fmt.Println(problem)
	}
	fmt.Println(settings.Name)
	// Output:
	// copies: must be a whole number, without quotes
	// Class 7
}
