package main

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

var released = map[string]string{
	"go.mod":                  "module shop\ngo 1.26",
	"internal/stock/stock.go": "package stock; type Item struct{ Name string; Price int }; func (*Item) Sell() {}; func Count() {}",
	"till/till.go":            `package till; import "shop/internal/stock"; type Item = stock.Item; func Ring(i *Item) {}; const Limit = 3`,
	"door/door.go":            `package door; import "shop/till"; type Guard interface{ Check(till.Item) }`,
}

// checkout writes the released module, with each old text replaced by a new one in names and contents alike.
func checkout(t *testing.T, oldNew ...string) string {
	dir, edit, files := t.TempDir(), strings.NewReplacer(oldNew...), fstest.MapFS{}
	for name, text := range released {
		files[edit.Replace(name)] = &fstest.MapFile{Data: []byte(edit.Replace(text))}
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestOnlyWhatBreaksAProgramIsReported(t *testing.T) {
	base := checkout(t)
	for name, c := range map[string]struct {
		edits []string
		want  string
	}{
		"an internal package moves":     {[]string{"stock", "goods"}, ""},
		"an aliased type is renamed":    {[]string{"Item struct", "Good struct", "(*Item)", "(*Good)", "stock.Item", "stock.Good"}, ""},
		"an internal function goes":     {[]string{"func Count() {}", ""}, ""},
		"a field is added":              {[]string{"Price int", "Price, Tax int"}, ""},
		"a moved type loses a field":    {[]string{"stock", "goods", "; Price int", ""}, "Price: removed"},
		"an aliased type loses methods": {[]string{"Sell", "sell"}, "Sell: removed"},
		"a parameter is added":          {[]string{"i *Item", "i *Item, n int"}, "shop/till.Ring: changed"},
		"a constant changes":            {[]string{"= 3", "= 4"}, "Limit: value changed"},
		"an interface grows":            {[]string{"Check(", "Open(); Check("}, "Open: added"},
		"a package becomes internal":    {[]string{"door/", "internal/door/"}, "shop/door.Guard: removed"},
	} {
		breaks, err := incompatibleChanges(base, checkout(t, c.edits...))
		if got := strings.Join(breaks, "\n"); err != nil || !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}
