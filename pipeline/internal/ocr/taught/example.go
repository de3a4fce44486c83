// Package taught holds what a writer has taught: labelled pictures, the file that keeps them, and
// the exemplars that a network makes of them. No features are stored, so a profile outlives any model.
package taught

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // the station keeps its cells so
	_ "image/png"

	"vachak/pipeline/internal/lang/language"
)

const (
	largestPicture = 64 << 10 // bytes
	mostPixels     = 512 * 512
	longestText    = 64 // bytes
)

// Example is a picture of one cell, with what it holds.
type Example struct {
	Lang    string          // gu, ne or hi; en for Western digits
	Text    string          // one digit or letter of that script, or a mark's value such as "2.5"
	Mark    bool            // Text is a mark's value
	Picture []byte          // a PNG or JPEG file of at most 64 kB
	Cell    image.Rectangle // within the picture, which should show some of its surroundings too
}

// checked is an example that has been checked.
type checked struct {
	Example
	script *language.Script
	digest [sha256.Size]byte // of the picture
}

func check(e Example) (checked, error) {
	script, err := language.ScriptFor(e.Lang)
	if err != nil {
		return checked{}, err
	}
	if len(e.Text) > longestText || !e.Mark && !script.IsDigit(e.Text) && !script.IsLetter(e.Text) {
		return checked{}, fmt.Errorf("%.20q is not a digit or letter of the %s script, nor a mark", e.Text, script.Name)
	}
	size, _, err := image.DecodeConfig(bytes.NewReader(e.Picture))
	switch {
	case err != nil:
		return checked{}, fmt.Errorf("the picture of %q: %w", e.Text, err)
	case len(e.Picture) > largestPicture || size.Width*size.Height > mostPixels:
		return checked{}, fmt.Errorf("the picture of %q is over %d kB or %d pixels", e.Text, largestPicture>>10, mostPixels)
	case e.Cell.Empty() || !e.Cell.In(image.Rect(0, 0, size.Width, size.Height)):
		return checked{}, errors.New("a cell does not lie within its picture")
	}
	return checked{e, script, sha256.Sum256(e.Picture)}, nil
}

// class is what the limits count by.
type class struct {
	script *language.Script
	text   string
	mark   bool
}

func (c checked) class() class { return class{c.script, c.Text, c.Mark} }

// identity is equal for two examples that teach the same.
type identity struct {
	class
	digest [sha256.Size]byte
	cell   image.Rectangle
}

func (c checked) identity() identity { return identity{c.class(), c.digest, c.Cell} }
