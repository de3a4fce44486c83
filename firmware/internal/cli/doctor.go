package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"vachak/firmware/internal/doctor"
)

// Doctor runs doctor.Run or a part of it, prints each finding as it is made, and fails if any check does.
func Doctor(ctx context.Context, check func(context.Context, string, doctor.Host), settingsFile string, host doctor.Host, asJSON bool, std Streams) error {
	counts := map[doctor.Status]int{}
	host.Report = func(finding doctor.Finding) {
		counts[finding.Status]++
		printFinding(finding, asJSON, std.Out)
	}
	check(ctx, settingsFile, host)
	if ctx.Err() != nil {
		return errors.New("stopped before every check was made")
	}
	fmt.Fprintf(std.Log, "%d ok, %d with a warning, %d failed, %d not checked\n",
		counts[doctor.OK], counts[doctor.Warning], counts[doctor.Failed], counts[doctor.Skipped])
	if !host.Ask {
		fmt.Fprintln(std.Log, "To try the buttons, lights and speaker, run the doctor in a terminal, or with --ask.")
	}
	return Outcome(counts[doctor.Failed], nil)
}

func printFinding(finding doctor.Finding, asJSON bool, out io.Writer) {
	if asJSON {
		_ = json.NewEncoder(out).Encode(finding) // the exit status still tells
		return
	}
	const indent = "\n         "
	status, text := string(finding.Status), finding.Check+": "+finding.Detail
	if finding.Status == doctor.Failed {
		status = strings.ToUpper(status)
	}
	if finding.Mend != "" {
		text += "\n-> " + finding.Mend
	}
	fmt.Fprintf(out, "%-8s %s\n", status, strings.ReplaceAll(text, "\n", indent))
}
