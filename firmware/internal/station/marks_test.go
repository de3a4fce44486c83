package station

import (
	"context"
	"errors"
	"image"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station/marking"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
	"vachak/speech"
)

const bareDesk = "desk"

var (
	waiting  = panel.Lights{Ready: panel.Slow}
	accepted = panel.Lights{Ready: panel.On}
	toCheck  = panel.Lights{Check: panel.On}
)

// coverReader reads the rig's writing as examtest.Read does.
func (r *rig) coverReader(e *exam.Exam) (marking.ReadFunc, error) {
	return func(context.Context, image.Image) (sheet marks.Sheet, err error) {
		var writing string
		r.set(func() { writing, err = r.writing, r.readErr })
		time.Sleep(readTime)
		if sheet = examtest.Read(e.Form, writing); writing == bareDesk {
			sheet.Flag(marks.Problem{Code: marks.NoTable})
		}
		return sheet, err
	}, nil
}

func examSettings(t *testing.T, mode, name string) settings.Settings {
	form := examtest.Save(t, examtest.Form("id a1 a2 total"))
	return settings.Settings{Language: "en", Scan: settings.Scan{Mode: mode}, Exam: settings.Exam{Name: name, Form: form}}
}

// withHall runs a test on a station that speaks English, keeps its data in dir, and has said that it is ready.
func withHall(t *testing.T, dir string, config settings.Settings, test func(*rig)) {
	withRig(t, func(r *rig, p *Parts) {
		r.store = store.NewWriter(dir)
		p.Store, p.Config = r.store, config
	}, func(r *rig) {
		r.says("")
		test(r)
	})
}

var photosTaken atomic.Int32

func newFrame() camera.Frame {
	return camera.Frame{Picture: image.NewGray(image.Rect(0, 0, 8, int(photosTaken.Add(1)))), Name: "camera"}
}

func (r *rig) layBook(writing string) {
	r.lay(writing, nil)
	r.pages <- newFrame()
}

// says lets the station finish talking, and checks that what it has said since the last call holds want.
func (r *rig) says(want string) {
	r.t.Helper()
	time.Sleep(20 * speechTime)
	var heard string
	if r.set(func() { heard, r.heard = strings.Join(r.heard, " "), nil }); !strings.Contains(heard, want) {
		r.t.Errorf("heard %q, want %q", heard, want)
	}
}

func (r *rig) counts(want exam.Counts) {
	r.t.Helper()
	e, err := exam.NewStore(r.store).Named("Maths")
	examtest.Must(r.t, err)
	if got, err := e.Counts(); err != nil || got != want {
		r.t.Errorf("the exam has %v (%v), want %v", got, err, want)
	}
}

func TestEachBookGetsItsToneLightAndWords(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "Maths"), func(r *rig) {
		r.shows(waiting)
		for _, book := range []struct {
			writing, said string
			lights        panel.Lights
		}{
			{"id=120 a1=10 a2=2.5 total=12.5", "<saved> Accepted. Number 1 2 0. Total 12 point 5.", accepted},
			{"id=2 a1=1 a2=2 total=4", "<check> Saved for checking. Number 2. Total 4. The total does not match. The marks add up to 3.", toCheck},
			{"id=~3 a1=1 a2=? total=4", "Number perhaps, 3. Total 4. Question 2 is unclear. The number is unclear.", toCheck},
			{"a1=5 total=5", "Book 4. Total 5. The candidate's number is missing.", toCheck},
			{"id=120 a1=1 total=1", "Number 1 2 0. Total 1. This may have been scanned before.", toCheck},
		} {
			r.layBook(book.writing)
			r.says(book.said)
			r.shows(book.lights)
		}
		r.counts(exam.Counts{Review: 5})
		r.press(panel.Repeat, panel.Long)
		r.says("Question 1. 1 Total 1.")
	})
}

func TestTheBareDeskPutsOutAcceptedAndStoresNothing(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "Maths"), func(r *rig) {
		r.layBook("id=1 a1=1 total=1")
		r.says("Accepted.")
		r.layBook(bareDesk)
		r.hears()
		r.shows(waiting)
		r.scan(bareDesk)
		r.says("No marks table.")
		r.press(panel.Back, panel.Short)
		r.says("nothing is withdrawn")
		r.counts(exam.Counts{Accepted: 1})
	})
}

func TestBackWithdrawsOnlyTheLastBookEvenAfterARestart(t *testing.T) {
	dir, config := t.TempDir(), examSettings(t, "marks", "Maths")
	withHall(t, dir, config, func(r *rig) {
		r.press(panel.Back, panel.Short)
		r.says("No answer book")
		for _, writing := range []string{"id=1 a1=1 total=1", "id=2 a1=2 total=2"} {
			r.layBook(writing)
			r.says("Accepted.")
		}
	})
	examtest.Must(t, os.Remove(config.Exam.Form))
	withHall(t, dir, config, func(r *rig) {
		r.press(panel.Back, panel.Short)
		r.says("<undo> Withdrawn. Number 2. Total 2.")
		r.press(panel.Back, panel.Short)
		r.says("Already withdrawn.")
		r.counts(exam.Counts{Accepted: 1, Withdrawn: 1})
		r.press(panel.Next, panel.Short)
		r.says("Brought back. <saved> Accepted. Number 2.")
		r.counts(exam.Counts{Accepted: 2})
	})
}

func TestABookThatIsNotSavedIsNotAccepted(t *testing.T) {
	dir := t.TempDir()
	withHall(t, dir, examSettings(t, "marks", "Maths"), func(r *rig) {
		blocker := filepath.Join(dir, "exams/1/000")
		examtest.Must(r.t, os.WriteFile(blocker, nil, 0o644))
		r.layBook("id=1 a1=1 total=1")
		english := speech.Wording{Lang: "en"}
		r.hears(english.Prompt(speech.NotSaved).String(), english.Prompt(speech.DiskFault).String())
		r.shows(panel.Lights{Ready: panel.Slow, Check: checkDisk})
		examtest.Must(r.t, os.Remove(blocker))
		r.layBook("id=1 a1=1 total=1")
		r.says("works again. <saved> Accepted.")
		r.counts(exam.Counts{Accepted: 1})
	})
}

func TestAFileThatFailsGoesIntoTheQueue(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "Maths"), func(r *rig) {
		r.pages <- camera.Frame{Name: "a.jpg", Key: "a", Err: errors.New("cut short")}
		r.says("Book 1. The file could not be read.")
		r.lay("", pipeline.ErrTooDark)
		r.pages <- newFrame()
		r.says("Too dark.")
		if r.counts(exam.Counts{Review: 1}); !r.store.Seen("a") {
			r.t.Error("the file would be read again")
		}
	})
}

func TestAnExamChosenOnThePageLastsUntilTheSettingsChange(t *testing.T) {
	dir, config := t.TempDir(), examSettings(t, "digits", "Maths")
	scansInto := func(r *rig, want string) {
		r.t.Helper()
		if got := r.remote.Snapshot().Exam; got != want {
			r.t.Errorf("scans go into %q, want %q", got, want)
		}
	}
	withHall(t, dir, config, func(r *rig) {
		scansInto(r, "")
		examtest.Must(r.t, r.remote.Press(r.t.Context(), panel.Mode, false))
		examtest.Must(r.t, r.remote.Press(r.t.Context(), panel.Next, false))
		r.says("Exam marks.")
		science, err := exam.NewStore(r.store).Start("Science", config.Exam.Form, "")
		examtest.Must(r.t, err)
		r.layBook("id=1 a1=1 total=1")
		time.Sleep(readTime / 2)
		examtest.Must(r.t, r.remote.UseExam(r.t.Context(), science))
		r.counts(exam.Counts{Accepted: 1})
		r.press(panel.Back, panel.Short)
		if r.says("No answer book"); r.remote.Snapshot().Words != "No answer book has been scanned yet." || r.remote.Frame() == nil {
			r.t.Errorf("the page shows %+v", r.remote.Snapshot())
		}
	})
	withHall(t, dir, config, func(r *rig) {
		if scansInto(r, "Science"); !r.handsFree {
			r.t.Error("it is not hands-free")
		}
	})
	withHall(t, dir, examSettings(t, "marks", "History"), func(r *rig) { scansInto(r, "History") })
}

func TestModeLeavesMarksAndTheMenuLeadsStraightBack(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "Maths"), func(r *rig) {
		r.press(panel.Mode, panel.Long)
		r.says("Put down one book after another.")
		r.press(panel.Mode, panel.Short)
		r.says("Numerals only.")
		r.press(panel.Mode, panel.Short)
		r.press(panel.Next, panel.Short)
		r.says("Exam marks.")
		r.layBook("id=1 a1=1 total=1")
		r.says("Accepted.")
	})
}
