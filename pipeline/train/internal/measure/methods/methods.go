// Package methods trains each method of the papers on the nearest data, and rewrites the table in docs/internals/papers.md.
package methods

import (
	"context"
	"fmt"
	"os"
	"regexp"

	"vachak/pipeline/durable"
)

// Command is "measure methods".
type Command struct {
	Only *regexp.Regexp `placeholder:"REGEXP" help:"Redo only the rows whose 'features | classifier | data' matches, and keep the rest."`
	Doc  string         `default:"docs/internals/papers.md" help:"The page that holds the table."`
	Data string         `arg:"" help:"The folder of the collections."`
}

// Run saves the page after each row, so that an interrupted run loses nothing.
func (c *Command) Run() error {
	if err := c.save(nil); err != nil {
		return err
	}
	cache, done := newDataCache(c.Data), 0
	for _, paper := range papers {
		for _, row := range paper.rows {
			if c.Only != nil && !c.Only.MatchString(row.key()) {
				continue
			}
			started := processorTime()
			result, err := row.try(context.Background(), cache)
			if err != nil {
				return fmt.Errorf("%s: %w", row.key(), err)
			}
			fmt.Printf("%s  (%.0f s)\n", row.line(result), (processorTime() - started).Seconds())
			if err := c.save(map[string]string{row.key(): row.line(result)}); err != nil {
				return err
			}
			done++
		}
	}
	if done == 0 {
		return fmt.Errorf("no row matches %q", c.Only)
	}
	return nil
}

func (c *Command) save(fresh map[string]string) error {
	old, err := os.ReadFile(c.Doc)
	if err != nil {
		return err
	}
	page, err := rewrite(string(old), papers, fresh)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Doc, err)
	}
	return durable.WriteFile(c.Doc, []byte(page), 0o644)
}
