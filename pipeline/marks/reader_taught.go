package marks

import (
	"bytes"
	"fmt"
	"image"

	"vachak/pipeline/marks/internal/ruling"
	"vachak/pipeline/profile"
)

// WithProfile returns a reader that weighs in a writer's examples, for every field but the id, which
// is in the candidate's hand. A reading that only the examples favour always goes to review.
func (r *Reader) WithProfile(writer *profile.Profile) *Reader {
	taught := *r
	taught.writer = writer
	return &taught
}

// Example makes a cell that a person has checked into an example for a profile. Picture is the
// cell's Picture as a PNG or JPEG file, at any scale.
func Example(numerals string, picture []byte, value string) (profile.Example, error) {
	size, _, err := image.DecodeConfig(bytes.NewReader(picture))
	if err != nil {
		return profile.Example{}, fmt.Errorf("the picture of a cell: %w", err)
	}
	return profile.Example{Lang: numerals, Text: value, Mark: true, Picture: picture, Cell: ruling.Inner(image.Pt(size.Width, size.Height))}, nil
}
