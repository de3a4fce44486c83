package read

import (
	"cmp"
	"context"
	"image"
	"iter"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/textline"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/support/parallel"
)

const (
	sampleColumns  = 900 // of the network's input, recognised to score a way up: a line or two
	minSampleLines = 2   // lines
	likelySideways = 0.3 // textline.Across below which the page is first tried on its side
	// plainlyUpright is the orientationScore at which no other way up is tried.
	plainlyUpright = 3.5
	// uprightPrior is the orientationScore that another way up must gain: most pictures are upright.
	uprightPrior = 1
)

// runningPage is a page cut into lines of running writing, each of which is read when first asked for.
type runningPage struct {
	cut    []runningLine
	sample []runningLine // the longest, which are recognised at once to score the page
}

// inkedLine is a textline.Line or a croppedLine.
type inkedLine interface {
	Ink() raster.Plane
	ToView(inInk r2.Vec) r2.Vec
	Holds(inView r2.Vec) bool
}

type runningLine struct {
	inkedLine
	width int // by which the sample is chosen
	strip func() line.Strip
	read  func() recognisedLine
}

type recognisedLine struct {
	lattice line.Lattice
	words   []line.Word // by this line alone
	upright float64     // the log-odds that the line is the right way up
}

// lineReader reads running writing in one language.
type lineReader struct{ line.Reader }

func newLineReader(lang string) (*lineReader, error) {
	reader, err := models.Lines(lang)
	return &lineReader{reader}, err
}

// likelyTurns returns the quarter turns that may set writing upright, with the likelier pair first.
func likelyTurns(writing ink.Writing, view image.Point) []int {
	if textline.Across(writing, view) < likelySideways {
		return []int{1, 3, 0, 2}
	}
	return []int{0, 2, 1, 3}
}

// upright returns the page's lines in the quarter turn in which a sample of them reads best.
func (r lineReader) upright(ctx context.Context, page inkedPhoto) runningPage {
	layer := page.layer
	order := likelyTurns(layer.Writing, layer.View.Size)
	if layer.IsPattern {
		order = order[:2] // if it is close print after all, the way that its lines run is plain
	}
	var best runningPage
	most := 0.0
	for i, quarters := range order {
		if ctx.Err() != nil {
			break
		}
		turned := r.segment(page, quarters)
		score := turned.orientationScore()
		plain := score > plainlyUpright || turned.isSurelyUpright()
		if quarters == 0 {
			score += uprightPrior
		}
		if i == 0 || score > most {
			best, most = turned, score
		}
		if plain {
			break
		}
	}
	return best
}

// findLines cuts the ink into lines, after some clockwise quarter turns. Writing that proves to be small
// or tilted is first extracted again, larger and level.
func (p inkedPhoto) findLines(quarters int) []textline.Line {
	block := textline.NewBlock(p.layer, quarters)
	if correction, ok := block.Correction(); ok {
		block = block.Replaced(ink.Corrected(p.photo, block.Layer, correction))
	}
	return block.Lines()
}

// lazily puts off recognising a line until it is asked for.
func (r lineReader) lazily(found inkedLine) runningLine {
	strip := sync.OnceValue(func() line.Strip { return line.NewStrip(found.Ink()) })
	return runningLine{inkedLine: found, strip: strip, read: sync.OnceValue(func() recognisedLine {
		logits := r.Forward(strip())
		lattice := r.Search(logits)
		return recognisedLine{lattice, lattice.Words(line.DigitEvidence{}), logits.Upright}
	})}
}

// segment finds the lines in one quarter turn, and recognises a sample of them.
func (r lineReader) segment(page inkedPhoto, quarters int) (p runningPage) {
	for _, found := range page.findLines(quarters) {
		l := r.lazily(found)
		l.width = found.Width
		p.cut = append(p.cut, l)
	}
	longest := slices.SortedStableFunc(slices.Values(p.cut), func(a, b runningLine) int { return cmp.Compare(b.width, a.width) })
	parallel.For(min(len(longest), minSampleLines), func(i int) { longest[i].read() })
	columns := 0
	for _, l := range longest {
		if columns >= sampleColumns && len(p.sample) >= minSampleLines {
			break
		}
		p.sample, columns = append(p.sample, l), columns+max(l.strip().Width, line.Height)
	}
	parallel.For(len(p.sample), func(i int) { p.sample[i].read() })
	return p
}

// lines reads ahead on all cores while the caller takes each line in turn.
func (p runningPage) lines(ctx context.Context, fromView geometry.Transform, picture image.Rectangle) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		ctx, stop := context.WithCancel(ctx)
		var readers sync.WaitGroup
		defer readers.Wait()
		defer stop()
		readers.Go(func() {
			parallel.For(len(p.cut), func(i int) {
				if ctx.Err() == nil {
					p.cut[i].read()
				}
			})
		})
		for i, l := range p.cut {
			if ctx.Err() != nil {
				return
			}
			var words Line
			for _, word := range p.wordsOf(ctx, i) {
				words = append(words, Word{word.Text, word.Confidence, l.bounds(word, fromView).Intersect(picture)})
			}
			// A line of nothing but punctuation is dirt.
			if slices.ContainsFunc(l.read().words, func(word line.Word) bool { return characterCount(word) > 0 }) && !yield(words) {
				return
			}
		}
	}
}

// wordsOf returns the words of one line. If it has a number that could be in either kind of digit, it
// waits to see the page's other numbers.
func (p runningPage) wordsOf(ctx context.Context, index int) []line.Word {
	own := p.cut[index].read()
	if !own.lattice.NeedsDigitEvidence() {
		return own.words
	}
	var others line.DigitEvidence
	for i, l := range p.cut {
		if i != index && ctx.Err() == nil {
			others = others.Plus(l.read().lattice.DigitEvidence())
		}
	}
	return own.lattice.Words(others)
}

// bounds returns the box around a word's ink, after a map from the view.
func (l runningLine) bounds(word line.Word, fromView geometry.Transform) (box image.Rectangle) {
	strip := l.strip()
	inked := strip.Extent(word.From, word.To)
	for _, x := range []int{inked.Min.X, (inked.Min.X + inked.Max.X) / 2, inked.Max.X - 1} {
		for _, y := range []int{inked.Min.Y, inked.Max.Y - 1} {
			at := fromView.Apply(l.ToView(strip.ToInk(x, y)))
			box = box.Union(image.Rect(int(at.X), int(at.Y), int(at.X)+1, int(at.Y)+1))
		}
	}
	return box
}
