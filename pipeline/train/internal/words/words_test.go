package words

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestListsAreJoinedAndJunkIsLeftOut(t *testing.T) {
	folder := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Load(folder, "hi"); err == nil {
		t.Error("loaded with no word list")
	}
	write("hi-words.txt", "झठ।\r\n\r\nठिझ\r\nाझ\r\nझ१\r\nabc\r\n")
	write("hi-frequency.tsv", "ठिझ\t90\nझझ\t10\n")
	v, err := Load(folder, "hi")
	if err != nil {
		t.Fatal(err)
	}
	share := func(word string) float64 {
		if i, ok := slices.BinarySearch(v.Words, word); ok {
			return v.Shares[i]
		}
		return 0
	}
	if !(share("िठझ") > share("झझ") && share("झझ") > share("झठ") && share("झठ") > 0) || share("ाझ")+share("झ१")+share("abc") > 0 {
		t.Errorf("shares %g, %g and %g, or junk was kept", share("िठझ"), share("झझ"), share("झठ"))
	}
	write("hi-frequency.tsv", "ठिझ\t90\nझझ\tmany\n")
	if _, err := Load(folder, "hi"); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a bad count gives %v", err)
	}
}
