// Covers is another name for "measure covers", kept for the scripts that call it.
package main

import (
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/measure/covers"
)

func main() { measure.Main(&covers.Command{}) }
