// Measure scores the pipeline on labelled data. "make floors" and "make methods" call it.
package main

import (
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/measure/covers"
	"vachak/pipeline/train/internal/measure/methods"
	"vachak/pipeline/train/internal/measure/notes"
	"vachak/pipeline/train/internal/measure/teaching"
)

func main() {
	var commands struct {
		Covers   covers.Command   `cmd:"" help:"Measure the reading of exam covers."`
		Notes    notes.Command    `cmd:"" help:"Measure the reading of running text."`
		Teaching teaching.Command `cmd:"" help:"Measure what taught examples do for their writer, and to the others."`
		Methods  methods.Command  `cmd:"" help:"Train each method of the papers, and rewrite their table."`
	}
	measure.Main(&commands)
}
