package released

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"vachak/firmware/internal/settings"
)

type (
	cells struct{ A1, A2, Total string }
	sheet struct {
		Number           int
		Status, ID, Name string
		Values           cells
		Result           float64
	}
	change struct {
		Sheet                     int
		By, Kind, Field, Old, New string
	}
	candidate struct{ ID, Name string }
	exam      struct {
		Exam    string
		Sheets  []sheet
		History []change
		Missing []candidate
	}
)

var storedSheets = []sheet{
	{1, "accepted", "07", "આશા", cells{"3", "4", "7"}, 7},
	{2, "accepted", "23", "बिर", cells{"7", "2", "9"}, 9},
	{3, "settled", "35", "Chetan", cells{"4", "4", "6"}, 8},
	{4, "withdrawn", "48", "Devi", cells{"2", "3", "5"}, 0},
	{5, "review", "52", "Esha", cells{"6", "3", "4"}, 0},
}

func (f folder) exam(data string) exam {
	return results[exam](f, "export", "--data", data, "--exam", "ગણિત 10")[0]
}

func TestTheExamOpensAndMergesWhole(t *testing.T) {
	f := newFolder(t)
	f.run("merge", "--into", "office", "data")
	for _, data := range []string{"data", "office"} {
		got := f.exam(data)
		wantAll(t, data+": sheets", got.Sheets, storedSheets...)
		wantAll(t, data+": missing", got.Missing, candidate{"48", "Devi"}, candidate{"64", "Farid"})
		wantAll(t, data+": history", got.History,
			change{2, "clerk", "corrected", "a1", "8", "7"},
			change{3, "clerk", "corrected", "a1", "4", "4"},
			change{3, "clerk", "corrected", "a2", "4", "4"},
			change{3, "clerk", "corrected", "total", "6", "6"},
			change{3, "clerk", "decided", "", "", "use_sum"},
			change{4, "clerk", "decided", "", "", "withdraw"})
	}
}

func TestTheNotesOpenWithTheirPictures(t *testing.T) {
	type note struct {
		Number         int
		Language, Text string
	}
	f := newFolder(t)
	wantAll(t, "notes", results[note](f, "notes", "list", "--data", "data"), note{1, "gu", "પ્રિય મિત્ર\nકાલે સવારે મળીશું"}, note{2, "gu", "૪૭ ૧૮"})
	picture := f.read("data/pictures/000/scan-000002.jpg")
	f.run("export", "--data", "data", "--text", "out", "--pictures")
	if !bytes.Equal(f.read("out/scan-000002.jpg"), picture) {
		t.Error("the second note came without its own picture")
	}
}

type glyph struct {
	Text       string
	Confidence float64
}

// four reads a 4 that the writer of the profile and the models gave as their 2.
func (f folder) four(flags ...string) glyph {
	return results[glyph](f, append([]string{"classify", "--lang", "gu", "--as", "digit", "four.jpg"}, flags...)...)[0]
}

func TestTheProfilesOpenAndStillCount(t *testing.T) {
	type profile struct {
		Name          string
		Glyphs, Marks int
	}
	f := newFolder(t)
	wantAll(t, "profiles", results[profile](f, "profiles", "list", "--data", "data"), profile{"Asha", 25, 0}, profile{"station", 0, 4})
	plain, taught := f.four(), f.four("--profile", "Asha", "--data", "data")
	if plain.Text != "૪" || taught.Text != "૨" && taught.Confidence >= plain.Confidence {
		t.Errorf("read %+v, and with the profile %+v; want ૪, and then ૨ or more doubt", plain, taught)
	}
}

func TestTheTrainedModelsReadAsTheyWereTaught(t *testing.T) {
	f := newFolder(t)
	for _, model := range []string{"knn.model", "svm.model", "bayes.model", "mlp.model"} {
		if got := f.four("--model", model); got.Text != "૨" || got.Confidence < 0.9 {
			t.Errorf("%s read %+v, want a sure ૨", model, got)
		}
	}
}

func TestTheFormReadsACover(t *testing.T) {
	type cover struct {
		Status string
		Sum    float64
	}
	wantAll(t, "cover", results[cover](newFolder(t), "marks", "--form", "form.toml", "cover-6.jpg"), cover{"accepted", 8})
}

func TestTheSettingsAndTheButtonsChoicesHold(t *testing.T) {
	config, err := settings.Load(newFolder(t).path("vachak.toml"))
	must(t, err)
	got, err := config.LoadChoices()
	must(t, err)
	if !config.Scan.HandsFree || got.HandsFree || got.Language != "gu" || got.Mode != "marks" || got.Speed != 130 || got.Volume != 7 {
		t.Errorf("the choices are %+v, over the settings %+v", got, config.Scan)
	}
}

func TestAnUpgradedStationGoesOnWithTheExam(t *testing.T) {
	f := newFolder(t)
	must(t, os.Mkdir(f.path("inbox"), 0o700))
	must(t, os.Rename(f.path("cover-6.jpg"), f.path("inbox/cover-6.jpg")))
	station := f.command("run", "--config", "vachak.toml")
	station.Stderr = nil
	keys, err := station.StdinPipe()
	must(t, err)
	log, err := station.StderrPipe()
	must(t, err)
	must(t, station.Start())
	defer time.AfterFunc(5*time.Minute, func() { _ = station.Process.Kill() }).Stop()
	for lines := bufio.NewScanner(log); lines.Scan(); {
		t.Log(lines.Text())
		switch {
		case lines.Text() == "ready":
			_, err = io.WriteString(keys, "S") // hands-free on again
		case strings.Contains(lines.Text(), "saved"):
			err = station.Process.Signal(os.Interrupt)
		}
		must(t, err)
	}
	must(t, station.Wait())
	wantAll(t, "sheets", f.exam("data").Sheets, append(storedSheets, sheet{6, "accepted", "64", "Farid", cells{"5", "3", "8"}, 8})...)
}
