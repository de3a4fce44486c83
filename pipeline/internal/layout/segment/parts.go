package segment

import (
	"cmp"
	"slices"
)

// Lengths are in the line's glyph size.
const (
	narrowestPair = 0.95 // two glyphs that touch
	widestSure    = 1.5  // a piece any wider is tried in parts, however well it reads
	widestWord    = 10   // a piece any wider is an underline or a scribble, and is not cut
	narrowestPart = 0.22 // between two cuts
	sureGlyph     = 0.9  // the chance at which a piece is left whole

	cutCost       = 1.0 // nats, for cutting one stroke
	cutStrokeCost = 0.5 // and for each further stroke's width of ink
	headlineCost  = 0.3 // for cutting only a headline, as between Devanagari letters
)

// part is a piece that is never divided: a glyph is a run of them.
type part struct {
	Piece
	cutCost float64 // of ending a glyph here, if the next part was cut from the same piece; else 0
}

// overSegment cuts the pieces that may hold several glyphs, and puts signs and crumbs with what
// they lie over. chance says how surely a piece is one glyph.
func overSegment(line Line, style Style, chance func(Piece) float64) (parts []part) {
	for _, piece := range stack(line, style) {
		width := piece.width() / line.Size
		if width < narrowestPair || width > widestWord || piece.height() < bodyHeight*line.Size || width < widestSure && chance(piece) > sureGlyph {
			parts = append(parts, part{Piece: piece})
		} else {
			parts = append(parts, cut(piece, line.Size, style.Stroke)...)
		}
	}
	return parts
}

// stack joins each piece to a larger one that covers most of its columns. An underline covers
// the glyphs' columns instead, and is left out, as are dots where no glyph has any.
func stack(line Line, style Style) (stacks []Piece) {
	const covered = 0.7 // share of the smaller piece's width
	pieces := slices.DeleteFunc(slices.Clone(line.Pieces), func(p Piece) bool { return line.isUnderline(p) || p.isDot && !style.Signs })
	slices.SortStableFunc(pieces, func(a, b Piece) int { return cmp.Compare(b.area, a.area) })
	for _, piece := range pieces {
		best, most := -1, covered
		for i, host := range stacks {
			if share := -gapX(piece.Box, host.Box) / piece.width(); share > most {
				best, most = i, share
			}
		}
		if best < 0 {
			stacks = append(stacks, piece)
		} else {
			stacks[best] = join(stacks[best], piece)
		}
	}
	slices.SortStableFunc(stacks, byCentreX)
	return stacks
}

func (l Line) isUnderline(p Piece) bool {
	const (
		leastWidth = 0.9 // glyph sizes
		flatness   = 5   // width over height
		below      = 0.4 // glyph sizes under the middle of the line
	)
	return p.width() > leastWidth*l.Size && p.height() < p.width()/flatness && float64(p.Box.Min.Y) > l.middleAt(p.centreX())+below*l.Size
}

// cut divides a piece at the columns where least ink crosses.
func cut(piece Piece, size, stroke float64) (parts []part) {
	const headlineDepth = 0.3 // of the piece's height
	ink, lowest := make([]float64, piece.Box.Dx()), make([]float64, piece.Box.Dx())
	for _, p := range piece.pixels {
		if p.level >= inkLevel {
			x := int(p.x) - piece.Box.Min.X
			ink[x]++
			lowest[x] = max(lowest[x], float64(int(p.y)-piece.Box.Min.Y))
		}
	}
	costs := make([]float64, len(ink))
	for x, count := range ink {
		costs[x] = cutCost + cutStrokeCost*max(0, count/stroke-1)
		if onlyHeadline := lowest[x] < headlineDepth*piece.height() && count < 2*stroke; onlyHeadline || count == 0 {
			costs[x] = headlineCost
		}
	}
	left := piece.Box.Min.X
	for _, x := range valleys(costs, max(2, int(narrowestPart*size)), cutCost+3*cutStrokeCost) {
		if first, rest := piece.split(func(p pixel) bool { return int(p.x) < left+x }); first.area > 0 && rest.area > 0 {
			parts, piece = append(parts, part{first, costs[x]}), rest
		}
	}
	return append(parts, part{Piece: piece})
}

// valleys returns, in order, the lowest places under a limit that are spaced from each other and from the ends.
func valleys(costs []float64, spacing int, limit float64) (places []int) {
	const (
		neighbours = 0.3 // their weight beside a column's own cost
		slack      = 0.2 // nats above the lowest column nearby
	)
	// Smoothing puts a cut in the middle of a flat valley.
	smooth := make([]float64, len(costs))
	var candidates []int
	for x := spacing; x < len(costs)-spacing; x++ {
		smooth[x] = costs[x]
		for _, cost := range costs[x-spacing/2 : x+spacing/2+1] {
			smooth[x] += neighbours * cost / float64(spacing)
		}
		if costs[x] <= limit {
			candidates = append(candidates, x)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(smooth[a], smooth[b]) })
	for _, x := range candidates {
		isValley := costs[x] <= slices.Min(costs[x-spacing/2:x+spacing/2+1])+slack
		if isValley && !slices.ContainsFunc(places, func(p int) bool { return max(p-x, x-p) < spacing*5/4 }) {
			places = append(places, x)
		}
	}
	slices.Sort(places)
	return places
}
