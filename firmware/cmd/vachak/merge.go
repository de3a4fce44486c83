package main

import (
	"context"

	"vachak/firmware/internal/cli"
)

type mergeCommand struct {
	Into    string   `required:"" placeholder:"DIR" help:"The data folder to merge into. It is made if need be."`
	Exam    string   `placeholder:"NAME" help:"Merge only this exam."`
	Folders []string `arg:"" name:"folder" help:"The stations' data folders. They are not changed."`
}

func (c mergeCommand) Run(ctx context.Context, std cli.Streams) error {
	return cli.Merge(ctx, c.Into, c.Folders, c.Exam, std)
}
