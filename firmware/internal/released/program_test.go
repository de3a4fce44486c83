package released

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

const checkout = "../../.."

// program is today's vachak. The tests use it as its users do, so that they outlast any change inside it.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "vachak")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }() // a stray temporary folder is no reason to fail
	program = filepath.Join(dir, "vachak")
	build := exec.Command("go", "build", "-C", checkout, "-tags", "gocv_specific_modules,gocv_videoio", "-ldflags=-s", "-o", program, "./firmware/cmd/vachak")
	if output, err := build.CombinedOutput(); err != nil {
		log.Panicf("building the program: %v\n%s", err, output)
	}
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folder is a copy of all that the release wrote.
type folder struct {
	t   *testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	// go test repeats a cached result unless a folder that the test itself has listed has changed.
	for _, source := range []string{"camera", "firmware", "pipeline", "speech"} {
		must(t, filepath.WalkDir(filepath.Join(checkout, source), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	f := folder{t, t.TempDir()}
	must(t, os.CopyFS(f.dir, os.DirFS("testdata/7f6a03a")))
	return f
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) read(name string) []byte {
	f.t.Helper()
	data, err := os.ReadFile(f.path(name))
	must(f.t, err)
	return data
}

func (f folder) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(f.t.Context(), program, args...)
	command.Dir, command.Stderr = f.dir, f.t.Output()
	return command
}

func (f folder) run(args ...string) []byte {
	f.t.Helper()
	output, err := f.command(args...).Output()
	if err != nil {
		f.t.Fatalf("vachak %q: %v\n%s", args, err, output)
	}
	return output
}

// results runs a command with --json, and returns the objects that it prints.
func results[T any](f folder, args ...string) (all []T) {
	f.t.Helper()
	for decoder := json.NewDecoder(bytes.NewReader(f.run(append(args, "--json")...))); decoder.More(); {
		var one T
		must(f.t, decoder.Decode(&one))
		all = append(all, one)
	}
	if len(all) == 0 {
		f.t.Fatalf("vachak %q printed nothing", args)
	}
	return all
}

func wantAll[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}
