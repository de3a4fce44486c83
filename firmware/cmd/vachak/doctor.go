package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"vachak/firmware/internal/doctor"
	"vachak/firmware/internal/panel"
)

const doctorPatience = 20 * time.Second

type doctorCommand struct {
	Config string `placeholder:"FILE" help:"Settings file. The default is the installed service's, if there is one."`
	JSON   bool   `help:"Print one JSON object for each check."`
	Ask    *bool  `negatable:"" help:"Ask for each button, light and sound to be tried. The default is to ask only in a terminal."`

	OnlyCamera bool `hidden:"" help:"Try only the camera, as the doctor does inside the service's sandbox."`
}

func (c doctorCommand) Run(ctx context.Context, std streams) error {
	counts := map[doctor.Status]int{}
	check := doctor.Run
	if c.OnlyCamera {
		check = doctor.TryCamera
	}
	check(ctx, c.Config, doctor.Host{
		Root: "/", Pin: panel.HostPin, Patience: doctorPatience, Become: doctor.LeaveRoot, IsRoot: os.Geteuid() == 0,
		Ask: c.asks(std.in), Keys: std.in, Questions: std.err,
		Report: func(finding doctor.Finding) {
			counts[finding.Status]++
			c.print(finding, std.out)
		},
	})
	if ctx.Err() != nil {
		return errors.New("stopped before every check was made")
	}
	fmt.Fprintf(std.err, "%d ok, %d with a warning, %d failed, %d not checked\n",
		counts[doctor.OK], counts[doctor.Warning], counts[doctor.Failed], counts[doctor.Skipped])
	if !c.asks(std.in) {
		fmt.Fprintln(std.err, "To try the buttons, lights and speaker, run the doctor in a terminal, or with --ask.")
	}
	return outcome(counts[doctor.Failed], nil)
}

func (c doctorCommand) asks(keys io.Reader) bool {
	if c.Ask != nil {
		return *c.Ask
	}
	file, ok := keys.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (c doctorCommand) print(finding doctor.Finding, out io.Writer) {
	if c.JSON {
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
