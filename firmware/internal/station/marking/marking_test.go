package marking

import (
	"context"
	"errors"
	"image"
	"io"
	"log"
	"testing"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline/marks"
)

// cover is a picture that carries what is written on it, in the notation of examtest.Read.
type cover struct {
	image.Image
	writing string
}

func newReader(e *exam.Exam) (ReadFunc, error) {
	return func(_ context.Context, picture image.Image) (marks.Sheet, error) {
		if picture.(cover).writing == "" {
			panic("a strange cover")
		}
		return examtest.Read(e.Form, picture.(cover).writing), nil
	}, nil
}

func frameOf(writing, fileKey string) camera.Frame {
	return camera.Frame{Picture: cover{image.NewGray(image.Rect(0, 0, 8, 1+len(writing))), writing}, Key: fileKey}
}

func examNamed(t *testing.T, name string) settings.Settings {
	return settings.Settings{Exam: settings.Exam{Name: name, Form: examtest.Save(t, examtest.Form("id a1 total"))}}
}

func newStore(t *testing.T) *store.Store {
	data := store.NewWriter(t.TempDir())
	t.Cleanup(func() { examtest.Must(t, data.Close()) })
	return data
}

func resumed(t *testing.T, data *store.Store, config settings.Settings) *Session {
	s := New(data, newReader, log.New(io.Discard, "", 0))
	examtest.Must(t, s.Resume(config))
	return s
}

func scan(t *testing.T, s *Session, writing string) {
	scanned, err := s.Active().Scan(t.Context(), frameOf(writing, ""))
	examtest.Must(t, errors.Join(err, scanned.SaveErr))
	s.ScanEnded(true)
	s.Stored(scanned.Sheet)
}

func TestADecisionIsRefusedWithItsReason(t *testing.T) {
	s := resumed(t, newStore(t), examNamed(t, "Maths"))
	decide := func(decision exam.Decision, want error, accepted bool) {
		t.Helper()
		if _, err := s.Decide(decision); !errors.Is(err, want) || s.Accepted() != accepted {
			t.Errorf("%s: %v with accepted %v, want %v and %v", decision, err, s.Accepted(), want, accepted)
		}
	}
	decide(exam.Withdraw, exam.ErrNotFound, false)
	scan(t, s, "id=1 a1=2 total=2")
	decide(exam.Restore, ErrNotWithdrawn, true)
	decide(exam.Withdraw, nil, false)
	decide(exam.Withdraw, ErrAlreadyWithdrawn, false)
	decide(exam.Restore, nil, true)
	s.ViewChanged()
	s.ScanEnded(true)
	decide(exam.Withdraw, ErrNotStored, false)
}

func TestUndoFindsItsOwnSheetButOnlyInItsOwnExam(t *testing.T) {
	data := newStore(t)
	s := resumed(t, data, examNamed(t, "Maths"))
	scan(t, s, "id=1 a1=2 total=2")
	withdrawn, err := s.Decide(exam.Withdraw)
	examtest.Must(t, err)
	scan(t, s, "id=22 a1=2 total=3")
	undone, err := s.Undo(withdrawn)
	if err != nil || undone.Sheet.ID != "1" || undone.Sheet.Status != exam.Accepted || undone.IsLast || s.Accepted() {
		t.Errorf("undone: %+v, %v", undone, err)
	}
	activate(t, s, "Science")
	if _, err := s.Undo(undone); !errors.Is(err, ErrOtherExam) {
		t.Errorf("in another exam: %v", err)
	}
}

func activate(t *testing.T, s *Session, name string) {
	_, err := exam.NewStore(s.store).Start(name, examNamed(t, name).Exam.Form, "")
	examtest.Must(t, err)
	active, err := s.Prepare(name)
	examtest.Must(t, errors.Join(err, s.Activate(active)))
}

func TestTheActiveExamOutlastsARestartButNotNewSettings(t *testing.T) {
	data, maths := newStore(t), examNamed(t, "Maths")
	s := resumed(t, data, maths)
	activate(t, s, "Science")
	examtest.Must(t, s.SetChosen(true))
	scan(t, s, "id=7 a1=2 total=2")

	s = resumed(t, data, maths)
	if last, err := s.LastSheet(); err != nil || last.ID != "7" || s.Active().Name() != "Science" || !s.Chosen() {
		t.Errorf("resumed %s at %q: %v", s.Active().Name(), last.ID, err)
	}
	if s := resumed(t, data, examNamed(t, "History")); s.Active().Name() != "History" || s.Chosen() {
		t.Errorf("with new settings, resumed %s", s.Active().Name())
	}
}

func TestACoverThatFailsIsStoredOnlyIfItIsAFile(t *testing.T) {
	active := resumed(t, newStore(t), examNamed(t, "Maths")).Active()
	if _, err := active.Scan(t.Context(), frameOf("", "")); err == nil {
		t.Error("the camera's picture was stored")
	}
	file, err := active.Scan(t.Context(), frameOf("", "a.jpg"))
	if err != nil || file.SaveErr != nil || file.Sheet.Number != 1 || file.Sheet.Status != exam.Review {
		t.Errorf("the file gave %+v, %v", file, err)
	}
}
