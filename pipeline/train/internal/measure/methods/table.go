package methods

import (
	"cmp"
	"fmt"
	"strings"
)

const (
	tableStart = "<!-- start of the generated table -->\n"
	tableEnd   = "<!-- end of the generated table -->"
	header     = "| Features | Classifier | Data | Published % | Ours % | Built-in % | Size KB | ms a glyph | Parameters |\n|---|---|---|--:|--:|--:|--:|--:|---|\n"
)

func (r row) key() string {
	classifier := r.classifier
	if r.from != "" {
		classifier += ", from " + r.from
	}
	return fmt.Sprintf("%s | %s | %s", r.features, classifier, r.data.name)
}

func (r row) line(result result) string {
	return fmt.Sprintf("| %s | %s | %.2f | %s | %d | %.1f | %s |", r.key(), r.published, result.accuracy, result.builtIn,
		(result.bytes+1023)/1024, result.perGlyph.Seconds()*1000, result.settings)
}

// rewrite gives each row its fresh line, or else the one that the page has already.
func rewrite(page string, papers []paper, fresh map[string]string) (string, error) {
	before, rest, _ := strings.Cut(page, tableStart)
	old, after, ok := strings.Cut(rest, tableEnd)
	if !ok {
		return "", fmt.Errorf("the table's place is not marked by %q and %q", tableStart, tableEnd)
	}
	var table strings.Builder
	for _, paper := range papers {
		table.WriteString("\n### " + paper.title + "\n\n" + header)
		for _, row := range paper.rows {
			start := "| " + row.key() + " |"
			kept := fmt.Sprintf("%s %s | not run | | | | |", start, row.published)
			for line := range strings.SplitSeq(old, "\n") {
				if strings.HasPrefix(line, start) {
					kept = line
				}
			}
			table.WriteString(cmp.Or(fresh[row.key()], kept) + "\n")
		}
	}
	return before + tableStart + table.String() + "\n" + tableEnd + after, nil
}
