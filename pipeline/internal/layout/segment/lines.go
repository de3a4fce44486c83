package segment

// Lines grow from left to right, each piece joining the line whose last few pieces it is level
// with, so a line may slope or curve. Small pieces then go to the nearest line, or are dust.

import (
	"cmp"
	"image"
	"math"
	"slices"

	"vachak/pipeline/internal/support/stat"
)

// Lengths are in glyph sizes.
const (
	bodyHeight  = 0.5  // a piece this tall can start a line
	tallPiece   = 1.9  // and one this tall may belong to two
	loneGlyph   = 0.28 // the least height of writing that stands apart from any line
	signReach   = 0.6  // how far a vowel sign or a dot may be from its letter
	strokeBreak = 0.18 // across which fragments are of one glyph
	lineDrift   = 0.62 // between the middle of a line and that of its next piece
	lineMemory  = 4    // pieces that give a line's middle at a place
	signsHeight = 0.8  // of a line's height: a row of pieces any lower may be its vowel signs
)

// Line is the pieces of one line of writing, from left to right.
type Line struct {
	Pieces []Piece
	Size   float64 // the height of its glyphs, in pixels
}

// Lines sorts pieces into lines, from the top down. Small pieces that are near no line are dropped.
func Lines(pieces []Piece, style Style) []Line {
	size := glyphHeight(pieces, style.Size)
	var bodies, tall, small []Piece
	for _, piece := range pieces {
		switch {
		case piece.height() > tallPiece*size:
			tall = append(tall, piece)
		case piece.height() >= bodyHeight*size:
			bodies = append(bodies, piece)
		default:
			small = append(small, piece)
		}
	}
	lines := chain(bodies, size)
	for _, piece := range tall {
		bodies = append(bodies, partBetween(lines, piece, size)...)
	}
	if len(tall) > 0 {
		lines = chain(bodies, size)
	}
	lines, signs := withoutSignRows(lines, style)
	if style.Signs {
		lines = rejoined(inReadingOrder(lines), size)
	}
	strays := attach(lines, append(small, signs...))
	strays = attach(lines, gather(strays, size))
	lines = append(lines, smallWriting(strays, size, style.Stroke)...)
	return inReadingOrder(lines)
}

// glyphHeight refines a size that was measured before it was known which way is up, and is too
// great for a hand whose glyphs are wide.
func glyphHeight(pieces []Piece, size float64) float64 {
	const letterQuantile = 0.6 // above the middle, since some pieces are vowel signs
	var heights stat.Weighted
	for _, piece := range pieces {
		if piece.span() > bodyHeight*size {
			heights.Add(piece.height(), piece.height())
		}
	}
	return max(size/2, min(size, heights.Quantile(letterQuantile)))
}

func byCentreX(a, b Piece) int { return cmp.Compare(a.centreX(), b.centreX()) }

func chain(bodies []Piece, size float64) (lines []Line) {
	const (
		tallerPiece  = 1.5  // times the line's height, up to which a tall piece widens the drift allowed
		gapDrift     = 0.04 // further drift for each pixel of gap, since a line may slope
		mostGapDrift = 0.3  // glyph sizes
		gapCost      = 0.02 // for each glyph size of gap, so that a tie goes to the nearer line
		leastOwn     = 0.75 // of its own pieces' height, below which a line's size is never put
	)
	slices.SortStableFunc(bodies, byCentreX)
	var middles, heights []float64 // at the right end of each line
	for _, piece := range bodies {
		best, least := -1, math.Inf(1)
		for i, line := range lines {
			gap := max(0, gapX(piece.Box, line.Pieces[len(line.Pieces)-1].Box))
			allowed := lineDrift*max(size, heights[i], min(piece.height(), tallerPiece*heights[i])) + min(gapDrift*gap, mostGapDrift*size)
			if off := math.Abs(piece.centreY()-middles[i]) / allowed; off < 1 && off+gapCost*gap/size < least {
				best, least = i, off+gapCost*gap/size
			}
		}
		if best < 0 {
			best, lines, middles, heights = len(lines), append(lines, Line{}), append(middles, 0), append(heights, 0)
		}
		lines[best].Pieces = append(lines[best].Pieces, piece)
		middles[best], heights[best] = band(lines[best].Pieces[max(0, len(lines[best].Pieces)-lineMemory):])
	}
	for i, line := range lines {
		var sample stat.Weighted
		for _, piece := range line.Pieces {
			sample.Add(piece.height(), float64(piece.area))
		}
		// A few glyphs say little about their line's size, so the page's counts as two more.
		count := float64(len(line.Pieces))
		own := sample.Quantile(0.5)
		lines[i].Size = max((count*own+2*size)/(count+2), leastOwn*own)
	}
	return lines
}

// band returns the mean middle and height of pieces, in which the larger count for more.
func band(pieces []Piece) (middle, height float64) {
	total := 0.0
	for _, piece := range pieces {
		weight := float64(piece.area)
		middle, height, total = middle+weight*piece.centreY(), height+weight*piece.height(), total+weight
	}
	return middle / total, height / total
}

// near returns the few pieces of a line that are nearest to a column.
func (l Line) near(x float64) []Piece {
	i, _ := slices.BinarySearchFunc(l.Pieces, x, func(p Piece, x float64) int { return cmp.Compare(p.centreX(), x) })
	return l.Pieces[max(0, i-lineMemory/2-1):min(len(l.Pieces), i+lineMemory/2+1)]
}

func (l Line) middleAt(x float64) float64 {
	middle, _ := band(l.near(x))
	return middle
}

// Box returns the box around the line.
func (l Line) Box() (box image.Rectangle) {
	for _, piece := range l.Pieces {
		box = box.Union(piece.Box)
	}
	return box
}

// partBetween cuts a piece in which glyphs of several lines touch, at the thinnest row between each two.
func partBetween(lines []Line, piece Piece, size float64) (parts []Piece) {
	const leastPitch = 0.9 // glyph sizes between the middles of two lines
	var middles []float64
	for _, line := range lines {
		middle := line.middleAt(piece.centreX())
		if middle > float64(piece.Box.Min.Y)+size/5 && middle < float64(piece.Box.Max.Y)-size/5 {
			middles = append(middles, middle)
		}
	}
	slices.Sort(middles)
	rows := map[int]int{}
	for _, p := range piece.pixels {
		rows[int(p.y)] += int(p.level)
	}
	for i := 1; i < len(middles); i++ {
		between, leeway := int(middles[i-1]+middles[i])/2, int(middles[i]-middles[i-1])/5
		if middles[i]-middles[i-1] < leastPitch*size {
			continue
		}
		cut := between
		for y := between - leeway; y <= between+leeway; y++ {
			if rows[y] < rows[cut] {
				cut = y
			}
		}
		if above, below := piece.split(func(p pixel) bool { return int(p.y) < cut }); above.area > 0 && below.area > 0 {
			parts, piece = append(parts, above), below
		}
	}
	return append(parts, piece)
}

// withoutSignRows takes out the lines that are only the tall vowel signs, or the loose tails, of another.
func withoutSignRows(lines []Line, style Style) (kept []Line, signs []Piece) {
	const (
		curl    = 1.5 // a single stroke's length, over the diagonal of its box
		closeBy = 2.5 // a sign is within one part in so many of a glyph size from its letter
	)
	areas := make([]int, len(lines))
	for i, line := range lines {
		for _, piece := range line.Pieces {
			areas[i] += piece.area
		}
	}
	for i, line := range lines {
		isSign := func(piece Piece) bool {
			oneStroke := style.Signs && float64(piece.area) < curl*style.Stroke*math.Hypot(piece.width(), piece.height())
			for j, other := range lines {
				if areas[j] > areas[i] && slices.ContainsFunc(other.near(piece.centreX()), func(letter Piece) bool {
					overlaps := gapY(piece.Box, letter.Box) < -piece.height()/3
					slight := (oneStroke || piece.height() < signsHeight*other.Size) && 2*areas[i] < areas[j]
					return gapX(piece.Box, letter.Box) < other.Size/4 && (overlaps || slight && gapY(piece.Box, letter.Box) < other.Size/closeBy)
				}) {
					return true
				}
			}
			return false
		}
		if slices.ContainsFunc(line.Pieces, func(p Piece) bool { return !isSign(p) }) {
			kept = append(kept, line)
		} else {
			signs = append(signs, line.Pieces...)
		}
	}
	return kept, signs
}

// attach adds each piece to the line that it is in or beside, and returns those near none.
func attach(lines []Line, pieces []Piece) (strays []Piece) {
	const farthest = 2.5 // glyph sizes from the middle of a line, past which it is not searched
	added := make([][]Piece, len(lines))
	for _, piece := range pieces {
		best, least := -1, math.Inf(1)
		for i, line := range lines {
			off := math.Abs(piece.centreY()-line.middleAt(piece.centreX())) / line.Size
			if off > farthest {
				continue
			}
			distance := math.Inf(1)
			for _, body := range line.near(piece.centreX()) {
				distance = min(distance, math.Hypot(max(0, gapX(piece.Box, body.Box)), max(0, gapY(piece.Box, body.Box)))/line.Size)
			}
			if off < lineDrift && piece.span() >= loneGlyph*line.Size {
				distance = min(distance, signReach/2)
			}
			if distance < signReach && distance+off/4 < least {
				best, least = i, distance+off/4
			}
		}
		if best < 0 {
			strays = append(strays, piece)
		} else {
			added[best] = append(added[best], piece)
		}
	}
	for i := range lines {
		lines[i].Pieces = append(lines[i].Pieces, added[i]...)
		slices.SortStableFunc(lines[i].Pieces, byCentreX)
	}
	return strays
}

// gather joins stray pieces that lie one over another: a glyph may have broken into nothing but fragments.
func gather(strays []Piece, size float64) (gathered []Piece) {
	slices.SortStableFunc(strays, func(a, b Piece) int { return cmp.Compare(a.Box.Min.Y, b.Box.Min.Y) })
	for _, piece := range strays {
		i := slices.IndexFunc(gathered, func(other Piece) bool {
			return gapX(piece.Box, other.Box) < 0 && gapY(piece.Box, other.Box) < strokeBreak*size
		})
		if i < 0 {
			gathered = append(gathered, piece)
		} else {
			gathered[i] = join(gathered[i], piece)
		}
	}
	return gathered
}

// smallWriting finds the lines, among stray pieces, that are written smaller than the rest of the page.
func smallWriting(strays []Piece, size, stroke float64) []Line {
	isDust := func(p Piece) bool { return p.height() < max(loneGlyph*size, 3*stroke) || p.width() < 2*stroke }
	bodies := slices.DeleteFunc(slices.Clone(strays), isDust)
	var heights []float64
	for _, piece := range bodies {
		heights = append(heights, piece.height())
	}
	lines := chain(bodies, stat.Median(heights))
	attach(lines, slices.DeleteFunc(strays, func(p Piece) bool { return !isDust(p) }))
	return lines
}

// inReadingOrder compares two lines where they are nearest, since they may slope.
func inReadingOrder(lines []Line) []Line {
	boxes, order := make([]image.Rectangle, len(lines)), make([]int, len(lines))
	for i, line := range lines {
		boxes[i], order[i] = line.Box(), i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		x := nearestColumn(boxes[a], boxes[b])
		return cmp.Compare(lines[a].middleAt(x), lines[b].middleAt(x))
	})
	sorted := make([]Line, len(lines))
	for i, from := range order {
		sorted[i] = lines[from]
	}
	return sorted
}
