package endurance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/store"
)

const (
	killsEach   = 100 // of notes, and of covers
	victimDir   = "VACHAK_VICTIM"
	readingLine = "has read "
	savedLine   = ": saved as "
)

func TestMain(m *testing.M) {
	if dir := os.Getenv(victimDir); dir != "" {
		fmt.Println(scanForEver(dir))
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// scanForEver is one life of the victim.
func scanForEver(dir string) error {
	const mostScans = 100_000
	var serial atomic.Int64
	serial.Store(int64(os.Getpid()) * mostScans)
	host := quickHost(&serial, func(serial, shade string) { fmt.Println(readingLine + serial + " " + shade) })
	host.Keys, host.Text, host.Screen = strings.NewReader(strings.Repeat("s", mostScans)), io.Discard, os.Stdout
	return runStation(context.Background(), dir, host)
}

// moment is about when a kill comes.
type moment int

const (
	whileStarting moment = iota // and repairing what the last kill left
	whileSaving
	atTheSignal
)

var moments = slices.Concat([]moment{whileStarting, atTheSignal, atTheSignal}, slices.Repeat([]moment{whileSaving}, 7))

// hunt kills one station again and again.
type hunt struct {
	rig
	orders io.Writer
	log    lines
	stored func(*store.Store) (map[int64]string, error) // the text of every record, once its picture has been checked

	promised          map[int64]string // by number, the text of each scan that was signalled as saved
	starting, saving  time.Duration    // as last seen
	midSave, unsigned int              // kills inside a commit, and between one and its signal
}

func TestKilledAt200MomentsNothingSignalledIsLost(t *testing.T) {
	t.Run("notes", func(t *testing.T) { newHunt(t, "", storedNotes).run(1) })
	t.Run("covers", func(t *testing.T) { newHunt(t, quickExam(t), storedCovers).run(2) })
}

func newHunt(t *testing.T, settings string, stored func(*store.Store) (map[int64]string, error)) *hunt {
	t.Parallel()
	h := &hunt{rig: newRig(t, settings), stored: stored, promised: map[int64]string{}}
	var video []byte
	for frame := range 2 * shades {
		video = append(video, encoded(t, shaded(frame%shades, image.Pt(96, 64)))...)
	}
	h.write("video", video)
	h.program("rpicam-vid", "while cat "+h.path("video")+"; do sleep 0.005; done")
	victim := again(t, "", Respawn, victimDir+"="+h.dir)
	orders, err := victim.StdinPipe()
	must(t, err)
	printed, err := victim.StdoutPipe()
	must(t, err)
	victim.Stderr = victim.Stdout
	must(t, victim.Start())
	t.Cleanup(func() { _ = victim.Wait() }) // it has been killed
	h.orders, h.log = orders, linesOf(t, printed)
	return h
}

func (h *hunt) run(seed uint64) {
	random, records := rand.New(rand.NewPCG(seed, 0)), 0
	for kill := range killsEach {
		before := len(h.promised)
		when := moments[random.IntN(len(moments))]
		if kill == 0 {
			when = whileSaving // there is no database yet, nor a time for the start
		}
		h.note(h.live(when, random.Float64()))
		if _, err := os.Stat(h.path("disk/data/vachak.db-journal")); err == nil && when != whileStarting {
			h.midSave++
		}
		now := h.verify()
		if now-records > len(h.promised)-before {
			h.unsigned++
		}
		records = now
	}
	h.t.Logf("%d kills: %d inside a commit, %d between a commit and its signal; %d scans signalled, %d stored",
		killsEach, h.midSave, h.unsigned, len(h.promised), records)
	if h.midSave < 3 {
		h.t.Error("too few kills landed inside a save to show anything")
	}
	h.wantNoOrphans(records)
}

// live starts the station, kills it a share of the way through some work, and returns all that it printed.
func (h *hunt) live(when moment, share float64) (printed []string) {
	order := func() {
		_, err := h.orders.Write([]byte{0})
		must(h.t, err)
	}
	timed := func(text string) time.Duration {
		start := time.Now()
		printed = append(printed, h.log.until(text)...)
		return time.Since(start)
	}
	order()
	switch when {
	case whileStarting:
		time.Sleep(time.Duration(share * float64(h.starting)))
	case whileSaving:
		h.starting, h.saving = timed(readingLine), timed(savedLine)
		timed(readingLine)
		time.Sleep(time.Duration(1.2 * share * float64(h.saving)))
	case atTheSignal:
		timed(savedLine)
	}
	order()
	timed(Killed)
	return printed
}

var signal = regexp.MustCompile(savedLine + `(?:scan|sheet) (\d+)`)

// note takes the log's "saved" as the signal, since it comes before the light and the tone.
func (h *hunt) note(printed []string) {
	var read string
	for _, line := range printed {
		if text, ok := strings.CutPrefix(line, readingLine); ok {
			read = text
		} else if match := signal.FindStringSubmatch(line); match != nil {
			number, _ := strconv.ParseInt(match[1], 10, 64)
			if h.promised[number] != "" {
				h.t.Fatalf("the number %d was given twice", number)
			}
			h.promised[number] = read
		} else if strings.Contains(line, "NOT saved") || strings.HasPrefix(line, "storage") {
			h.t.Fatalf("after a kill: %s", line)
		}
	}
}

// verify works on a copy of the database, so that it is the station that must repair its own.
func (h *hunt) verify() (records int) {
	copied := h.path("copy")
	must(h.t, errors.Join(os.RemoveAll(copied), os.Mkdir(copied, 0o755)))
	for _, name := range []string{"vachak.db", "vachak.db-journal"} {
		if data, err := os.ReadFile(h.path("disk/data/" + name)); !errors.Is(err, fs.ErrNotExist) {
			h.write("copy/"+name, data)
		}
	}
	for _, name := range []string{"pictures", "exams"} {
		must(h.t, os.Symlink(h.path("disk/data/"+name), filepath.Join(copied, name)))
	}
	data := store.NewReader(copied)
	defer data.Close()
	must(h.t, data.Verify())
	stored, err := h.stored(data)
	must(h.t, err)
	for number, text := range h.promised {
		if stored[number] != text {
			h.t.Fatalf("%d was signalled as saved with %q, but holds %q", number, text, stored[number])
		}
	}
	return len(stored)
}

func (h *hunt) wantNoOrphans(records int) {
	data := store.NewWriter(h.path("disk/data"))
	defer data.Close()
	must(h.t, data.Check())
	notes, _ := filepath.Glob(data.Path("pictures/*/*"))
	covers, _ := filepath.Glob(data.Path("exams/*/*/*"))
	if files := slices.Concat(notes, covers); len(files) != records {
		h.t.Errorf("%d records have %d files", records, len(files))
	}
}

func storedNotes(data *store.Store) (map[int64]string, error) {
	stored := map[int64]string{}
	scan, err := data.After(0)
	for ; err == nil; scan, err = data.After(scan.Number) {
		picture, unread := os.ReadFile(data.PicturePath(scan.Number))
		if err := errors.Join(unread, shows(picture, scan.Page.Text)); err != nil {
			return nil, fmt.Errorf("scan %d: %w", scan.Number, err)
		}
		stored[scan.Number] = scan.Page.Text
	}
	if errors.Is(err, store.ErrNotFound) {
		return stored, nil
	}
	return nil, err
}

func storedCovers(data *store.Store) (map[int64]string, error) {
	e, err := exam.NewStore(data).Choose("")
	if err != nil {
		return nil, err
	}
	report, err := e.Report()
	if err != nil {
		return nil, err
	}
	stored := map[int64]string{}
	return stored, report.EachSheet(func(sheet *exam.Summary) error {
		stored[sheet.Number] = sheet.ID + " " + sheet.Total
		picture, unread := e.Photo(sheet.Number)
		if err := errors.Join(unread, shows(picture, stored[sheet.Number])); err != nil {
			return fmt.Errorf("sheet %d: %w", sheet.Number, err)
		}
		return nil
	})
}

// shows checks that a picture is whole, and is the one that was read as text.
func shows(file []byte, text string) error {
	picture, err := jpeg.Decode(bytes.NewReader(file))
	if err == nil && !strings.HasSuffix(text, " "+shadeOf(picture)) {
		return fmt.Errorf("the record says %q, but the picture has the shade %s", text, shadeOf(picture))
	}
	return err
}
