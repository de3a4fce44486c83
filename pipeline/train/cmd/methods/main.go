// Methods is another name for "measure methods", kept for the scripts that call it.
package main

import (
	"vachak/pipeline/train/internal/measure"
	"vachak/pipeline/train/internal/measure/methods"
)

func main() { measure.Main(&methods.Command{}) }
