package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"vachak/pipeline/profile"
)

func (d stationData) profiles() (*profile.Folder, error) {
	config, err := d.settings()
	if err != nil {
		return nil, err
	}
	return config.Profiles(), nil
}

// profileFlags are shared by the commands that can read with a profile.
type profileFlags struct {
	Profile string      `placeholder:"NAME|FILE" help:"Weigh in what a writer has taught: a profile in the station's data folder, or a .profile file."`
	Station stationData `embed:""`
}

// load returns nil, and reads no settings, unless a profile was asked for.
func (f profileFlags) load() (*profile.Profile, error) {
	if f.Profile == "" {
		return nil, nil
	}
	if strings.HasSuffix(f.Profile, profile.Extension) || strings.ContainsRune(f.Profile, filepath.Separator) {
		return profile.Open(f.Profile)
	}
	profiles, err := f.Station.profiles()
	if err != nil {
		return nil, err
	}
	return profiles.Load(f.Profile)
}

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

func (c profilesListCommand) Run(std streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	all, err := profiles.List()
	damaged := 0
	for i := 0; i < len(all) && err == nil; i++ {
		p := all[i]
		if p.Error != "" {
			damaged++
			fmt.Fprintf(std.err, "vachak: profile %s: %s\n", p.Name, p.Error)
		}
		if c.JSON {
			err = json.NewEncoder(std.out).Encode(p)
		} else if p.Error == "" {
			_, err = fmt.Fprintf(std.out, "%s\t%d glyphs\t%d marks\t%d kB\n", p.Name, p.Glyphs, p.Marks, (p.Bytes+1023)/1024)
		}
	}
	return outcome(damaged, err)
}

type profilesExportCommand struct {
	Out     string      `short:"o" placeholder:"FILE" help:"The file to write; NAME.profile by default."`
	Force   bool        `help:"Replace that file if it exists."`
	Station stationData `embed:""`
	Name    string      `arg:"" help:"The profile."`
}

func (c profilesExportCommand) Run(std streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	file, err := profiles.Export(c.Name)
	if err != nil {
		return err
	}
	return writeNew(std, cmp.Or(c.Out, c.Name+profile.Extension), file, c.Force)
}

// writeNew writes a file whole or not at all.
func writeNew(std streams, path string, data []byte, replace bool) error {
	if _, err := os.Lstat(path); err == nil && !replace {
		return fmt.Errorf("%s exists: choose another name with --out, or replace it with --force", path)
	}
	if err := renameio.WriteFile(path, data, 0o644); err != nil {
		return fmt.Errorf("writing %s: %w", path, cmp.Or(errors.Unwrap(err), err)) // not the name of a temporary file
	}
	fmt.Fprintln(std.err, "Wrote", path)
	return nil
}

type profilesImportCommand struct {
	Name    string      `help:"The profile to add to. By default, it is named as the file is."`
	Station stationData `embed:""`
	File    string      `arg:"" help:"A file from export."`
}

func (c profilesImportCommand) Run(std streams) error {
	profiles, err := c.Station.profiles()
	if err != nil {
		return err
	}
	brought, err := profile.Open(c.File)
	if err != nil {
		return err
	}
	name := cmp.Or(c.Name, strings.TrimSuffix(filepath.Base(c.File), filepath.Ext(c.File)))
	if err := profile.CheckName(name); err != nil {
		return fmt.Errorf("%w; give one with --name", err)
	}
	now, err := profiles.Import(name, brought)
	if err == nil {
		fmt.Fprintf(std.out, "%d examples read; %s now has %d\n", brought.Len(), name, now.Len())
	}
	return err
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
