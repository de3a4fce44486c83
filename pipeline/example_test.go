package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"

	"vachak/pipeline"
	"vachak/pipeline/sample"
)

func ExampleRead() {
	photo, err := sample.Photo("૪૭ ૧૮\n૩૪ ૭૮", 1) // or pipeline.Open, and then Document.Page
	if err != nil {
		log.Fatal(err)
	}
	page, err := pipeline.Read(context.Background(), photo, pipeline.Options{Lang: "gu", Digits: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(page.Text)
	fmt.Println("sure:", page.Confidence >= pipeline.Sure)
	// Output:
	// ૪૭ ૧૮
	// ૩૪ ૭૮
	// sure: true
}

// A picture that gives no text has an error that says what to do about it.
func ExampleRead_noText() {
	black := image.NewGray(image.Rect(0, 0, 640, 480))
	_, err := pipeline.Read(context.Background(), black, pipeline.Options{Lang: "ne"})
	fmt.Println(errors.Is(err, pipeline.ErrTooDark))
	fmt.Println(err)
	// Output:
	// true
	// too dark: add light and try again
}

func ExampleClassifier_Classify() {
	photo, err := sample.Photo("૪ ૭ ૮", 1)
	if err != nil {
		log.Fatal(err)
	}
	page, err := pipeline.Read(context.Background(), photo, pipeline.Options{Lang: "gu", Digits: true})
	if err != nil {
		log.Fatal(err)
	}
	box := page.Lines[0].Words[1].Box
	crop := photo.(*image.RGBA).SubImage(image.Rect(box[0], box[1], box[2], box[3]).Inset(-4))

	classifier, err := pipeline.NewClassifier(pipeline.ClassifierOptions{Lang: "gu", As: "digit"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(classifier.Classify(crop).Text)
	// Output: ૭
}

func ExampleOpen() {
	document, err := pipeline.Open("internal/imaging/decode/testdata/cmyk.jpg")
	if err != nil {
		log.Fatal(err)
	}
	for i := range document.Len() {
		picture, err := document.Page(context.Background(), i)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("page %d of %d: %T\n", i+1, document.Len(), picture)
	}
	// Output: page 1 of 1: *image.RGBA
}

func ExampleAim() {
	photo, err := sample.Photo("૪૭ ૧૮\n૩૪ ૭૮", 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("all in view:", pipeline.Aim(photo) == pipeline.Framing{})
	// Output: all in view: true
}
