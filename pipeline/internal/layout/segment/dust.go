package segment

import (
	"math"
	"slices"
)

const (
	dustSpan    = 0.22 // glyph sizes, below which a piece is a crumb
	crumbReach  = 0.12 // glyph sizes from a stroke, within which a crumb is part of it
	leastDot    = 0.7  // the area of a written dot, in square stroke widths
	leastDotInk = 0.72 // of the darkness of the strokes
)

// Style is what is known of a page's writing.
type Style struct {
	Size   float64 // of a typical glyph, in pixels
	Stroke float64 // its width, in pixels
	Signs  bool    // glyphs may carry dots and vowel signs
}

// withoutDust drops the crumbs that are neither part of a broken stroke nor a written dot.
// ink is the darkness of the page's strokes.
func withoutDust(pieces []Piece, style Style, ink float64) (kept []Piece) {
	isCrumb := func(p Piece) bool { return p.span() < dustSpan*style.Size }
	strokes := slices.DeleteFunc(slices.Clone(pieces), isCrumb)
	for _, piece := range pieces {
		if isCrumb(piece) && !slices.ContainsFunc(strokes, func(stroke Piece) bool { return stroke.reaches(piece, crumbReach*style.Size) }) {
			piece.isDot = piece.peak > leastDotInk*ink && float64(piece.area) > leastDot*style.Stroke*style.Stroke
			if !piece.isDot {
				continue
			}
		}
		kept = append(kept, piece)
	}
	return kept
}

// doubtPunctuation lowers the confidence of two glyphs that have a point or a dash between them.
// Neither can be read, and 2.5 must not pass as a sure 25.
func doubtPunctuation[Evidence any](glyphs []Glyph[Evidence], line Line) {
	const (
		reach = 0.6 // glyph sizes from the point to each glyph
		doubt = 0.6 // the factor on their confidence, which takes it below sure
	)
	for _, piece := range line.Pieces {
		low := piece.centreY() - line.middleAt(piece.centreX())
		isPoint := piece.span() < loneGlyph*line.Size && low > line.Size/5 && low < lineDrift*line.Size
		isDash := piece.height() < loneGlyph*line.Size && !slices.ContainsFunc(glyphs, func(g Glyph[Evidence]) bool { return piece.Box.In(g.Box) })
		for i := 1; i < len(glyphs) && (piece.isDot && isPoint || !piece.isDot && isDash); i++ {
			left, right := &glyphs[i-1], &glyphs[i]
			between := piece.centreX() > float64(left.Box.Max.X)-piece.width() && piece.centreX() < float64(right.Box.Min.X)+piece.width()
			if between && max(gapX(left.Box, piece.Box), gapX(right.Box, piece.Box)) < reach*line.Size && !line.hasDotOver(piece) {
				left.Grouping, right.Grouping = doubt*left.Grouping, doubt*right.Grouping
			}
		}
	}
}

// hasDotOver reports whether a dot is the lower half of a visarga.
func (l Line) hasDotOver(dot Piece) bool {
	return slices.ContainsFunc(l.Pieces, func(p Piece) bool {
		return p.span() < loneGlyph*l.Size && p.Box.Max.Y <= dot.Box.Min.Y && gapX(p.Box, dot.Box) < crumbReach*l.Size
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
