package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"vachak/pipeline/profile"
)

// ListProfiles prints a line for each profile, and fails if any is damaged.
func ListProfiles(profiles *profile.Folder, asJSON bool, std Streams) error {
	all, err := profiles.List()
	damaged := 0
	for i := 0; i < len(all) && err == nil; i++ {
		p := all[i]
		if p.Error != "" {
			damaged++
			fmt.Fprintf(std.Log, "vachak: profile %s: %s\n", p.Name, p.Error)
		}
		if asJSON {
			err = json.NewEncoder(std.Out).Encode(p)
		} else if p.Error == "" {
			_, err = fmt.Fprintf(std.Out, "%s\t%d glyphs\t%d marks\t%d kB\n", p.Name, p.Glyphs, p.Marks, (p.Bytes+1023)/1024)
		}
	}
	return Outcome(damaged, err)
}

// ImportProfile adds the examples in a file to a profile. An empty name is the file's.
func ImportProfile(profiles *profile.Folder, file, name string, std Streams) error {
	brought, err := profile.Open(file)
	if err != nil {
		return err
	}
	name = cmp.Or(name, strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	if err := profile.CheckName(name); err != nil {
		return fmt.Errorf("%w; give one with --name", err)
	}
	now, err := profiles.Import(name, brought)
	if err == nil {
		fmt.Fprintf(std.Out, "%d examples read; %s now has %d\n", brought.Len(), name, now.Len())
	}
	return err
}
