package textline

import (
	"image"
	"slices"
)

// withoutScraps drops what is not to be read: lines cut by the picture's edge, stray strokes, and
// whatever reaches in from the edge beside a line. The line with the most writing always stays.
func (s *sheet) withoutScraps(rows []*row) []*row {
	var fullest *row
	for _, r := range rows {
		if fullest == nil || r.stems() > fullest.stems() {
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

// isCut reports whether the edge of the paper or the picture runs through most of a row's letters.
func (s *sheet) isCut(r *row) bool {
	const reach = 0.42 // body heights
	var cut, all, touching float64
	for _, c := range r.crests {
		x, y := int(c.x), r.at(c.x)
		if all += c.strength; !s.onPaper(image.Pt(x, int(y-reach*s.body))) || !s.onPaper(image.Pt(x, int(y+reach*s.body))) {
			cut += c.strength
		}
	}
	for _, sh := range r.shapes {
		if sh.onRim {
			touching += sh.stems
		}
	}
	isFragment := touching > 0.7*r.stems() && r.stems() < 4*s.body
	return cut > all/2 && touching > r.stems()/3 || isFragment
}

// isStray reports whether a row has less to it than any letter: specks, or a tick of the pen.
func (s *sheet) isStray(r *row) bool {
	return r.stems() < s.body || !slices.ContainsFunc(r.shapes, func(sh *shape) bool {
		return s.isLetter(sh) && float64(sh.box.Dx()) > 2*sh.stroke
	})
}

// dropIntruders drops the small shapes on the rim that stand clear of the rest, as a wire binding does.
func (s *sheet) dropIntruders(r *row) {
	const clearance, widest = 1.5, 2.5 // body heights
	inner := slices.DeleteFunc(slices.Clone(r.shapes), func(sh *shape) bool { return sh.onRim })
	if 2*len(inner) <= len(r.shapes) {
		return
	}
	r.shapes = slices.DeleteFunc(r.shapes, func(sh *shape) bool {
		return sh.onRim && sh.stems < widest*s.body && gapTo(sh, inner, 2*clearance*s.body) > clearance*s.body
	})
}

func (s *sheet) onPaper(p image.Point) bool {
	p = s.toView(p)
	return s.Layer.OnPaper(p.X, p.Y)
}

func (s *sheet) isRim(p image.Point) bool {
	return slices.ContainsFunc([]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}, func(step image.Point) bool { return !s.onPaper(p.Add(step)) })
}
