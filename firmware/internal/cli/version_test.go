package cli

import (
	"runtime/debug"
	"testing"
)

func TestTheVersionIsThePackagesOrElseTheSources(t *testing.T) {
	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef"}
	for want, info := range map[string]*debug.BuildInfo{
		"v1.2.0":        {Main: debug.Module{Version: "v1.2.0"}, Settings: []debug.BuildSetting{commit}},
		"0123456":       {Main: debug.Module{Version: "(devel)"}, Settings: []debug.BuildSetting{commit, {Key: "vcs.modified", Value: "false"}}},
		"0123456+dirty": {Settings: []debug.BuildSetting{commit, {Key: "vcs.modified", Value: "true"}}},
		"":              nil,
	} {
		if got := sourceVersion(info); got != want {
			t.Errorf("%+v: %q, want %q", info, got, want)
		}
	}
	if got := Version("0.3+deb13"); got != "0.3+deb13" {
		t.Errorf("a package's version is %q", got)
	}
}
