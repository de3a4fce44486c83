package profile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"vachak/pipeline/internal/ocr/taught"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// mark returns an example whose picture depends only on the serial.
func mark(value string, serial int) Example {
	picture := image.NewGray(image.Rect(0, 0, 4, 4))
	picture.Pix[0], picture.Pix[1] = byte(serial), byte(serial>>8)
	var file bytes.Buffer
	must(0, png.Encode(&file, picture))
	return Example{Lang: "en", Text: value, Mark: true, Picture: file.Bytes(), Cell: image.Rect(1, 1, 3, 3)}
}

func zipOf(index string, picture []byte) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	must(must(archive.Create("profile.json")).Write([]byte(index)))
	must(must(archive.Create("a.png")).Write(picture))
	must(0, archive.Close())
	return file.Bytes()
}

// formatOne is as the first release wrote it, and must open in every later one.
const formatOne = `{"version":1,"examples":[{"lang":"en","text":"2.5","mark":true,"picture":"a.png","cell":[1,1,3,3]},
	{"lang":"ne","text":"क्ष","picture":"a.png","cell":[0,0,4,4]}]}`

func TestFormatOneOpensAndSurvivesExportAndImport(t *testing.T) {
	half := mark("2.5", 0)
	want := []Example{half, {Lang: "ne", Text: "क्ष", Picture: half.Picture, Cell: image.Rect(0, 0, 4, 4)}}
	folder := NewFolder(filepath.Join(t.TempDir(), "new", "profiles"))
	for range 2 {
		must(folder.Import(" આશા  બેન", must(taught.Decode(zipOf(formatOne, half.Picture)))))
	}
	if got := taught.Examples(must(taught.Decode(must(folder.Export("આશા બેન"))))); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	if got := must(folder.List()); len(got) != 1 || got[0].Name != "આશા બેન" || got[0].Glyphs != 1 || got[0].Marks != 1 {
		t.Errorf("listed %+v", got)
	}
	must(0, folder.Forget("આશા બેન"))
	if _, err := folder.Load("આશા બેન"); !errors.Is(err, ErrNotFound) || !errors.Is(folder.Forget("આશા બેન"), ErrNotFound) {
		t.Errorf("after forgetting: %v", err)
	}
}

func TestALaterCorrectionReplacesTheEarlier(t *testing.T) {
	folder := NewFolder(t.TempDir())
	must(folder.Add("a", mark("1", 0), mark("4", 1)))
	must(folder.Load("a"))
	must(NewFolder(folder.dir).Add("a", mark("7", 0), mark("", 1)))
	if got := taught.Examples(must(folder.Load("a"))); !reflect.DeepEqual(got, []Example{mark("7", 0)}) {
		t.Errorf("got %v", got)
	}
}

func TestTheOldestOfTheFullestClassMakeRoom(t *testing.T) {
	folder, examples := NewFolder(t.TempDir()), []Example{mark("x", 0)}
	for i := range 20 {
		examples = append(examples, mark("3", i+1))
	}
	if got := taught.Examples(must(folder.Add("a", examples...))); !reflect.DeepEqual(got, append(examples[:1:1], examples[9:]...)) {
		t.Errorf("kept %d", len(got))
	}
	for i := range 1100 {
		examples = append(examples, mark(fmt.Sprint(i%110), 100+i))
	}
	if got := taught.Examples(must(folder.Add("a", examples...))); len(got) != 1000 || got[0].Text != "x" {
		t.Errorf("kept %d, from %q", len(got), got[0].Text)
	}
}

func TestWritersTakeTurns(t *testing.T) {
	dir := t.TempDir()
	var writers sync.WaitGroup
	for i := range 8 {
		writers.Go(func() { must(NewFolder(dir).Add("a", mark("3", i))) })
	}
	if writers.Wait(); must(NewFolder(dir).Load("a")).Len() != 8 {
		t.Error("an example was lost")
	}
}

func TestABadFileIsNamedAndLeftAlone(t *testing.T) {
	example := mark("2.5", 0)
	good := must(taught.Encode(must(taught.With(nil, example))))
	for want, file := range map[string][]byte{
		"cut short":      good[:len(good)-30],
		"checksum":       bytes.Replace(good, []byte("IEND"), []byte("IENT"), 1),
		"damaged one":    bytes.Replace(good, []byte(`"2.5"`), []byte(`"3.5"`), 1),
		"upgrade Vachak": zipOf(`{"version":2,"examples":"elsewhere"}`, nil),
		"is missing":     zipOf(strings.ReplaceAll(formatOne, "a.png", "../b.png"), nil),
		"over 64 kB":     zipOf(formatOne, make([]byte, 1<<20)),
		"within its":     zipOf(strings.ReplaceAll(formatOne, "3,3", "3,30"), example.Picture),
	} {
		folder := NewFolder(t.TempDir())
		must(0, os.WriteFile(folder.path("a"), file, 0o600))
		if _, err := folder.Add("a", example); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if !bytes.Equal(must(os.ReadFile(folder.path("a"))), file) || !strings.Contains(must(folder.List())[0].Error, want) || folder.Forget("a") != nil {
			t.Errorf("%s: the file was changed, or cannot be listed and forgotten", want)
		}
	}
}

func TestNamesStayInTheFolder(t *testing.T) {
	for _, name := range []string{"", " ", "..", "../a", "a/b", ".writing", "a.profile", "a\x00", "\xff", strings.Repeat("क", 61)} {
		if _, err := NewFolder(t.TempDir()).Add(name, mark("1", 0)); err == nil || !strings.Contains(err.Error(), "cannot name") {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(formatOne, mark("1", 0).Picture)
	f.Fuzz(func(t *testing.T, index string, picture []byte) {
		if p, err := taught.Decode(zipOf(index, picture)); err == nil && must(taught.Decode(must(taught.Encode(p)))).Len() != p.Len() {
			t.Error("examples were lost in writing it again")
		}
	})
}
