package dataset

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/decode"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/parallel"
)

// largestGlyph is the longer side, in pixels, to which a picture of one glyph is reduced. It is
// all that glyph.Isolate keeps, and lets thousands of camera photos fit in memory.
const largestGlyph = 192

var pictureEndings = []string{".png", ".jpg", ".jpeg", ".jfif", ".bmp", ".gif", ".tif", ".tiff", ".webp", ".heic", ".heif"}

// Open returns the rows of one split from any collection: a table, a folder with a labels.tsv, a
// folder with one for each class, or a folder with train and test folders of that kind.
func Open(ctx context.Context, path, split string) ([]Row, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return loadTable(path, split)
	}
	folders, files, err := list(path)
	if err != nil {
		return nil, err
	}
	// Notepad adds its own ending, and Windows hides it.
	if table := cmp.Or(named(files, LabelsFile), named(files, LabelsFile+".txt")); table != "" {
		return loadTable(table, split)
	}
	switch own := named(folders, split); {
	case own != "":
		return loadClasses(ctx, own, split)
	case split == "test":
		return nil, nil
	}
	return loadClasses(ctx, path, split)
}

func named(paths []string, name string) string {
	for _, path := range paths {
		if strings.EqualFold(filepath.Base(path), name) {
			return path
		}
	}
	return ""
}

// list follows links, and leaves out what file managers and archivers add.
func list(folder string) (folders, files []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX" {
			continue
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, path)
		} else {
			files = append(files, path)
		}
	}
	return folders, files, err
}

func loadClasses(ctx context.Context, root, split string) ([]Row, error) {
	classes, _, err := list(root)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, class := range classes {
		if strings.EqualFold(filepath.Base(class), "test") {
			continue
		}
		own, err := listClass(class, Row{Text: nameOf(class), Split: split})
		if err != nil {
			return nil, err
		}
		rows = append(rows, own...)
	}
	if len(rows) == 0 && split != "test" {
		return nil, fmt.Errorf("%s has no %s, and no folder of pictures for each class", root, LabelsFile)
	}
	failures := make([]error, len(rows))
	parallel.For(len(rows), func(i int) {
		if failures[i] = ctx.Err(); failures[i] == nil {
			rows[i].Picture, failures[i] = loadWhole(rows[i].File)
		}
	})
	return rows, cmp.Or(failures...)
}

// listClass takes a folder within a class's to be a writer's.
func listClass(folder string, like Row) (rows []Row, err error) {
	writers, files, err := list(folder)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if like.File = file; slices.Contains(pictureEndings, strings.ToLower(filepath.Ext(file))) {
			rows = append(rows, like)
		}
	}
	if like.Writer != "" && len(writers) > 0 {
		return nil, fmt.Errorf("%s lies too deep: pictures go in CLASS or in CLASS/WRITER", writers[0])
	}
	if tests := named(writers, "test"); tests != "" {
		return nil, fmt.Errorf("%s would be trained on: keep test pictures one folder up, in test/CLASS", tests)
	}
	for _, writer := range writers {
		like.Writer = nameOf(writer)
		own, err := listClass(writer, like)
		if err != nil {
			return nil, err
		}
		rows = append(rows, own...)
	}
	return rows, nil
}

func nameOf(path string) string { return norm.NFC.String(strings.TrimSpace(filepath.Base(path))) }

func loadWhole(path string) (*image.Gray, error) {
	file, err := decode.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	picture, err := file.Page(context.Background(), 0)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	grey := convert.WidestChannel(picture)
	size := grey.Rect.Size()
	if long := max(size.X, size.Y); long > largestGlyph {
		grey = raster.Darkness(grey).Resize(max(size.X*largestGlyph/long, 1), max(size.Y*largestGlyph/long, 1)).Gray()
	}
	return grey, nil
}
