package main

import (
	"path/filepath"
	"strings"

	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline/profile"
)

// stationData says which station a command works on.
type stationData struct {
	Config string `xor:"data" placeholder:"FILE" help:"The station's settings file, as given to run."`
	Data   string `xor:"data" placeholder:"DIR" help:"The station's data folder, in place of its settings."`
}

func (d stationData) settings() (settings.Settings, error) {
	if d.Data != "" {
		return settings.ForData(d.Data), nil
	}
	return settings.Load(d.Config)
}

// use opens the data beside any station that is running on it.
func (d stationData) use(work func(settings.Settings, *store.Store) error) error {
	config, err := d.settings()
	if err != nil {
		return err
	}
	data := store.NewReader(config.Storage.Folder)
	defer data.Close()
	return work(config, data)
}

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
