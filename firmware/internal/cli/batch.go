// Package cli does the work of the subcommands: it runs over their inputs in order, and reports to people and scripts.
package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"vachak/pipeline"
)

// Result is what one input gave.
type Result struct {
	Text   string // for people
	Fields any    // a struct, for programs; "file" is put before its keys

	// Shortfall, if set, is what went wrong beside the result. The input counts as failed, but nothing is lost.
	Shortfall error
}

// Batch says where results go.
type Batch struct {
	Out, Log io.Writer
	JSON     bool // one object a line, errors too

	// Label introduces an input's Text when there are several inputs; %s stands for its name.
	Label string
}

// problems name, for programs, the reasons why a good picture gave no text.
var problems = map[error]string{
	pipeline.ErrNoPage: "no_page", pipeline.ErrNoWriting: "no_writing",
	pipeline.ErrTooDark: "too_dark", pipeline.ErrBlurred: "blurred",
}

// Run calls work for each input, and returns how many failed. The error is for a batch that was
// interrupted, or whose results could not be written.
func (b Batch) Run(ctx context.Context, inputs []string, work func(input string) (Result, error)) (failed int, err error) {
	bar := NewProgress(b.Log)
	defer bar.Clear()
	for i, input := range inputs {
		bar.Show(i, len(inputs))
		result, problem := work(input)
		if ctx.Err() != nil {
			return failed, errors.New("interrupted")
		}
		bar.Clear()
		if problem != nil {
			result = failure(problem)
		}
		if result.Shortfall != nil {
			failed++
			fmt.Fprintf(b.Log, "vachak: %s: %v\n", input, result.Shortfall)
		}
		switch {
		case b.JSON:
			err = writeObject(b.Out, input, result.Fields)
		case problem == nil && len(inputs) > 1:
			_, err = fmt.Fprintln(b.Out, fmt.Sprintf(b.Label, input)+result.Text)
		case problem == nil:
			_, err = fmt.Fprintln(b.Out, result.Text)
		}
		if err != nil {
			return failed, fmt.Errorf("writing results: %w", err)
		}
	}
	return failed, nil
}

func failure(err error) Result {
	fields := struct {
		Error   string `json:"error"`
		Problem string `json:"problem,omitempty"`
	}{Error: err.Error()}
	for known, name := range problems {
		if errors.Is(err, known) {
			fields.Problem = name
		}
	}
	return Result{Fields: fields, Shortfall: err}
}

func writeObject(out io.Writer, file string, fields any) error {
	var name, rest bytes.Buffer
	for buffer, value := range map[*bytes.Buffer]any{&name: file, &rest: fields} {
		encoder := json.NewEncoder(buffer)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(value); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintf(out, `{"file":%s,%s`, bytes.TrimSpace(name.Bytes()), rest.Bytes()[1:])
	return err
}
