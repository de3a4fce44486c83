package sample_test

import (
	"context"
	"fmt"
	"log"

	"vachak/pipeline"
	"vachak/pipeline/sample"
)

func ExamplePhoto() {
	photo, err := sample.Photo("४७ १८", 1)
	if err != nil {
		log.Fatal(err)
	}
	page, err := pipeline.Read(context.Background(), photo, pipeline.Options{Lang: "ne", Digits: true})
	fmt.Println(page.Text, err)
	// Output: ४७ १८ <nil>
}
