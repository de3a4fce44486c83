// Pictures remakes the manual's pictures, by running Vachak on synthetic samples. "make pictures" runs it.
package main

import (
	"context"
	"errors"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"
)

// patience ends a run that has hung. It allows for a machine that is very busy.
const patience = 15 * time.Minute

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: pictures VACHAK FOLDER")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(vachak, folder string) error {
	scratch, err := os.MkdirTemp("", "pictures")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	ctx, stop := context.WithTimeout(context.Background(), patience)
	defer stop()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(patience), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	defer stopBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	s := studio{vachak: vachak, folder: folder, scratch: scratch}
	return errors.Join(s.drawPage(ctx), s.drawExam(ctx), s.save("wiring.svg", wiring()))
}

// studio makes the pictures. Its methods' contexts hold a browser tab.
type studio struct {
	vachak  string // the program
	folder  string // for the finished pictures
	scratch string
}

func (s studio) save(name string, picture []byte) error {
	return os.WriteFile(filepath.Join(s.folder, name), picture, 0o644)
}

// screenshot saves what the browser shows, as a JPEG.
func (s studio) screenshot(ctx context.Context, name string) error {
	const quality = 80
	picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(quality))
	if err != nil {
		return err
	}
	return s.save(name, picture)
}
