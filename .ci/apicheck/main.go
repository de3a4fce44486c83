// Apicheck fails if a program written against one checkout's exported API would not compile against another's.
// It is a module of its own, so that apidiff is no dependency of Vachak.
package main

import (
	"errors"
	"fmt"
	"go/types"
	"log"
	"os"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: apicheck RELEASED CURRENT")
	}
	breaks, err := incompatibleChanges(os.Args[1], os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	if len(breaks) > 0 {
		log.Fatalf("These changes break programs written against the release:\n  %s", strings.Join(breaks, "\n  "))
	}
	fmt.Println("The exported API is compatible with the release.")
}

func incompatibleChanges(releasedDir, currentDir string) (breaks []string, err error) {
	released, err := loadPublic(releasedDir)
	if err != nil {
		return nil, err
	}
	current, err := loadPublic(currentDir)
	if err != nil {
		return nil, err
	}
	for _, change := range apidiff.Changes(released, current).Changes {
		if !change.Compatible {
			breaks = append(breaks, strings.ReplaceAll(change.Message, exportedPrefix, ""))
		}
	}
	return breaks, nil
}

// loadPublic returns, as one package, all that other modules can import from the module in a folder.
func loadPublic(dir string) (*types.Package, error) {
	all, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedModule}, "./...")
	if err != nil {
		return nil, fmt.Errorf("listing %s: %w", dir, err)
	}
	var paths []string
	for _, p := range all {
		if p.Module != nil && p.Name != "main" && !isInternal(p.PkgPath) {
			paths = append(paths, p.PkgPath)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no public package", dir)
	}
	public, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}, paths...)
	if err != nil {
		return nil, fmt.Errorf("loading %s: %w", dir, err)
	}
	if packages.PrintErrors(public) > 0 {
		return nil, errors.New(dir + " does not compile")
	}
	flat := newFlattener(public[0].Module.Path)
	for _, p := range public {
		flat.addPackage(p.Types)
	}
	return flat.pkg, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }
