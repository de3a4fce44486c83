package profile_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log"
	"os"

	"vachak/pipeline/profile"
)

func ExampleFolder_Add() {
	cell := image.NewGray(image.Rect(0, 0, 64, 64)) // stands for a photo of one written cell
	var picture bytes.Buffer
	if err := png.Encode(&picture, cell); err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "profiles")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	// Teaching the same picture again corrects its text, and adds no example.
	folder := profile.NewFolder(dir)
	for _, text := range []string{"૧", "૭"} {
		taught, err := folder.Add("class 7", profile.Example{Lang: "gu", Text: text, Picture: picture.Bytes(), Cell: cell.Rect})
		fmt.Println(taught.Len(), err) // give it to pipeline.Read as Options.Profile
	}
	// Output:
	// 1 <nil>
	// 1 <nil>
}
