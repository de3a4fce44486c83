package marking

import (
	"context"
	"errors"
	"image"
	"slices"

	"vachak/camera"
	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/station/panics"
	"vachak/pipeline/marks"
)

// ErrNoTable means that the camera saw no marks table.
var ErrNoTable = errors.New("no marks table")

// ReadFunc reads the marks on one exam cover.
type ReadFunc func(context.Context, image.Image) (marks.Sheet, error)

// NewReaderFunc returns the reader for an exam's form.
type NewReaderFunc func(*exam.Exam) (ReadFunc, error)

// Cover is what became of a frame that was scanned into an exam.
type Cover struct {
	Sheet   exam.Sheet // with a SaveErr it has only its Source
	SaveErr error
}

// Scan reads a cover and stores it. The error is for a picture that the clerk should lay down again.
// Nobody is there to do that for a watched file, so one that cannot be read is stored for review.
func (a *ActiveExam) Scan(ctx context.Context, frame camera.Frame) (Cover, error) {
	unsaved := func(cause error) Cover { return Cover{exam.Sheet{Summary: exam.Summary{Source: frame.Name}}, cause} }
	e, read, err := a.open()
	if err != nil {
		return unsaved(err), nil
	}
	sheet, err := readCover(ctx, read, frame)
	if err != nil {
		if frame.Key == "" || ctx.Err() != nil {
			return Cover{}, err
		}
		sheet = exam.Unreadable(err)
	}
	stored, err := e.Add(exam.Scan{Sheet: sheet, Photo: frame.Picture, Source: frame.Name, FileKey: frame.Key})
	if err != nil {
		a.close()
		return unsaved(err), nil
	}
	return Cover{Sheet: stored}, nil
}

func readCover(ctx context.Context, read ReadFunc, frame camera.Frame) (sheet marks.Sheet, err error) {
	if frame.Err != nil {
		return sheet, frame.Err
	}
	err = panics.Catch(func() (err error) {
		sheet, err = read(ctx, frame.Picture)
		return err
	})
	if err == nil && frame.Key == "" && slices.ContainsFunc(sheet.Problems, func(p marks.Problem) bool { return p.Code == marks.NoTable }) {
		err = ErrNoTable
	}
	return sheet, err
}
