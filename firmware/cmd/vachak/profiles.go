package main

import (
	"cmp"

	"vachak/firmware/internal/cli"
	"vachak/pipeline/profile"
)

type profilesCommand struct {
	List   profilesListCommand   `cmd:"" help:"List the profiles."`
	Export profilesExportCommand `cmd:"" help:"Write a profile as one file."`
	Import profilesImportCommand `cmd:"" help:"Add the examples in such a file to a profile."`
	Forget profilesForgetCommand `cmd:"" help:"Delete a profile for good."`
}

type profilesListCommand struct {
	JSON    bool        `help:"Print one JSON object for each profile."`
	Station stationData `embed:""`
}

func (c profilesListCommand) Run(std cli.Streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	return cli.ListProfiles(profiles, c.JSON, std)
}

type profilesExportCommand struct {
	Out     string      `short:"o" placeholder:"FILE" help:"The file to write; NAME.profile by default."`
	Force   bool        `help:"Replace that file if it exists."`
	Station stationData `embed:""`
	Name    string      `arg:"" help:"The profile."`
}

func (c profilesExportCommand) Run(std cli.Streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	file, err := profiles.Export(c.Name)
	if err != nil {
		return err
	}
	return cli.WriteNew(std, cmp.Or(c.Out, c.Name+profile.Extension), file, c.Force)
}

type profilesImportCommand struct {
	Name    string      `help:"The profile to add to. By default, it is named as the file is."`
	Station stationData `embed:""`
	File    string      `arg:"" help:"A file from export."`
}

func (c profilesImportCommand) Run(std cli.Streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	return cli.ImportProfile(profiles, c.File, c.Name, std)
}

type profilesForgetCommand struct {
	Station stationData `embed:""`
	Name    string      `arg:"" help:"The profile."`
}

func (c profilesForgetCommand) Run() error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	return profiles.Forget(c.Name)
}
