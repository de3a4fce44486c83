package cli

import (
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Progress draws a bar on a terminal, and nothing anywhere else.
type Progress struct {
	terminal io.Writer
	bar      *progressbar.ProgressBar
	shown    int // percent; -1 when cleared
}

// NewProgress returns a bar that has not been drawn yet.
func NewProgress(log io.Writer) *Progress {
	if file, ok := log.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &Progress{terminal: log, shown: -1}
	}
	return &Progress{}
}

// Show draws the bar, unless there is only one thing to do.
func (p *Progress) Show(done, total int) {
	if p.terminal == nil || total < 2 || 100*done/total == p.shown {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(p.terminal),
			progressbar.OptionShowCount(), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
	}
	p.shown = 100 * done / total
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
}

// Clear takes the bar off the screen, so that a result can be printed.
func (p *Progress) Clear() {
	if p.bar != nil {
		p.shown = -1
		_ = p.bar.Clear()
	}
}
