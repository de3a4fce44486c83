package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"vachak/firmware/internal/app"
	"vachak/firmware/internal/cli"
	"vachak/firmware/internal/panel"
	"vachak/pipeline"
)

type runCommand struct {
	Config string `placeholder:"FILE" help:"Settings file. The default is /etc/vachak/vachak.toml, if it exists."`
}

func (c runCommand) Run(ctx context.Context, std cli.Streams) error {
	defer app.SpareMemory()()
	// The station carries on when whatever was reading its output goes away.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return app.Start(ctx, c.Config, app.Host{Keys: std.In, Text: std.Out, Screen: std.Log, Pin: panel.HostPin, Read: pipeline.Read, Warm: true})
}
