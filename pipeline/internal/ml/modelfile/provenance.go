package modelfile

import (
	"fmt"
	"strings"
)

// Provenance says how a model was made, so that it can be made again.
type Provenance struct {
	Runs       []Run  // oldest first; each went on from the weights of the one before
	Data       string // the SHA-256 of the files that the last run learnt from
	Validation string // its figures on held-out data
}

// Run is one command, and the commit at which it ran.
type Run struct {
	Commit  string `json:"commit"`
	Command string `json:"command"`
}

func (p Provenance) String() string {
	var text strings.Builder
	for _, run := range p.Runs {
		fmt.Fprintf(&text, "at %s: %s\n", run.Commit, run.Command)
	}
	return text.String() + fmt.Sprintf("data: %s\nvalidation: %s", p.Data, p.Validation)
}
