package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/marks/grid"
)

// lesson is what one file taught.
type lesson struct {
	Examples int      `json:"examples"`
	Skipped  []string `json:"skipped"`
	Odd      []string `json:"odd"`
}

func (l lesson) String() string {
	text := fmt.Sprintf("%d examples added", l.Examples)
	if len(l.Skipped) > 0 {
		text += "; left out as hidden or scribbled over: " + strings.Join(l.Skipped, " ")
	}
	if len(l.Odd) > 0 {
		text += "; check these rows, which read as something else: " + strings.Join(l.Odd, " ")
	}
	return text
}

// TeachFile gives save each filled grid in a file. It fails only if no page of the file could be used.
func TeachFile(ctx context.Context, path string, save func(grid.Filled) error) (Result, error) {
	document, err := pipeline.Open(path)
	if err != nil {
		return Result{}, err
	}
	taught := lesson{Skipped: []string{}, Odd: []string{}}
	var unused error
	for index := range document.Len() {
		var page grid.Filled
		photo, err := document.Page(ctx, index)
		if err == nil {
			page, err = grid.Read(ctx, photo)
		}
		if err == nil {
			err = save(page)
		}
		switch {
		case err == nil:
			taught = lesson{taught.Examples + len(page.Examples), append(taught.Skipped, page.Skipped...), append(taught.Odd, page.Odd...)}
		case document.Len() == 1:
			unused = err
		default:
			unused = errors.Join(unused, fmt.Errorf("page %d: %w", index+1, err))
		}
	}
	if taught.Examples == 0 {
		return Result{}, unused
	}
	return Result{Text: taught.String(), Fields: taught, Shortfall: unused}, nil
}
