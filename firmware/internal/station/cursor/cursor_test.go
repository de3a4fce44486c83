package cursor

import (
	"math/rand/v2"
	"strings"
	"testing"

	"vachak/firmware/internal/store"
	"vachak/pipeline"
)

func scanOf(text string) (scan store.Scan) {
	for written := range strings.Lines(text) {
		var line pipeline.Line
		for word := range strings.FieldsSeq(written) {
			line.Words = append(line.Words, pipeline.Word{Text: word})
		}
		scan.Page.Lines = append(scan.Page.Lines, line)
	}
	return scan
}

func wantSaid(t *testing.T, want string, steps ...Step) {
	t.Helper()
	var said []string
	for _, step := range steps {
		text := map[Boundary]string{Top: "<top>", End: "<end>", Pending: "<pending>"}[step.Boundary]
		for _, word := range step.Words {
			text += word.Text
		}
		said = append(said, text)
	}
	if got := strings.Join(said, "|"); got != want {
		t.Errorf("said %q, want %q", got, want)
	}
}

func TestAPagePlaysToItsEndAndResumesWhereItWasPaused(t *testing.T) {
	c := Open(scanOf("a b\n\nc\nd"))
	wantSaid(t, "ab|c", c.PlayFromTop(), c.Advance())
	c.Pause()
	wantSaid(t, "|c|d|<end>|", c.Advance(), c.Resume(), c.Advance(), c.Advance(), c.Advance())
	if c.Playing() || c.Paused() || c.Midway() {
		t.Errorf("at the end: %+v", c)
	}
}

func TestStepsStopAtTheBoundariesAndCrossLines(t *testing.T) {
	c := Open(scanOf("a b\nc"))
	wantSaid(t, "<top>ab||c|<end>", c.StepLine(-1, false), c.Advance(), c.StepLine(+1, false), c.StepLine(+1, false))
	wantSaid(t, "c|b|a|<top>a|b", c.StepWord(+1, false), c.StepWord(-1, false), c.StepWord(-1, false), c.StepWord(-1, false), c.StepWord(+1, false))
	wantSaid(t, "b|c|ab|c", c.Resume(), c.Advance(), c.StepLine(-1, true), c.Advance())
}

func TestAGrowingPageWaitsForItsLines(t *testing.T) {
	c, lines := Begin("gu", false), scanOf("a\nb").Page.Lines
	c.Append(lines[0])
	wantSaid(t, "a||<pending>", c.PlayFromTop(), c.Advance(), c.StepLine(+1, true))
	c.Append(pipeline.Line{})
	c.Append(lines[1])
	wantSaid(t, "b|", c.Advance(), c.Advance())
	c.Complete(scanOf("z")) // shorter than what was heard
	wantSaid(t, "z|<end>", c.Resume(), c.Advance())
}

func TestNoRunOfMovesLeavesThePageOrSaysNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		text := "w\n"
		for range rng.IntN(5) {
			text += strings.Repeat("w ", rng.IntN(4)) + "\n"
		}
		c := Open(scanOf(text))
		for range 50 {
			step := []func(int, bool) Step{c.StepLine, c.StepWord}[rng.IntN(2)](2*rng.IntN(2)-1, rng.IntN(2) == 0)
			if len(step.Words) == 0 && step.Boundary != End {
				t.Fatalf("%q: a step to %+v said nothing", text, c)
			}
			c.Advance()
		}
	}
}
