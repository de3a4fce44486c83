// Package sample makes synthetic photos of handwriting, for trying Vachak with no camera.
package sample

import (
	"image"
	"math/rand/v2"

	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
)

// Photo returns a synthetic photo of text on a ruled page, lying a little askew on a desk and
// partly in shadow. Words are parted by spaces and lines by "\n"; an empty text gives a blank page.
// The same seed gives the same photo where the same fonts are installed.
func Photo(text string, seed uint64) (image.Image, error) {
	const maxTurn = 4 // degrees
	rng := rand.New(rand.NewPCG(seed, 0))
	notebook := scene.Notebook()
	notebook.Turn = maxTurn * (2*rng.Float64() - 1)
	if glyphs, err := scene.Handwrite(text, notebook.Height, rng); err == nil {
		photo, _ := notebook.Photo(glyphs, rng)
		return photo, nil
	}
	// Text that is more than separate glyphs is written as whole words.
	font, err := synth.FontFor(text)
	if err != nil {
		return nil, err
	}
	photo, _, err := notebook.Note(text, scene.Running{Font: font, Pen: 0.07, Signs: 1.15, Slant: 0.1, Wave: 0.08}, rng)
	if err != nil {
		return nil, err
	}
	return photo, nil
}
