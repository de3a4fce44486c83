// Package manual checks README.md and docs/ against the repository.
package manual

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	repository = os.DirFS("../../..")

	codeBlock = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan  = regexp.MustCompile("`[^`]+`")
	link      = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInSlug = regexp.MustCompile(`[^\pL\pM\pN _-]`)
)

// pages returns the text of each page of the manual, by its path.
func pages(t *testing.T, files fs.FS) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		names, _ := fs.Glob(files, pattern)
		for _, name := range names {
			text, err := fs.ReadFile(files, name)
			if err != nil {
				t.Fatal(err)
			}
			texts[name] = string(text)
		}
	}
	if len(texts) == 0 {
		t.Fatal("found no pages")
	}
	return texts
}

// hasAnchor reports whether a heading has that anchor, as GitHub makes them.
func hasAnchor(text, anchor string) bool {
	return slices.ContainsFunc(heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1), func(match []string) bool {
		return anchor == strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
	})
}

// linkFaults lists the relative links that lead nowhere, and the pages and pictures that no link leads to.
func linkFaults(t *testing.T, files fs.FS) (faults []string) {
	t.Helper()
	texts := pages(t, files)
	linked := map[string]bool{}
	for name, text := range texts {
		prose := codeSpan.ReplaceAllString(codeBlock.ReplaceAllString(text, ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := name
			if file != "" {
				target = path.Join(path.Dir(name), file)
				linked[target] = true
			}
			if _, err := fs.Stat(files, target); err != nil {
				faults = append(faults, name+": no such file: "+match[1])
			} else if anchor != "" && !hasAnchor(texts[target], anchor) {
				faults = append(faults, name+": no such heading: "+match[1])
			}
		}
	}
	top, _ := fs.Glob(files, "docs/*.*")
	nested, _ := fs.Glob(files, "docs/*/*.*")
	for _, name := range slices.Concat(top, nested) {
		if !linked[name] {
			faults = append(faults, name+": nothing links to it")
		}
	}
	slices.Sort(faults)
	return faults
}

func TestEveryLinkResolves(t *testing.T) {
	for _, fault := range linkFaults(t, repository) {
		t.Error(fault)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"README.md":          {Data: []byte("# Top\n[a](docs/guides/a.md#what-saved-means) [b](docs/b.md) [c](#top) [d](https://go.dev) `f[0](x)`")},
		"docs/guides/a.md":   {Data: []byte("## What \"saved\" means\n```\n# comment\n```\n[up](../../README.md#bottom) [here](#comment) ![](a.png)")},
		"docs/guides/old.md": {},
	}
	want := []string{
		"README.md: no such file: docs/b.md",
		"docs/guides/a.md: no such file: a.png",
		"docs/guides/a.md: no such heading: #comment",
		"docs/guides/a.md: no such heading: ../../README.md#bottom",
		"docs/guides/old.md: nothing links to it",
	}
	if got := linkFaults(t, files); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
