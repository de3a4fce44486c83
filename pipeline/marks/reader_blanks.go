package marks

import "vachak/pipeline/internal/support/stat"

// firmUpBlanks allows for two things that the recogniser cannot know: most cells of a form are empty,
// and a smudge far paler than the sheet's marks was not made by their pen. It touches only cells that
// already read as blank, so no faint mark is lost by it.
func firmUpBlanks(fields []Field, read []Cell, depths []float64) {
	const (
		formOdds   = 12 // of a blank on a form, over those in training
		paleOdds   = 8
		paleShare  = 0.4 // of the depth of the sheet's paler marks
		leastMarks = 3
	)
	var inks []float64
	for i, c := range read {
		if written(c.Value) && depths[i] > 0 && c.Confidence >= leastConfidence {
			inks = append(inks, depths[i])
		}
	}
	pale := 0.0
	if len(inks) >= leastMarks {
		pale = paleShare * stat.Quantile(inks, 0.25)
	}
	for i := range read {
		c, odds := &read[i], float64(formOdds)
		if c.Value != "" || fields[i].Role == RoleID {
			continue
		}
		if depths[i] < pale {
			odds *= paleOdds
		}
		total := 1 + (odds-1)*c.Confidence
		c.Confidence *= odds / total
		for k := range c.Others {
			c.Others[k].Confidence /= total
		}
	}
}
