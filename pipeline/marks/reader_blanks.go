package marks

import "vachak/pipeline/internal/support/stat"

// applyBlankPrior allows for two things that the recogniser cannot know: most cells of a form are empty,
// and a smudge far paler than the sheet's marks was not made by their pen. It touches only cells that
// already read as blank, so no faint mark is lost by it.
func applyBlankPrior(fields []Field, read []Cell, depths []float64) {
	const (
		formOdds   = 12   // the prior odds of a blank on a form, over those in training
		paleOdds   = 8    // and the further odds for a cell whose ink is pale
		paleShare  = 0.4  // of the depth of the sheet's paler marks
		leastMarks = 3    // on the sheet, to know how dark its pen is
		palerMarks = 0.25 // the quantile of their depths
	)
	var inks []float64
	for i, c := range read {
		if written(c.Value) && depths[i] > 0 && c.Confidence >= leastConfidence {
			inks = append(inks, depths[i])
		}
	}
	pale := 0.0
	if len(inks) >= leastMarks {
		pale = paleShare * stat.Quantile(inks, palerMarks)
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
