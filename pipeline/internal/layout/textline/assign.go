package textline

// A shape belongs to the line whose letters' bodies it lies among. One that lies among those of
// several is parted along its own strokes. Loose signs, dots and commas go to the nearest letters.
// Ink that may be either line's goes to both: a reader can pass over a scrap, but not restore a sign.

import (
	"image"
	"math"
	"slices"
)

// Lengths are in body heights.
const (
	coreReach  = 0.35 // from the middle of a line, within which ink is its own
	endReach   = 1.5  // past the end of a line
	looseReach = 3    // from the middle of a line to that of a loose sign
	looseGap   = 1.3  // between a loose sign and the nearest letter
	upperBias  = 1.2  // signs stand this much farther above a line than they hang below it
	overlap    = 0.25 // of a stroke that both lines keep, to either side of where it is cut
	nearTie    = 1.3  // times as far from a second line as from the nearest, within which both keep a sign
)

// assign gives each row its shapes, and returns the rows that have some.
func (s *Block) assign(rows []*row) []*row {
	var loose []*shape
	for _, r := range rows {
		r.shapes = nil
	}
	for _, sh := range s.shapes {
		switch owners := s.crossedBy(sh, rows); len(owners) {
		case 0:
			loose = append(loose, sh)
		case 1:
			owners[0].shapes = append(owners[0].shapes, sh)
		default:
			s.divide(sh, owners)
		}
	}
	// What is too far from any letter may yet be near a sign, as an anusvara is.
	for range 2 {
		owners := make([][]*row, len(loose))
		for i, sh := range loose {
			owners[i] = s.nearestRows(sh, rows)
		}
		var rest []*shape
		for i, sh := range loose {
			if len(owners[i]) == 0 {
				rest = append(rest, sh)
			}
			for _, owner := range owners[i] {
				owner.shapes = append(owner.shapes, sh)
			}
		}
		loose = rest
	}
	return slices.DeleteFunc(rows, func(r *row) bool { return len(r.shapes) == 0 })
}

func (s *Block) inCore(p point, r *row) bool {
	return math.Abs(float64(p.y)-r.at(float64(p.x))) < coreReach*s.body && r.reaches(float64(p.x), endReach*s.body)
}

// crossedBy returns the rows that run through a shape. The tip of a long tail does not count.
func (s *Block) crossedBy(sh *shape, rows []*row) (owners []*row) {
	const (
		sampling = 3   // pixels that each one tested stands for
		oneStem  = 1.3 // times a stem's area, above which a row surely has part of the shape
		tipShare = 0.6 // of the best row's area or of a stem's, below which a row has only a tip
	)
	x, y := sh.middle()
	var areas []float64
	for _, r := range rows {
		if math.Abs(r.at(x)-y) > float64(sh.box.Dy())/2+s.body || !r.reaches(x, float64(sh.box.Dx())/2+endReach*s.body) {
			continue
		}
		area := 0.0
		for i := 0; i < len(sh.pixels); i += sampling {
			if s.inCore(sh.pixels[i], r) {
				area += sampling
			}
		}
		if area > 0 {
			owners, areas = append(owners, r), append(areas, area)
		}
	}
	stem := 2 * coreReach * s.body * sh.stroke // the area of one that passes through a core
	return slices.DeleteFunc(slices.Clone(owners), func(r *row) bool {
		area, most := areas[slices.Index(owners, r)], slices.Max(areas)
		return area < most && area < oneStem*stem && (area < tipShare*most || area < tipShare*stem)
	})
}

// divide gives each pixel of a shape to the row that is nearest by way of its strokes.
func (s *Block) divide(sh *shape, owners []*row) {
	box := sh.box.Inset(-1)
	index := func(p point) int { return (int(p.y)-box.Min.Y)*box.Dx() + int(p.x) - box.Min.X }
	steps := make([]int32, box.Dx()*box.Dy())
	costs, least := make([][]float32, len(owners)), slices.Repeat([]float32{math.MaxFloat32}, len(sh.pixels))
	for k, r := range owners {
		var queue []int
		for _, p := range sh.pixels {
			if steps[index(p)] = math.MaxInt32; s.inCore(p, r) {
				steps[index(p)], queue = 1, append(queue, index(p))
			}
		}
		flood(steps, box.Dx(), queue)
		costs[k] = make([]float32, len(sh.pixels))
		for i, p := range sh.pixels {
			if costs[k][i] = float32(steps[index(p)]); float64(p.y) < r.at(float64(p.x)) {
				costs[k][i] /= upperBias
			}
			least[i] = min(least[i], costs[k][i])
		}
	}
	for k, r := range owners {
		own := &shape{stroke: sh.stroke}
		for i, p := range sh.pixels {
			if costs[k][i] <= least[i]+float32(2*overlap*s.body) && (least[i] > 1 || costs[k][i] <= 1) {
				own.add(p)
				own.atBorder = own.atBorder || sh.atBorder && s.isAtBorder(image.Pt(int(p.x), int(p.y)))
			}
		}
		own.stems = sh.stems * float64(len(own.pixels)) / float64(len(sh.pixels))
		r.shapes = append(r.shapes, own)
	}
}

// flood counts the steps from the queued pixels to the others. Paper is 0, and has a border of it.
func flood(steps []int32, width int, queue []int) {
	for ; len(queue) > 0; queue = queue[1:] {
		for _, step := range [...]int{-1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1} {
			if next := queue[0] + step; steps[next] == math.MaxInt32 {
				steps[next], queue = steps[queue[0]]+1, append(queue, next)
			}
		}
	}
}

// nearestRows returns the rows that a loose shape may be a sign of.
func (s *Block) nearestRows(sh *shape, rows []*row) (near []*row) {
	const punctuationGap = 1.8 // times looseGap
	x, y := sh.middle()
	costs, least := map[*row]float64{}, math.Inf(1)
	for _, r := range rows {
		off := (y - r.at(x)) / s.body
		if math.Abs(off) > looseReach || !r.reaches(x, 2*endReach*s.body) {
			continue
		}
		gap, allowed := gapTo(sh, r.shapes, 2*looseGap*s.body)/s.body, looseGap
		if math.Abs(off) < 1 { // punctuation may stand well clear
			allowed *= punctuationGap
		}
		nearEnd := math.Abs(off) - float64(sh.box.Dy())/2/s.body
		if sh.atBorder && nearEnd > looseGap { // more likely the tip of a line that is out of view
			allowed = looseGap / 3
		}
		if float64(len(sh.pixels)) < s.Stroke*s.Stroke/2 { // more likely dust
			allowed = min(allowed, looseGap/2)
		}
		if off < 0 {
			off /= -upperBias
		}
		if gap < allowed {
			near, costs[r], least = append(near, r), off+gap, min(least, off+gap)
		}
	}
	return slices.DeleteFunc(near, func(r *row) bool { return costs[r] > nearTie*least })
}

// gapTo returns about how many pixels part a shape from the nearest of some others, or limit if more.
func gapTo(sh *shape, others []*shape, limit float64) float64 {
	const (
		samples      = 8   // pixels tried of the shape, which is small
		otherSamples = 150 // and of each other one
	)
	least := limit * limit
	for _, other := range others {
		if !other.box.Overlaps(sh.box.Inset(-int(limit))) {
			continue
		}
		for j := 0; j < len(other.pixels); j += 1 + len(other.pixels)/otherSamples {
			for i := 0; i < len(sh.pixels); i += 1 + len(sh.pixels)/samples {
				dx, dy := float64(sh.pixels[i].x-other.pixels[j].x), float64(sh.pixels[i].y-other.pixels[j].y)
				least = min(least, dx*dx+dy*dy)
			}
		}
	}
	return math.Sqrt(least)
}
