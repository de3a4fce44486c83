package camera

import (
	"image"
	"slices"
	"time"
)

// A page is new when its ink differs from that of the last page scanned. Movement alone does not make
// it new, since a hand may pass over it, and neither does the size of the change, since two covers of
// one form differ in only a few strokes. A page that has been away is new when it comes back.

const (
	restTime = 700 * time.Millisecond

	changedInk = 10   // preview pixels: about one small numeral
	nudge      = 8    // preview pixels that a page may slide and still be the same page
	lightStep  = 1.25 // a local change of brightness, beyond the whole view's, that is a hand or a shadow
	movedShare = 0.01 // of the view

	keptShare  = 0.25 // of a page's ink: with less of it still in place, the page has gone
	paperShare = 0.6  // of the brightest surface that has ink: lines on a darker one are the desk's own
)

// pageWatcher decides when a new page has come to rest.
type pageWatcher struct {
	scanned *view // the last page taken

	still      *view // the first view since anything moved
	stillSince time.Time
	sameAs     *view     // the scanned page that still was found to match, to compare them only once
	goneSince  time.Time // when the scanned page went out of sight; zero while it shows
}

// newPageAtRest takes each view in turn. It stays true until the caller sets scanned.
func (w *pageWatcher) newPageAtRest(seen *view, at time.Time) bool {
	if w.still == nil || moved(w.still, seen) {
		w.still, w.stillSince, w.sameAs = seen, at, nil
	}
	w.forgetIfGone(seen, at)
	switch {
	case at.Sub(w.stillSince) < restTime:
		return false
	case w.scanned == nil:
		return true
	case w.sameAs == w.scanned || samePage(w.scanned, seen):
		w.sameAs = w.scanned
		return false
	}
	return true
}

// forgetIfGone lets a page be scanned again once it has been away, even if the desk never came to rest.
func (w *pageWatcher) forgetIfGone(seen *view, at time.Time) {
	page := w.scanned
	switch {
	case page == nil || page == w.sameAs || page.size != seen.size || !pageGone(page, seen, image.Point{}):
		w.goneSince = time.Time{}
	case w.goneSince.IsZero():
		w.goneSince = at
	case at.Sub(w.goneSince) >= restTime:
		w.goneSince = time.Time{}
		if pageGone(page, seen, bestShift(page, seen)) { // slow, so asked last: it may only have slid
			w.scanned = nil
		}
	}
}

// pageGone reports whether most of a page's ink is no longer there. Wood grain, and noise on a dark desk,
// put faint lines everywhere, so ink counts as kept only as far as it beats what is found just beside it.
func pageGone(before, now *view, shift image.Point) bool {
	beside := image.Pt(strokeReach+1, strokeReach+1)
	var palest uint8
	for _, at := range before.ink {
		palest = max(palest, before.paper[before.index(at)])
	}
	ink, kept, byChance := 0, 0, 0
	for _, at := range before.ink {
		if float64(before.paper[before.index(at)]) < paperShare*float64(palest) {
			continue
		}
		ink++
		if now.near[now.index(at.Add(shift))] {
			kept++
		}
		if now.near[now.index(at.Add(shift).Add(beside))] {
			byChance++
		}
	}
	return ink >= changedInk && float64(kept-byChance) < keptShare*float64(ink-byChance)
}

func moved(before, now *view) bool {
	if before.size != now.size {
		return true
	}
	light := now.lightSince(before)
	exposure, outliers := light[len(light)/2], int(movedShare*float64(len(light)))
	return light[outliers] < exposure/lightStep || light[len(light)-1-outliers] > exposure*lightStep ||
		makesStrokes(now.missingFrom(before, image.Point{}, len(now.ink))) ||
		makesStrokes(before.missingFrom(now, image.Point{}, len(before.ink)))
}

// makesStrokes reports whether enough of the pixels lie between two others, as in a stroke.
// Those that noise leaves are scattered.
func makesStrokes(pixels []image.Point) bool {
	present := make(map[image.Point]bool, len(pixels))
	for _, at := range pixels {
		present[at] = true
	}
	joined := 0
	for _, at := range pixels {
		neighbours := -1 // the pixel itself is among the nine
		for i := range 9 {
			if present[at.Add(image.Pt(i%3-1, i/3-1))] {
				neighbours++
			}
		}
		if neighbours >= 2 {
			joined++
		}
		if joined >= changedInk {
			return true
		}
	}
	return false
}

func samePage(before, now *view) bool {
	if before.size != now.size {
		return false
	}
	shift := bestShift(before, now)
	if pageGone(before, now, shift) {
		return false // even if what took its place is darker
	}
	lost := before.missingFrom(now, shift, len(before.ink))
	gained := now.missingFrom(before, shift.Mul(-1), len(now.ink))
	// Ink under a resting hand or a deep shadow is hidden, not changed. It is judged when they leave.
	light := now.lightSince(before)
	exposure := light[len(light)/2]
	hidden := func(at image.Point) bool { return now.lightAt(at, before) < exposure/lightStep }
	return !makesStrokes(slices.DeleteFunc(append(lost, gained...), hidden))
}

// bestShift finds how far the page slid between two views. Ties go to the shortest slide.
func bestShift(before, now *view) image.Point {
	var best image.Point
	fewest := len(before.ink) + len(now.ink) + 1
	for ring := range nudge + 1 {
		for y := -ring; y <= ring; y++ {
			for x := -ring; x <= ring; x++ {
				if max(x, -x, y, -y) != ring {
					continue
				}
				shift := image.Pt(x, y)
				if count := len(before.missingFrom(now, shift, fewest)) + len(now.missingFrom(before, shift.Mul(-1), fewest)); count < fewest {
					best, fewest = shift, count
				}
			}
		}
	}
	return best
}
