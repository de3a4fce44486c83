package cli

import (
	"bytes"
	"image/jpeg"
	"os"

	"vachak/pipeline/sample"
)

const sampleQuality = 88 // JPEG, much as a phone's camera saves it

// WriteSample saves a synthetic photo of some lines of text as a JPEG file.
func WriteSample(path, text string, seed uint64) error {
	photo, err := sample.Photo(text, seed)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, photo, &jpeg.Options{Quality: sampleQuality}); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}
