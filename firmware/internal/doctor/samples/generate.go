//go:build ignore

// Generate draws the doctor's synthetic samples, each cropped to its writing.
package main

import (
	"bytes"
	"context"
	"image"
	"image/draw"
	"image/jpeg"
	"log"
	"os"

	"vachak/firmware/internal/doctor"
	"vachak/pipeline"
	"vachak/pipeline/sample"
)

func main() {
	for _, s := range doctor.Samples {
		if err := write(s); err != nil {
			log.Fatalf("%s: %v", s.File(), err)
		}
	}
}

func write(s doctor.Sample) error {
	const margin = 16
	photo, err := sample.Photo(s.Written, 1)
	if err != nil {
		return err
	}
	page, err := pipeline.Read(context.Background(), photo, pipeline.Options{Lang: s.Lang})
	if err != nil {
		return err
	}
	box := page.Lines[0].Box
	crop := image.NewGray(image.Rect(box[0], box[1], box[2], box[3]).Inset(-margin))
	draw.Draw(crop, crop.Rect, photo, crop.Rect.Min, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, crop, &jpeg.Options{Quality: 70}); err != nil {
		return err
	}
	return os.WriteFile(s.File(), file.Bytes(), 0o644)
}
