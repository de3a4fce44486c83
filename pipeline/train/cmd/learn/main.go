// Learn is another name for "measure teaching", kept for the scripts that call it.
package main

import (
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/measure/teaching"
)

func main() { measure.Main(&teaching.Command{}) }
