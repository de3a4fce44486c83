package exam

import (
	"archive/zip"
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io/fs"
	"maps"
	"os"
	"slices"

	"golang.org/x/image/draw"

	"vachak/firmware/internal/store"
)

// A sheet's pictures share one zip file, which costs one sync and one directory entry.
const (
	photoSide      = 1920 // pixels, at most: enough to check a cover by eye
	cellHeight     = 120  // pixels, at most: enough to read a mark
	pictureQuality = 70   // JPEG; low, so that many exams fit on one card
	photoEntry     = "photo.jpg"
)

// Photo returns the whole cover as a JPEG, or ErrNotFound.
func (e *Exam) Photo(number int64) ([]byte, error) {
	return e.picture(number, func(store.Tx) (string, error) { return photoEntry, nil })
}

// CellPicture returns one field as a small upright JPEG, or ErrNotFound.
func (e *Exam) CellPicture(number int64, field string) ([]byte, error) {
	return e.picture(number, func(tx store.Tx) (string, error) {
		var index int
		err := tx.QueryRow("SELECT p.key FROM readings, json_each(reading, '$.pictured') p WHERE exam = ? AND sheet = ? AND p.value = ?",
			e.ID, number, field).Scan(&index)
		return cellEntry(index), err
	})
}

func (e *Exam) picture(number int64, entryName func(store.Tx) (string, error)) ([]byte, error) {
	var uid, entry string
	missing := fmt.Errorf("picture of sheet %d: %w", number, ErrNotFound)
	err := e.data.Read(func(tx store.Tx) error {
		err := tx.QueryRow("SELECT uid FROM sheets WHERE exam = ? AND number = ?", e.ID, number).Scan(&uid)
		if err == nil {
			entry, err = entryName(tx)
		}
		if errors.Is(err, sql.ErrNoRows) {
			return missing
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	picture, err := readEntry(e.data.Path(e.picturesFile(number, uid)), entry)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, missing
	}
	return picture, err
}

func readEntry(path, entry string) ([]byte, error) {
	pack, err := zip.OpenReader(path)
	if err != nil {
		return nil, err
	}
	defer pack.Close()
	return fs.ReadFile(pack, entry)
}

// picturesFile holds part of the uid, so that what a failed commit left behind is never shown for
// the next sheet to take its number.
func (e *Exam) picturesFile(number int64, uid string) string {
	return store.SheetFile(e.ID, number, digest([]byte(uid))[:6])
}

// pictureless reports whether a sheet's pictures have been pruned, or it never had any.
func (e *Exam) pictureless(tx store.Tx, number int64) (bool, error) {
	var uid string
	if err := tx.QueryRow("SELECT uid FROM sheets WHERE exam = ? AND number = ?", e.ID, number).Scan(&uid); err != nil {
		return false, err
	}
	_, err := os.Stat(e.data.Path(e.picturesFile(number, uid)))
	return errors.Is(err, fs.ErrNotExist), nil
}

func cellEntry(index int) string { return fmt.Sprintf("cell-%d.jpg", index) }

// packPictures also notes in first which cells have pictures, and moves their boxes to the smaller photo.
func packPictures(photo image.Image, first *reading) ([]byte, error) {
	var packed bytes.Buffer
	pack := zip.NewWriter(&packed)
	var failed error
	put := func(name string, picture image.Image, scale float64) {
		entry, err := pack.Create(name)
		if err == nil {
			err = jpeg.Encode(entry, shrunk(picture, scale), &jpeg.Options{Quality: pictureQuality})
		}
		failed = errors.Join(failed, err)
	}
	scale := 1.0
	if photo != nil {
		scale = min(1, photoSide/float64(max(photo.Bounds().Dx(), photo.Bounds().Dy())))
		put(photoEntry, photo, scale)
	}
	for _, field := range slices.Sorted(maps.Keys(first.Cells)) {
		cell := first.Cells[field]
		if cell.Picture != nil && !cell.Picture.Bounds().Empty() {
			put(cellEntry(len(first.Pictured)), cell.Picture, cellHeight/float64(cell.Picture.Bounds().Dy()))
			first.Pictured = append(first.Pictured, field)
		}
		for i := range cell.Box {
			cell.Box[i] = int(float64(cell.Box[i]) * scale)
		}
		first.Cells[field] = cell
	}
	if photo == nil && len(first.Pictured) == 0 {
		return nil, nil
	}
	err := errors.Join(failed, pack.Close())
	return packed.Bytes(), err
}

func shrunk(picture image.Image, scale float64) image.Image {
	if scale >= 1 {
		return picture
	}
	size := picture.Bounds().Size()
	small := image.NewRGBA(image.Rect(0, 0, max(1, int(float64(size.X)*scale)), max(1, int(float64(size.Y)*scale))))
	draw.ApproxBiLinear.Scale(small, small.Rect, picture, picture.Bounds(), draw.Src, nil)
	return small
}

// photoDigest is equal for two copies of one file, whatever they are called.
func photoDigest(photo image.Image) string {
	if photo == nil {
		return ""
	}
	pixels, ok := photo.(*image.RGBA)
	if !ok || len(pixels.Pix) != 4*pixels.Rect.Dx()*pixels.Rect.Dy() {
		pixels = image.NewRGBA(photo.Bounds())
		draw.Draw(pixels, pixels.Rect, photo, pixels.Rect.Min, draw.Src)
	}
	return digest(pixels.Pix)
}
