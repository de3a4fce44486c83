package main

import (
	"strings"
	"testing"

	"vachak/firmware/internal/cli"
)

func TestVersionNeedsNoSubcommand(t *testing.T) {
	defer func(before string) { version = before }(version)
	version = "0.3+deb13"
	var out, problems strings.Builder
	status := execute(t.Context(), []string{"--version"}, cli.Streams{Out: &out, Log: &problems})
	if status != 0 || out.String() != "vachak 0.3+deb13\n" || problems.Len() > 0 {
		t.Errorf("status %d, output %q, errors %q", status, &out, &problems)
	}
}
