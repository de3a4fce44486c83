// Package sample makes synthetic photos of handwriting, for trying Vachak with no camera.
package sample

import (
	"image"
	"math/rand/v2"

	"vachak/pipeline/internal/scene"
)

// Photo returns a synthetic photo of text on a ruled page, lying a little askew on a desk and
// partly in shadow. Words are parted by spaces and lines by "\n"; an empty text gives a blank page.
// The same seed gives the same photo where the same fonts are installed.
func Photo(text string, seed uint64) (image.Image, error) {
	const maxTurn = 4 // degrees
	rng := rand.New(rand.NewPCG(seed, 0))
	notebook := scene.Notebook()
	notebook.Turn = maxTurn * (2*rng.Float64() - 1)
	written, err := scene.Handwrite(text, notebook.Height, rng)
	if err != nil {
		return nil, err
	}
	photo, _ := notebook.Photo(written, rng)
	return photo, nil
}
