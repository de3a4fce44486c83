package textline

import (
	"image"
	"slices"
)

// withoutScraps drops what is not to be read: lines cut by the picture's edge, stray strokes, and
// whatever reaches in from the edge beside a line. The best line always stays.
func (s *Block) withoutScraps(rows []*row) []*row {
	const cutDiscount = 10 // times less that a cut line is worth
	worth := func(r *row) float64 {
		if s.isCut(r) {
			return r.stems() / cutDiscount
		}
		return r.stems()
	}
	var fullest *row
	for _, r := range rows {
		if fullest == nil || worth(r) > worth(fullest) {
			fullest = r
		}
	}
	rows = slices.DeleteFunc(rows, func(r *row) bool { return r != fullest && (s.isCut(r) || s.isStray(r)) })
	for _, r := range rows {
		s.dropIntruders(r)
	}
	return rows
}

func (r *row) stems() (sum float64) {
	for _, sh := range r.shapes {
		sum += sh.stems
	}
	return sum
}

// isCut reports whether the edge of the paper or the picture runs along through a row's letters.
// Most of its stems then end there, which few do when a line is only cropped closely.
func (s *Block) isCut(r *row) bool {
	const (
		cutShare      = 0.6 // of its stems, that end at the border
		fragment      = 4   // body heights of stem, below which a row is a fragment
		touchingShare = 0.7 // of a fragment's stems, in shapes that touch the border
	)
	var ends, touching float64
	for _, sh := range r.shapes {
		if !sh.atBorder {
			continue
		}
		touching += sh.stems
		for _, p := range sh.pixels {
			at := image.Pt(int(p.x), int(p.y))
			left := s.toView(at.Sub(image.Pt(1, 0)))
			if !s.inked.At(left.X, left.Y) && (!s.onPaper(at.Add(image.Pt(0, 1))) || !s.onPaper(at.Sub(image.Pt(0, 1)))) {
				ends++
			}
		}
	}
	return ends*s.body > cutShare*r.stems() || touching > touchingShare*r.stems() && r.stems() < fragment*s.body
}

// isStray reports whether a row has less to it than any letter: specks, or a tick of the pen.
func (s *Block) isStray(r *row) bool {
	return r.stems() < s.body || !slices.ContainsFunc(r.shapes, func(sh *shape) bool {
		return s.isLetter(sh) && !sh.streak
	})
}

// dropIntruders drops the small shapes on the border that stand clear of the rest, as a wire binding does.
func (s *Block) dropIntruders(r *row) {
	const (
		clearance = 1.5 // body heights from the other shapes
		widest    = 2.5 // body heights of stem
	)
	inner := slices.DeleteFunc(slices.Clone(r.shapes), func(sh *shape) bool { return sh.atBorder })
	if 2*len(inner) <= len(r.shapes) {
		return
	}
	r.shapes = slices.DeleteFunc(r.shapes, func(sh *shape) bool {
		return sh.atBorder && sh.stems < widest*s.body && gapTo(sh, inner, 2*clearance*s.body) > clearance*s.body
	})
}

func (s *Block) onPaper(p image.Point) bool {
	p = s.toView(p)
	return s.Darkness.OnPaper(p.X, p.Y)
}

func (s *Block) isAtBorder(p image.Point) bool {
	return slices.ContainsFunc([]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}, func(step image.Point) bool { return !s.onPaper(p.Add(step)) })
}
