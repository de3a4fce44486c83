package fitting

import (
	"fmt"
	"io"
	"text/tabwriter"

	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/parallel"
)

// validate prints the held-out accuracy of each source: as shipped, without quantizing, and by
// either classifier alone. Junk is right when it is unreadable.
func validate(report io.Writer, r *recognise.Recogniser, held []example, unquantized func(example) recognise.Evidence) {
	script := language.ScriptNamed(r.Script)
	svmOnly, knnOnly := calibratedAs(r, recognise.Calibration{Margin: 10}), calibratedAs(r, recognise.Calibration{Distance: 1})
	outcomes := make([][5]float64, len(held))
	parallel.For(len(held), func(i int) {
		e := held[i]
		scored := r.Main.Score(e.features)
		for way, evidence := range []recognise.Evidence{
			r.FromScores(e.features, scored), unquantized(e), svmOnly.FromScores(e.features, scored), knnOnly.FromScores(e.features, scored),
		} {
			prediction := evidence.Best(askedKinds(script, e))
			if way == 0 {
				outcomes[i][4] = prediction.Confidence
			}
			if !prediction.Readable() {
				prediction.Text = ""
			}
			if prediction.Text == e.Text {
				outcomes[i][way] = 1
			}
		}
	})
	table := tabwriter.NewWriter(report, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "held out\tglyphs\tint8\tfloat\tSVM\tKNN\tconfidence")
	var names []string
	groups := map[string][][5]float64{}
	for i, e := range held {
		name := e.source
		if script.KindOf(e.Text) == language.Signed {
			name += ", signed"
		}
		if groups[name] == nil {
			names = append(names, name)
		}
		groups[name] = append(groups[name], outcomes[i])
	}
	groups["all"] = outcomes
	for _, name := range append(names, "all") {
		fmt.Fprintf(table, "%s\t%d", name, len(groups[name]))
		for column := range 5 {
			var sum float64
			for _, outcome := range groups[name] {
				sum += outcome[column]
			}
			fmt.Fprintf(table, "\t%.2f", 100*sum/float64(len(groups[name])))
		}
		fmt.Fprintln(table)
	}
	_ = table.Flush() // the report is advice; the model is made all the same
}

func calibratedAs(r *recognise.Recogniser, calibration recognise.Calibration) *recognise.Recogniser {
	main := *r.Main
	main.Trust = calibration
	return &recognise.Recogniser{Script: r.Script, Main: &main, Consonant: r.Consonant, Sign: r.Sign}
}
