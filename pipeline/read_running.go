package pipeline

import (
	"cmp"
	"context"
	"image"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/lang/lexicon"
	"vachak/pipeline/internal/lang/orthography"
	"vachak/pipeline/internal/layout/ink"
	"vachak/pipeline/internal/layout/page"
	"vachak/pipeline/internal/layout/textline"
	"vachak/pipeline/internal/ocr/line"
	"vachak/pipeline/internal/ocr/models"
	"vachak/pipeline/internal/support/parallel"
)

const (
	probeColumns   = 900 // of strips, read to judge a way up: a line or two
	leastProbed    = 2   // lines
	likelySideways = 0.3 // textline.Across below which the page is first tried on its side
	// plainlyUpright is the fitness at which no other way up is tried.
	plainlyUpright = 3.5
	// uprightPrior is the fitness that another way up must gain: most pictures are upright.
	uprightPrior = 1
)

// runningPage is a page cut into lines of running writing, each of which is read when first asked for.
type runningPage struct {
	cut   []runningLine
	probe []runningLine // those by which the page is judged
}

type runningLine struct {
	textline.Line
	strip func() line.Strip
	read  func() lineReading
}

type lineReading struct {
	words   []line.Word
	upright float64
}

// lineReader reads running writing in one language.
type lineReader struct {
	*line.Reader
	known lexicon.Lexicon
}

func newLineReader(script *language.Script, lang string) (*lineReader, error) {
	reader, err := models.Lines(script)
	if err != nil {
		return nil, err
	}
	known, err := models.Words(lang)
	return &lineReader{reader, known}, err
}

// likelyTurns returns the quarter turns that may set writing upright, with the likelier pair first.
func likelyTurns(writing ink.Writing, view image.Point) []int {
	if textline.Across(writing, view) < likelySideways {
		return []int{1, 3, 0, 2}
	}
	return []int{0, 2, 1, 3}
}

// findRunning finds the way up in which a few lines read best.
func (r lineReader) findRunning(ctx context.Context, lifted ink.Lifted) runningPage {
	order := likelyTurns(lifted.Writing, lifted.View.Size)
	if lifted.Pattern {
		order = order[:2] // if it is close print after all, the way that its lines run is plain
	}
	var best runningPage
	most := 0.0
	for i, quarters := range order {
		if ctx.Err() != nil {
			break
		}
		turned := r.cutRunning(lifted, quarters)
		fitness := turned.fitness()
		plain := fitness > plainlyUpright || turned.isSurelyUpright()
		if quarters == 0 {
			fitness += uprightPrior
		}
		if i == 0 || fitness > most {
			best, most = turned, fitness
		}
		if plain {
			break
		}
	}
	return best
}

func (r lineReader) lazily(found textline.Line) runningLine {
	strip := sync.OnceValue(func() line.Strip { return line.NewStrip(found.Ink()) })
	return runningLine{found, strip, sync.OnceValue(func() lineReading {
		sight := r.Look(strip())
		return lineReading{r.Words(sight, r.known), sight.Upright}
	})}
}

func (r lineReader) cutRunning(lifted ink.Lifted, quarters int) (p runningPage) {
	for _, found := range textline.Find(lifted, quarters) {
		p.cut = append(p.cut, r.lazily(found))
	}
	longest := slices.SortedStableFunc(slices.Values(p.cut), func(a, b runningLine) int { return cmp.Compare(b.Width, a.Width) })
	parallel.For(min(len(longest), leastProbed), func(i int) { longest[i].read() })
	columns := 0
	for _, l := range longest {
		if columns >= probeColumns && len(p.probe) >= leastProbed {
			break
		}
		p.probe, columns = append(p.probe, l), columns+max(l.strip().Width, line.Height)
	}
	parallel.For(len(p.probe), func(i int) { p.probe[i].read() })
	return p
}

// probed yields each word of the probe, with the reading of its line.
func (p runningPage) probed(yield func(line.Word, lineReading) bool) {
	for _, l := range p.probe {
		for _, word := range l.read().words {
			if !yield(word, l.read()) {
				return
			}
		}
	}
}

// share returns the mean of a measure over the probe's words, each counted by its length.
func (p runningPage) share(measure func(line.Word, lineReading) float64) float64 {
	var sum float64
	for word, l := range p.probed {
		sum += float64(weightOf(word)) * measure(word, l)
	}
	return sum / float64(max(p.count(), 1))
}

// weightOf counts a word's characters. An unreadable one has as many as would fit.
func weightOf(word line.Word) int {
	const characterWidth = 16
	if word.Text == Unreadable {
		return max((word.To-word.From)/characterWidth, 1)
	}
	return utf8.RuneCountInString(strings.TrimFunc(word.Text, orthography.IsPunctuation))
}

func (p runningPage) count() (count int) {
	for word := range p.probed {
		count += weightOf(word)
	}
	return count
}

// quality goes by characters, as for glyphs: a sharp photo of a hard hand has doubtful words too.
func (p runningPage) quality() float64 {
	return p.share(func(word line.Word, _ lineReading) float64 {
		if strings.Contains(word.Text, Unreadable) {
			return 0
		}
		return word.Clues.Clarity()
	})
}

// confidence is the mean chance that a word is right.
func (p runningPage) confidence() float64 {
	return p.share(func(word line.Word, _ lineReading) float64 { return word.Confidence })
}

// fitness says how much the lines look like writing that is the right way up. Words cut across by a
// wrong quarter turn come out as scraps of a letter or two, which count for little.
func (p runningPage) fitness() float64 {
	const (
		mostUpright = 3 // log-odds
		fullWord    = 4 // characters
		scantCost   = 3 // for a reading with next to nothing in it
	)
	return p.share(func(word line.Word, l lineReading) float64 {
		fullness := float64(min(weightOf(word), fullWord)) / fullWord
		return min(max(l.upright, -mostUpright), mostUpright)/2 + 2*(word.Confidence+word.Clues.Clarity())*fullness
	}) - scantCost/float64(1+p.count())
}

// isSurelyUpright reports whether the network has no doubt of the way up, as it may in a hand that it reads badly.
func (p runningPage) isSurelyUpright() bool {
	const leastCharacters, logOdds = 12, 6
	return p.count() >= leastCharacters && p.share(func(_ line.Word, l lineReading) float64 { return l.upright }) > logOdds
}

// texts returns the words of the probe.
func (p runningPage) texts() (texts []string) {
	for word := range p.probed {
		texts = append(texts, word.Text)
	}
	return texts
}

// lines reads ahead on all cores while the caller takes each line in turn.
func (p runningPage) lines(ctx context.Context, fromView page.Transform, picture image.Rectangle) iter.Seq[[]Word] {
	return func(yield func([]Word) bool) {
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
		for _, l := range p.cut {
			if ctx.Err() != nil {
				return
			}
			var words []Word
			for _, word := range l.read().words {
				words = append(words, Word{word.Text, word.Confidence, toBox(l.bounds(word, fromView).Intersect(picture))})
			}
			// A line of nothing but punctuation is dirt.
			if slices.ContainsFunc(l.read().words, func(word line.Word) bool { return weightOf(word) > 0 }) && !yield(words) {
				return
			}
		}
	}
}

// bounds returns the box around a word's ink, after a map from the view.
func (l runningLine) bounds(word line.Word, fromView page.Transform) (box image.Rectangle) {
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
