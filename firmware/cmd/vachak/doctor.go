package main

import (
	"context"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/doctor"
	"vachak/firmware/internal/panel"
)

const doctorPatience = 20 * time.Second // for a person to press a button, or a device to answer

type doctorCommand struct {
	Config string `placeholder:"FILE" help:"Settings file. The default is the installed service's, if there is one."`
	JSON   bool   `help:"Print one JSON object for each check."`
	Ask    *bool  `negatable:"" help:"Ask for each button, light and sound to be tried. The default is to ask only in a terminal."`

	OnlyCamera bool `hidden:"" help:"Try only the camera, as the doctor does inside the service's sandbox."`
}

func (c doctorCommand) Run(ctx context.Context, std cli.Streams) error {
	check := doctor.Run
	if c.OnlyCamera {
		check = doctor.TryCamera
	}
	return cli.Doctor(ctx, check, c.Config, doctor.Host{
		Root: "/", Pin: panel.HostPin, Patience: doctorPatience, Become: doctor.LeaveRoot, IsRoot: os.Geteuid() == 0,
		Ask: c.asks(std.In), Keys: std.In, Questions: std.Log,
	}, c.JSON, std)
}

func (c doctorCommand) asks(keys io.Reader) bool {
	if c.Ask != nil {
		return *c.Ask
	}
	file, ok := keys.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
