package exam_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"vachak/firmware/internal/exam"
)

func TestAPrunedSheetIsStillReviewedAndMerged(t *testing.T) {
	h, office := newHall(t, withID), newOffice(t)
	first, err := h.Add(pictured(h.Form, "id=1 a2=3 total=3", 1))
	must(t, err)
	if first.Pictureless {
		t.Error("a new sheet has no pictures")
	}
	must(t, os.RemoveAll(filepath.Join(h.dir, "exams/1/000")))
	_, err = h.Add(pictured(h.Form, "id=1 a2=4 total=4", 2))
	must(t, err)
	h.stands("review duplicate", "review duplicate")
	if _, err := h.Photo(1); !errors.Is(err, exam.ErrNotFound) || !h.sheet(1).Pictureless || h.sheet(1).Cells[2].Pictured || !h.sheet(2).Cells[2].Pictured {
		t.Errorf("the photo gave %v, and the sheet is %+v", err, h.sheet(1))
	}
	h.correct(1, "id", "7")
	if merged := office.merge(h); len(merged.Warnings) != 1 || !strings.Contains(merged.Warnings[0], "no longer kept there: 1") {
		t.Errorf("the merge warned of %q", merged.Warnings)
	}
	office.stands("accepted 3", "accepted 4")
}
