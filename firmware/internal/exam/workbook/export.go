// Package workbook writes an exam out as xlsx, CSV or JSON.
package workbook

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/durable"
)

// Format is a kind of file, named as its extension is.
type Format string

// The formats.
const (
	XLSX Format = "xlsx"
	CSV  Format = "csv"
	JSON Format = "json"
)

var formats = map[Format]struct {
	mediaType string
	write     func(io.Writer, exam.Report) error
}{
	XLSX: {"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", writeXLSX},
	CSV:  {"text/csv; charset=utf-8", writeCSV},
	JSON: {"application/json", writeJSON},
}

// MediaType is the format's Content-Type, or "" if there is no such format.
func (f Format) MediaType() string { return formats[f].mediaType }

// Export writes an exam as it now stands. If the exam cannot be read, nothing is written.
func Export(w io.Writer, e *exam.Exam, format Format) error {
	if format.MediaType() == "" {
		return exam.Refusal(fmt.Sprintf("%.20q is not one of xlsx, csv, json", format))
	}
	report, err := e.Report()
	if err != nil {
		return err
	}
	return write(w, report, format)
}

func write(w io.Writer, report exam.Report, format Format) error {
	buffered := bufio.NewWriter(w)
	if err := formats[format].write(buffered, report); err != nil {
		return err
	}
	return buffered.Flush()
}

// Files are the paths to write, by format. An empty one is not wanted.
type Files map[Format]string

// Wanted reports whether any file is.
func (files Files) Wanted() bool { return files[XLSX]+files[CSV]+files[JSON] != "" }

// Check finds a path that cannot be written before a long job rather than after it.
// None may replace the input file.
func (files Files) Check(input string) error {
	taken := map[string]bool{}
	read, _ := os.Stat(input)
	return files.each(func(_ Format, path string) error {
		if written, err := os.Stat(path); err == nil && os.SameFile(read, written) {
			return errors.New("it is also an input, and would be lost")
		}
		if taken[filepath.Clean(path)] {
			return errors.New("it is named for two formats")
		}
		taken[filepath.Clean(path)] = true
		return checkPath(path)
	})
}

// Save writes each file whole or not at all.
func (files Files) Save(e *exam.Exam) error {
	if !files.Wanted() {
		return nil
	}
	report, err := e.Report()
	if err != nil {
		return err
	}
	return files.each(func(format Format, path string) error {
		if err := checkPath(path); err != nil {
			return err
		}
		var content bytes.Buffer
		if err := write(&content, report, format); err != nil {
			return err
		}
		return errors.Unwrap(durable.WriteFile(path, content.Bytes(), 0o644)) // each names the path
	})
}

func (files Files) each(do func(Format, string) error) (failed error) {
	for _, format := range []Format{XLSX, CSV, JSON} {
		if path := files[format]; path != "" {
			if err := do(format, path); err != nil {
				failed = errors.Join(failed, fmt.Errorf("writing %s: %w", path, err))
			}
		}
	}
	return failed
}

var photoEndings = []string{".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".bmp", ".pdf"}

// checkPath says why a file could not be written, as far as that can be told without writing it.
func checkPath(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return errors.New("it is a folder or a device: name a file")
	}
	// A forgotten file name makes the first photo the output.
	if slices.Contains(photoEndings, strings.ToLower(filepath.Ext(path))) {
		return errors.New("that is the name of a picture: name the file to write after --xlsx or --csv")
	}
	return unix.Access(filepath.Dir(path)+"/", unix.W_OK)
}
