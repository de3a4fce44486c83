package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station"
	"vachak/pipeline"
)

type runCommand struct {
	Config string `placeholder:"FILE" help:"Settings file. The default is /etc/vachak/vachak.toml, if it exists."`
}

func (c runCommand) Run(ctx context.Context, std streams) error {
	config, err := settings.Load(c.Config)
	if err != nil {
		if asService := os.Getenv("NOTIFY_SOCKET") != ""; asService {
			station.AnnounceBadSettings(ctx, config)
		}
		return err
	}
	// The station carries on when whatever was reading its output goes away.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return station.Run(ctx, config, station.Host{Keys: std.in, Text: std.out, Screen: std.err, Pin: panel.HostPin, Read: pipeline.Read})
}
