package cli

import (
	"cmp"
	"runtime/debug"
)

const shortCommit = 7 // hexadecimal digits, as git shows one

// Version returns the version that a package was built with, or else what Go recorded of the source.
func Version(packaged string) string {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(packaged, sourceVersion(info), "(unknown version)")
}

func sourceVersion(info *debug.BuildInfo) string {
	if info == nil {
		return ""
	}
	if version := info.Main.Version; version != "" && version != "(devel)" {
		return version
	}
	var commit, changed string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value[:min(len(setting.Value), shortCommit)]
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changed = "+dirty"
		}
	}
	return commit + changed
}
