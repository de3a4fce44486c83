package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/marks"
)

// Cover is one page of a file: a sheet, or why it gave none.
type Cover struct {
	Page int `json:"page,omitempty"` // from 1; 0 in a file of one page
	*marks.Sheet
	Error string `json:"error,omitempty"`
}

// Covers are all the pages of one file, in order.
type Covers []Cover

// ReadCovers reads each page of a file as a cover. It fails only if the file cannot be opened, or
// its one page cannot be used. Stage is as for ReadFile. The cells' pictures are not kept.
func ReadCovers(ctx context.Context, path string, reader *marks.Reader, stage func(page int, name string, picture image.Image)) (Covers, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return nil, err
	}
	covers := make(Covers, document.Len())
	for index := range covers {
		cover := &covers[index]
		if len(covers) > 1 {
			cover.Page = index + 1
		}
		if stage != nil {
			reader = reader.WithStages(func(name string, picture image.Image) { stage(cover.Page, name, picture) })
		}
		if cover.Sheet, err = readCover(ctx, document, index, reader); err != nil {
			if len(covers) == 1 || ctx.Err() != nil {
				return nil, err
			}
			cover.Error = err.Error()
		}
	}
	return covers, nil
}

func readCover(ctx context.Context, document *pipeline.Document, index int, reader *marks.Reader) (*marks.Sheet, error) {
	picture, err := document.Page(ctx, index)
	if err != nil {
		return nil, err
	}
	sheet, err := reader.Read(ctx, picture)
	if err != nil {
		return nil, err
	}
	for name, cell := range sheet.Fields {
		cell.Picture = nil
		sheet.Fields[name] = cell
	}
	return &sheet, nil
}

// Result gives one page as its sheet. A stack lists its pages, and is accepted only if they all are.
func (c Covers) Result() Result {
	if len(c) == 1 {
		return Result{Text: c[0].text(), Fields: c[0]}
	}
	stack := struct {
		Status  marks.Status `json:"status"`
		Reasons []string     `json:"reasons"`
		Pages   Covers       `json:"pages"`
	}{marks.Accepted, []string{}, c}
	var texts []string
	var unread []error
	for _, cover := range c {
		label, reasons := fmt.Sprintf("page %d: ", cover.Page), []string{cover.Error}
		if cover.Sheet != nil {
			reasons = cover.Reasons
		} else {
			unread = append(unread, errors.New(label+cover.Error))
		}
		for _, reason := range reasons {
			stack.Status, stack.Reasons = marks.Review, append(stack.Reasons, label+reason)
		}
		texts = append(texts, label+cover.text())
	}
	return Result{Text: strings.Join(texts, "\n"), Fields: stack, Shortfall: errors.Join(unread...)}
}

// text gives the verdict, the fields that are not blank, and the reasons.
func (c Cover) text() string {
	if c.Sheet == nil {
		return "not read: " + c.Error
	}
	var values []string
	legible := false
	for _, field := range c.Form.Fields {
		value := c.Fields[field.Name].Value
		legible = legible || value != marks.Illegible
		if value != "" || field.Role == marks.RoleTotal {
			values = append(values, field.Name+"="+cmp.Or(value, "none"))
		}
	}
	lines := []string{string(c.Status)}
	if legible {
		lines = []string{fmt.Sprintf("%s: the marks add up to %g", c.Status, c.Sum), strings.Join(values, " ")}
	}
	for _, reason := range c.Reasons {
		lines = append(lines, "- "+reason)
	}
	return strings.Join(lines, "\n  ")
}

// ReadMarks is Run for files of exam covers. A stagesDir that is not empty gets a picture of each stage.
func (b Batch) ReadMarks(ctx context.Context, paths []string, reader *marks.Reader, stagesDir string, tally *Tally) (failed int, err error) {
	index := 0
	return b.Run(ctx, paths, func(path string) (Result, error) {
		stages := NewStages(stagesDir, path, index, len(paths))
		index++
		covers, err := ReadCovers(ctx, path, reader, stages.Writer())
		if err = tally.Add(path, covers, err); err != nil {
			return Result{}, err
		}
		result := covers.Result()
		result.Shortfall = errors.Join(result.Shortfall, stages.Err())
		return result, nil
	})
}
