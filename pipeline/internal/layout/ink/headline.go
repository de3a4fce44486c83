package ink

// isHeadline reports whether a line keeps to the length of a word. Letters lie along one side of it
// from end to end, though in a quick hand they do not touch it, and it may be the faintest stroke.
func (r lineSet) isHeadline(line *track, margins []*track, size, ink float64) bool {
	const (
		longest      = 14       // glyph sizes
		near, far    = 0.2, 0.8 // glyph sizes from the line, between which its letters show
		leastCovered = 0.55     // share of its length
		faintLetter  = 4        // a letter has at least one part in so many of the ink's darkness
	)
	if line.length() > longest*size || r.leavesPaper(line, line.left, -1) && r.leavesPaper(line, line.right, 1) && line.dark < faintShare*ink {
		return false
	}
	if _, crossings := line.crossings(margins); crossings > 0 {
		return false
	}
	for _, side := range []float64{-1, 1} {
		covered, bare, barest := 0.0, 0.0, 0.0
		for i, y := range line.rows {
			bare++
			for off := max(near*size, line.thickness+2); off < far*size && bare > 0; off++ {
				if float64(r.dark.at(line.left+i, int(y+side*off))) > ink/faintLetter && !r.isLevelLine(line.left+i, int(y+side*off), size) {
					covered, bare = covered+1, 0
				}
			}
			barest = max(barest, bare)
		}
		if covered > leastCovered*line.length() && barest < bareRun*size {
			return true
		}
	}
	return false
}

// isLevelLine reports whether the ink at a pixel runs on for a glyph's length to one side, as another rule would.
func (r lineSet) isLevelLine(x, y int, size float64) bool {
	least := float64(r.dark.at(x, y)) / 2
	runsOn := func(direction int) bool {
		for step := 2; step < int(size); step += 2 {
			if r.dark.darkestNear(x+direction*step, y) < least {
				return false
			}
		}
		return true
	}
	return runsOn(-1) || runsOn(1)
}
