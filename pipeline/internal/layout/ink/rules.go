package ink

// A straight line is a rule if it is very long, or much fainter than the ink, or runs bare for
// longer than a glyph, or is part of a grid or a box. A Devanagari headline may be any of these
// but the first and last, and is known by the letters that lie along it.

import (
	"math"
	"slices"

	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
)

// Lengths are in glyph sizes.
const (
	shortestRule = 0.7  // a piece that continues a rule
	boxSide      = 1.15 // the least that can hold a glyph
	faintRule    = 1.5  // from which a faint line is a rule
	levelRule    = 2.2  // from which a level line is one if it runs bare or is part of a grid
	uprightRule  = 3    // the same for an upright line: longer, since a stem with its vowel sign is tall
	bareRun      = 1.4  // with no stroke touching it, which no headline has
	certainRule  = 10   // from which any line is a rule, unless it is a headline
	bareEnd      = 0.25 // at each end of a line that crosses the whole of a small picture
	maxRuleBreak = 4    // between two pieces of one rule

	faintShare    = 0.45 // of the ink's darkness, below which a line is faint
	gridCrossings = 3    // long lines across one that is part of a grid
	maxRuleTracks = 3000 // more lines than this are a pattern, and are not compared in pairs
)

// lineSet is the lines that run one way, in a picture turned so that they are level.
type lineSet struct {
	dark    oriented
	tracks  []*track
	isRule  map[*track]bool
	onPaper func(along, across int) bool
}

// EraseRules removes notebook rules, margins, grids and boxes, given the size of a glyph.
func (l *Darkness) EraseRules(size float64) {
	ink := l.inkLevel()
	across, down := l.findLines(size, ink, shortestRule*size)
	parallel.Do(func() { across.flagRules(down, size, ink, levelRule) }, func() { down.flagRules(across, size, ink, uprightRule) })
	if len(across.tracks)+len(down.tracks) <= maxRuleTracks {
		flagBoxes(across, down, size)
		across.flagContinuations(size)
		down.flagContinuations(size)
	}
	l.erase(across, down, size)
}

// EraseLongLines removes every line that is long for its thickness, stems and headlines too.
// It needs no glyph size, and what it leaves is good for measuring one.
func (l *Darkness) EraseLongLines() {
	const (
		size        = 40 // pixels, standing in for the glyph size
		slenderness = 16 // times its thickness, which few strokes of a glyph reach
	)
	across, down := l.findLines(size, l.inkLevel(), size)
	for _, r := range []lineSet{across, down} {
		for _, line := range r.tracks {
			r.isRule[line] = line.length() > slenderness*line.thickness
		}
		if len(r.tracks) <= maxRuleTracks {
			r.flagContinuations(size)
		}
	}
	l.erase(across, down, size)
}

// inkLevel returns the darkness of the darker blobs.
func (l *Darkness) inkLevel() float64 {
	const darker = 0.98 // the quantile: above soft edges and rules, below the odd blot
	var levels stat.Histogram
	for i := pastPaper(l.Map.Pix, 0); i < len(l.Map.Pix); i = pastPaper(l.Map.Pix, i+paperStep) {
		for _, dark := range l.Map.Pix[i:min(i+paperStep, len(l.Map.Pix))] {
			levels[dark]++
		}
	}
	clear(levels[:faintestInk])
	return levels.Quantile(darker)
}

func (l *Darkness) findLines(size, ink, minLength float64) (across, down lineSet) {
	find := func(dark oriented, onPaper func(int, int) bool) lineSet {
		return lineSet{dark, findTracks(dark, size, ink, minLength), map[*track]bool{}, onPaper}
	}
	parallel.Do(
		func() { across = find(untransposed(l.Map), l.OnPaper) },
		func() { down = find(untransposed(l.Map).transposed(), func(y, x int) bool { return l.OnPaper(x, y) }) },
	)
	return across, down
}

func (l *Darkness) erase(across, down lineSet, size float64) {
	for _, r := range []lineSet{across, down} {
		for _, line := range r.tracks {
			if !r.isRule[line] {
				continue
			}
			if l.ruled == nil {
				l.ruled = make([]bool, len(l.Map.Pix))
			}
			newBand(r.dark, line, size).erase(l.ruled)
		}
	}
}

// flagRules flags the lines that are rules on their own evidence.
func (r lineSet) flagRules(other lineSet, size, ink, minLength float64) {
	var long, margins []*track
	if len(r.tracks)+len(other.tracks) <= maxRuleTracks {
		long, margins = other.longerThan(levelRule*size), other.longerThan(2*uprightRule*size)
	}
	printed := r.printedLevel(size, ink)
	for _, line := range r.tracks {
		length := line.length() / size
		switch {
		case length >= minLength && line.pale < printed:
			r.isRule[line] = true
		case length >= boxSide && r.isHeadline(line, margins, size, ink):
		case length >= certainRule, length >= faintRule && line.dark < faintShare*ink:
			r.isRule[line] = true
		case length >= boxSide:
			crossed, crossings := line.crossings(long)
			first, longest, last := newBand(r.dark, line, size).bareRuns(crossed)
			crossesPicture := r.leavesPaper(line, line.left, -1) && r.leavesPaper(line, line.right, 1)
			r.isRule[line] = length >= minLength && (longest >= bareRun*size || crossings >= gridCrossings) ||
				crossesPicture && min(first, last) >= bareEnd*size
		}
	}
}

func (r lineSet) longerThan(length float64) []*track {
	return slices.DeleteFunc(slices.Clone(r.tracks), func(line *track) bool { return line.length() < length })
}

// printedLevel returns the darkness up to which a line is like the page's long rules, and unlike
// its ink. It is 0 if there are no such rules.
func (r lineSet) printedLevel(size, ink float64) float64 {
	const (
		spread   = 1.3  // times the darkness of the usual rule, for uneven print
		inkShare = 0.65 // of the ink's darkness, above which a line may be the pen's
	)
	var darks []float64
	for _, line := range r.tracks {
		if line.length() >= certainRule*size && line.pale < inkShare*ink {
			darks = append(darks, line.pale)
		}
	}
	if len(darks) < 2 {
		return 0
	}
	return min(spread*stat.Median(darks), inkShare*ink)
}

// crossings flags the columns of a track that lines running the other way pass through, and counts those lines.
func (k *track) crossings(others []*track) (crossed []bool, count int) {
	crossed = make([]bool, len(k.rows))
	for _, other := range others {
		column := int(other.ridges[len(other.ridges)/2].y)
		at := int(k.rows[max(0, min(column-k.left, len(k.rows)-1))])
		margin := int(other.thickness) + 2
		if at < other.left-margin || at >= other.right+margin {
			continue
		}
		column = int(other.row(at)) - k.left
		if column >= 0 && column < len(crossed) && !k.outweighs(other) {
			count++
		}
		for i := max(0, column-margin); i <= min(column+margin+1, len(crossed)-1); i++ {
			crossed[i] = true
		}
	}
	return crossed, count
}

func (r lineSet) leavesPaper(line *track, end, direction int) bool {
	const margin = 4 // pixels
	return !r.onPaper(end+direction*margin, int(line.row(end)+0.5))
}

// flagBoxes flags the lines that end on another such line, or on a rule, at both ends.
func flagBoxes(across, down lineSet, size float64) {
	isSide := map[*track]bool{}
	for _, line := range slices.Concat(across.tracks, down.tracks) {
		isSide[line] = line.length() >= boxSide*size
	}
	slack := size / 4 // by which a side may overshoot its corner, or fall short
	endsOnSide := func(line *track, end int, others []*track) bool {
		at := line.row(end)
		return slices.ContainsFunc(others, func(other *track) bool {
			return at > float64(other.left)-slack && at < float64(other.right)+slack && isSide[other] && !line.outweighs(other) &&
				math.Abs(other.row(int(at))-float64(end)) < slack
		})
	}
	prune := func(r, other lineSet) (pruned bool) {
		for _, line := range r.tracks {
			if isSide[line] && !r.isRule[line] && (!endsOnSide(line, line.left, other.tracks) || !endsOnSide(line, line.right-1, other.tracks)) {
				isSide[line], pruned = false, true
			}
		}
		return pruned
	}
	for again := true; again; {
		again = prune(across, down)
		again = prune(down, across) || again
	}
	for _, r := range []lineSet{across, down} {
		for _, line := range r.tracks {
			r.isRule[line] = r.isRule[line] || isSide[line]
		}
	}
}

// flagContinuations flags the lines that are the rest of a broken rule.
func (r lineSet) flagContinuations(size float64) {
	rules := slices.DeleteFunc(slices.Clone(r.tracks), func(line *track) bool { return !r.isRule[line] })
	for i := 0; i < len(rules); i++ {
		for _, line := range r.tracks {
			if !r.isRule[line] && rules[i].continuesAs(line, size) {
				r.isRule[line] = true
				rules = append(rules, line)
			}
		}
	}
}

func (k *track) continuesAs(line *track, size float64) bool {
	const (
		darker = 1.4   // times the rule's darkness, above which the line is the pen's
		wobble = 1.5   // pixels by which two pieces of one rule may be out of line
		drift  = 0.015 // and more for each pixel of distance, since paper curls
	)
	gap := float64(max(line.left-k.right, k.left-line.right))
	if gap > maxRuleBreak*size || gap < -size || line.dark > darker*k.dark || math.Abs(line.ridges[0].y-k.ridges[0].y) > maxSlope*(k.length()+line.length()+gap) {
		return false
	}
	onCourse := func(x int) bool { return math.Abs(k.row(x)-line.row(x)) < wobble+drift*(max(gap, 0)+line.length()) }
	return onCourse(line.left) && onCourse(line.right-1)
}
