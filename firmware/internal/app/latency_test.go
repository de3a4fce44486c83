package app

import (
	"bytes"
	"context"
	"errors"
	"image/jpeg"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/sample"
	"vachak/speech"
)

var benchLines = []string{
	"આજે સવારે ગામમાં વરસાદ પડ્યો હતો", "બાળકો નિશાળે ચાલીને જાય છે", "મારા ઘરની પાછળ મોટું ઝાડ છે",
	"ખેડૂત ખેતરમાં કામ કરે છે", "નદીનું પાણી બહુ ઠંડું હતું",
}

// ear is a sound card that notes when the sound of a page arrives. As a card would, it takes a sound's
// own length to play it.
type ear struct {
	scanning time.Duration // the length of that prompt, by which it is known
	sounds   chan time.Time
}

func (e ear) Play(ctx context.Context, sound speech.Sound) error {
	if sound.Duration() != e.scanning {
		e.sounds <- time.Now()
	}
	select {
	case <-time.After(sound.Duration()):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// printer notes when a page's text is printed, which is once it has been saved.
type printer chan string

func (p printer) Write(text []byte) (int, error) {
	p <- string(text)
	return len(text), nil
}

func pageVideo(b *testing.B, dir string) string {
	photo, err := sample.Photo(strings.TrimSpace(strings.Repeat(strings.Join(benchLines, "\n")+"\n", 4)), 1)
	examtest.Must(b, err)
	var video bytes.Buffer
	examtest.Must(b, jpeg.Encode(&video, photo, &jpeg.Options{Quality: 90}))
	path := filepath.Join(dir, "page.mjpeg")
	examtest.Must(b, os.WriteFile(path, video.Bytes(), 0o644))
	b.Logf("a synthetic page of %v pixels", photo.Bounds().Size())
	return path
}

// BenchmarkFirstSound presses Scan on a 20-line page, with the real pipeline, voice and store. The
// first press after the start counts like the others.
func BenchmarkFirstSound(b *testing.B) {
	config := settings.ForData(b.TempDir())
	config.Camera.Source, config.Camera.Path = "video", pageVideo(b, b.TempDir())
	config.Panel.Use, config.Storage.StickFolder, config.Scan.Guidance = "keyboard", "", false
	prompt, err := speech.Voice{}.Render(b.Context(), speech.Wording{Lang: config.Language}.Prompt(speech.Scanning))
	examtest.Must(b, err)
	card, printed := ear{prompt.Duration(), make(chan time.Time, 100)}, make(printer, 1)
	keys, typed := io.Pipe()
	queue := speech.NewQueue(speech.Voice{}, card)
	defer queue.Close()
	parts := station.Parts{Config: config, Voice: queue, Store: store.NewWriter(config.Storage.Folder), Log: log.New(io.Discard, "", 0)}
	s, err := assemble(parts, Host{Keys: keys, Text: printed, Screen: io.Discard, Read: pipeline.Read, Warm: true})
	examtest.Must(b, err)
	ctx, stop := context.WithCancel(b.Context())
	ended := make(chan error)
	go func() { ended <- s.Run(ctx) }()
	defer func() {
		stop()
		examtest.Must(b, errors.Join(<-ended, s.Store.Close(), typed.Close()))
	}()

	<-card.sounds
	time.Sleep(5 * time.Second) // while "ready" is said
	var first, page time.Duration
	for b.Loop() {
		for len(card.sounds) > 0 {
			<-card.sounds
		}
		pressed := time.Now()
		_, _ = io.WriteString(typed, "s")
		text := <-printed
		page += time.Since(pressed)
		first += (<-card.sounds).Sub(pressed)
		if lines := strings.Count(text, "\n"); lines != 20 {
			b.Fatalf("read %d lines:\n%s", lines, text)
		}
		time.Sleep(500 * time.Millisecond) // into the first line, as a listener would be
	}
	b.ReportMetric(first.Seconds()*1000/float64(b.N), "first-ms")
	b.ReportMetric(page.Seconds()*1000/float64(b.N), "page-ms")
	b.ReportMetric(first.Seconds()/page.Seconds(), "share")
	b.ReportMetric(0, "ns/op")
}
