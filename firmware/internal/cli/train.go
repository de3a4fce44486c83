package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"vachak/pipeline/durable"
	"vachak/pipeline/train"
)

// Train fits a model to labelled glyphs, writes it to a file, and says how well it does.
func Train(ctx context.Context, data []string, opts train.Options, path string, asJSON bool, std Streams) error {
	if !holdsModelOrNothing(path) {
		return fmt.Errorf("%s is there already, and is not a model: give --out another name", path)
	}
	// Checked first, so that an hour's training does not end in a missing folder.
	if err := unix.Access(filepath.Dir(path)+"/", unix.W_OK); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	progress := stagedProgress{log: std.Log, bar: &Progress{}}
	opts.Progress = progress.show
	trained, err := train.Train(ctx, data, opts)
	progress.bar.Clear()
	if err != nil {
		return err
	}
	if err := durable.WriteFile(path, trained.File, 0o644); err != nil {
		return err
	}
	if len(trained.Foreign) > 0 {
		fmt.Fprintf(std.Log, "vachak: these labels are not glyphs of one script, so nothing will be read as them: %q\n", trained.Foreign)
	}
	if asJSON {
		return json.NewEncoder(std.Out).Encode(trained)
	}
	describeModel(std.Out, trained, path)
	return nil
}

func holdsModelOrNothing(path string) bool {
	const start = "vachak " // of every model file
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return err != nil
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, int64(len(start))))
	return err == nil && strings.HasPrefix(start, string(head))
}

func describeModel(out io.Writer, trained *train.Trained, path string) {
	fmt.Fprintf(out, "trained on %d glyphs of %d classes\n", trained.Glyphs, len(trained.Classes))
	if trained.Blanks > 0 {
		fmt.Fprintf(out, "left out %d with no ink or no label\n", trained.Blanks)
	}
	fmt.Fprint(out, "parameters")
	for _, name := range slices.Sorted(maps.Keys(trained.Parameters)) {
		fmt.Fprintf(out, " %s=%g", name, trained.Parameters[name])
	}
	check, split := trained.Validation, "at random, so other writers will score less"
	if check.ByWriter {
		split = "by writer"
	}
	fmt.Fprintf(out, "\ncross-validation %.2f%% of %d glyphs, in %d folds %s\n", 100*check.Accuracy, check.Glyphs, check.Folds, split)
	if test := trained.Test; test != nil {
		fmt.Fprintf(out, "test rows %.2f%% of %d glyphs, F1 %.2f%%\n", 100*test.Accuracy, test.Glyphs, 100*test.F1)
	}
	fmt.Fprintf(out, "wrote %s, %d KB\n", path, (len(trained.File)+1023)/1024)
}

// stagedProgress names each stage, and gives it a bar of its own.
type stagedProgress struct {
	log   io.Writer
	stage string
	bar   *Progress
}

func (p *stagedProgress) show(stage string, done, total int) {
	if stage != p.stage {
		p.bar.Clear()
		p.stage, p.bar = stage, NewProgress(p.log)
		fmt.Fprintf(p.log, "%s…\n", stage)
	}
	p.bar.Show(done, total)
}
