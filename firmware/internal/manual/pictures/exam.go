package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

// books holds what is written on each cover. The examiner has added the first and the last wrongly.
var books = []map[string]string{
	{"id": "235", "a1": "6", "a2": "8", "a3": "3", "a4": "9", "a5": "5", "total": "32"},
	{"id": "236", "a1": "7", "a2": "4", "a3": "9", "a4": "6", "a5": "8", "total": "34"},
	{"id": "238", "a1": "9", "a2": "5", "a3": "7", "a4": "2", "a5": "6", "total": "28"},
}

const stationSettings = `language = "en"
scan.mode = "marks"
exam = { name = "Class 10 Mathematics", form = "form.toml" }
web.listen = %q
camera = { source = "folder", path = "inbox" }
panel.use = "keyboard"
speech.output = "wav"
storage = { folder = "data", stick_folder = "" }
`

// drawExam shows the stages of reading a cover, and the review page of a station that has scanned the books.
func (s studio) drawExam(ctx context.Context) error {
	form := filepath.Join(s.scratch, "form.toml")
	photos, err := photographBooks(form)
	if err != nil {
		return err
	}
	return errors.Join(s.drawCover(ctx, form, photos[1]), s.drawReviewPage(ctx, photos))
}

// photographBooks saves a form, and returns a photo of it as filled in for each book.
func photographBooks(form string) (photos []image.Image, err error) {
	cover, err := marks.Design{Title: "Class 10 Mathematics", Numerals: "en", Questions: 5, Parts: 1, Maxima: []float64{10}, IDDigits: 3}.Print()
	if err != nil {
		return nil, err
	}
	if _, err := cover.Form.Save(form, cover.Blank, marks.SaveOptions{}); err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for _, values := range books {
		sheet, err := markstest.Hand{}.Fill(cover.Form, cover.Blank, values, rng)
		if err != nil {
			return nil, err
		}
		sheet.Rect.Max.Y = sheet.Rect.Dy() * 55 / 100 // the rest of the page is empty
		photo, _ := markstest.Camera{Turn: 3, Taper: 0.06, Shadow: 0.2, Blur: 0.6, Desk: 0.03}.Shoot(sheet, rng)
		photos = append(photos, photo)
	}
	return photos, nil
}

func (s studio) drawCover(ctx context.Context, form string, photo image.Image) error {
	reader, err := marks.NewReader(form)
	if err != nil {
		return err
	}
	var stages []panel
	if _, err := reader.WithStages(collect(&stages)).Read(ctx, photo); err != nil {
		return err
	}
	return s.figure(ctx, "cover-stages.jpg", 3, 240, stages...)
}

func (s studio) drawReviewPage(ctx context.Context, photos []image.Image) error {
	address, err := freeAddress()
	if err != nil {
		return err
	}
	settings := filepath.Join(s.scratch, "station.toml")
	if err := errors.Join(os.WriteFile(settings, fmt.Appendf(nil, stationSettings, address), 0o644), s.fillInbox(photos)); err != nil {
		return err
	}
	station := exec.CommandContext(ctx, s.vachak, "run", "--config", settings)
	station.Stderr = os.Stderr
	if err := station.Start(); err != nil {
		return err
	}
	defer func() {
		_ = station.Process.Signal(os.Interrupt)
		_ = station.Wait()
	}()

	open := func() bool {
		return chromedp.Do(ctx, chromedp.EmulateViewport(1280, 720), chromedp.Navigate("http://"+address)) == nil
	}
	shows := func(script string) func() bool {
		return func() bool {
			met, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](script, chromedp.EvalAwaitPromise))
			return met
		}
	}
	allScanned := shows(fmt.Sprintf(`fetch("/api/progress?exam=1").then((r) => r.json()).then(({counts}) => counts.accepted + counts.review == %d)`, len(books)))
	allDrawn := shows(`document.querySelector("[aria-label^=Sheet] img") != null && [...document.images].every((picture) => picture.complete)`)
	// One load of the page does not always end in a drawn sheet, so it is loaded until one does.
	reloaded := func() bool {
		soon, cancel := context.WithTimeout(ctx, 10*time.Second)
		defer cancel()
		return open() && await(soon, allDrawn) == nil
	}
	if err := await(ctx, open, allScanned, reloaded); err != nil {
		return fmt.Errorf("the review page did not show a sheet to check: %w", err)
	}
	return s.screenshot(ctx, "review-page.jpg")
}

func (s studio) fillInbox(photos []image.Image) error {
	inbox := filepath.Join(s.scratch, "inbox")
	err := os.Mkdir(inbox, 0o755)
	for i, photo := range photos {
		var file bytes.Buffer
		err = errors.Join(err, jpeg.Encode(&file, photo, nil), os.WriteFile(filepath.Join(inbox, fmt.Sprintf("book-%d.jpg", i+1)), file.Bytes(), 0o644))
	}
	return err
}

func freeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

// await tries each step in turn until it succeeds.
func await(ctx context.Context, steps ...func() bool) error {
	for _, step := range steps {
		for !step() {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(500 * time.Millisecond):
			}
		}
	}
	return nil
}
