package methods

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/papers/feature"
	"vachak/pipeline/internal/papers/method"
)

func TestTheRowsAreDistinctAndCoverEveryMethod(t *testing.T) {
	keys, used := map[string]bool{}, []string{feature.Topology}
	for _, paper := range papers {
		for _, row := range paper.rows {
			if _, err := row.method(); err != nil || keys[row.key()] {
				t.Errorf("%s is repeated, or %v", row.key(), err)
			}
			keys[row.key()], used = true, append(append(used, row.classifier), feature.Split(row.features)...)
		}
	}
	for _, name := range append(feature.Names(), method.Classifiers()...) {
		if !slices.Contains(used, name) {
			t.Errorf("no row uses %s", name)
		}
	}
}

func TestRedoingOneRowKeepsTheRestOfThePage(t *testing.T) {
	first, second := plain("zones", "knn", digits, "91"), plain("zones", "knn-cosine", digits, "")
	page, one := "before\n"+tableStart+tableEnd+"\nafter\n", []paper{{"Title", []row{first, second}}}
	for i, row := range []row{first, second, first} {
		var err error
		if page, err = rewrite(page, one, map[string]string{row.key(): row.line(result{accuracy: float64(70 + i)})}); err != nil {
			t.Fatal(err)
		}
	}
	if !strings.HasPrefix(page, "before\n") || !strings.HasSuffix(page, "\nafter\n") || strings.Contains(page, "70.00") ||
		!strings.Contains(page, "knn | gu digits | 91 | 72.00") || !strings.Contains(page, "knn-cosine | gu digits |  | 71.00") {
		t.Error(page)
	}
	if _, err := rewrite("some other page", one, nil); err == nil {
		t.Error("rewrote a page with no place for the table")
	}
}

func TestARandomSplitSharesNoGlyph(t *testing.T) {
	var examples []method.Example
	for i := range 50 {
		examples = append(examples, method.Example{Text: fmt.Sprint(i)})
	}
	trained, tested := splitAtRandom(examples, 0)
	seen := map[string]bool{}
	for _, e := range slices.Concat(trained, tested) {
		seen[e.Text] = true
	}
	if len(trained) != 40 || len(tested) != 10 || len(seen) != 50 {
		t.Errorf("%d and %d, of which %d differ", len(trained), len(tested), len(seen))
	}
}
