package segment

import (
	"math"
	"slices"
)

const (
	dustSpan    = 0.22 // glyph sizes
	crumbReach  = 0.12 // glyph sizes from a stroke, within which a crumb is part of it
	leastDot    = 0.7  // square stroke widths
	leastDotInk = 0.72 // of the darkness of the strokes
)

// Hand is what is known of a page's writing.
type Hand struct {
	Size   float64 // of a typical glyph, in pixels
	Stroke float64 // its width, in pixels
	Signs  bool    // glyphs may carry dots and vowel signs
}

// withoutDust drops the crumbs that are neither part of a broken stroke nor a written dot.
// ink is the darkness of the page's strokes.
func withoutDust(pieces []Piece, hand Hand, ink float64) []Piece {
	isCrumb := func(p Piece) bool { return p.span() < dustSpan*hand.Size }
	strokes := slices.DeleteFunc(slices.Clone(pieces), isCrumb)
	return slices.DeleteFunc(pieces, func(p Piece) bool {
		isDot := hand.Signs && p.peak > leastDotInk*ink && float64(p.area) > leastDot*hand.Stroke*hand.Stroke
		return isCrumb(p) && !isDot && !slices.ContainsFunc(strokes, func(stroke Piece) bool { return stroke.reaches(p, crumbReach*hand.Size) })
	})
}

// reaches reports whether a piece comes within some pixels of a crumb.
func (p Piece) reaches(crumb Piece, reach float64) bool {
	if gapX(p.Box, crumb.Box) > reach || gapY(p.Box, crumb.Box) > reach {
		return false
	}
	return slices.ContainsFunc(p.pixels, func(at pixel) bool {
		return math.Hypot(float64(at.x)-crumb.centreX(), float64(at.y)-crumb.centreY()) < reach+crumb.span()/2
	})
}
