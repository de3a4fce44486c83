// Notes is another name for "measure notes", kept for the scripts that call it.
package main

import (
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/measure/notes"
)

func main() { measure.Main(&notes.Command{}) }
