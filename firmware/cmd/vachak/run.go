package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station"
	"vachak/pipeline"
)

type runCommand struct {
	Config string `placeholder:"FILE" help:"Settings file. The default is /etc/vachak/vachak.toml, if it exists."`
}

func (c runCommand) Run(ctx context.Context, std streams) error {
	defer spareMemory()()
	// The station carries on when whatever was reading its output goes away.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return station.Start(ctx, c.Config, station.Host{Keys: std.in, Text: std.out, Screen: std.err, Pin: panel.HostPin, Read: pipeline.Read, Warm: true})
}
