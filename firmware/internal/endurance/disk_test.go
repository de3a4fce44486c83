package endurance

import (
	"errors"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/workbook"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

const isolatedTest = "VACHAK_ISOLATED"

// isolated runs the test again in a process of its own, and reports whether this is that process.
func isolated(t *testing.T, namespace *syscall.SysProcAttr) bool {
	if os.Getenv(isolatedTest) == t.Name() {
		return true
	}
	t.Parallel()
	child := again(t, t.Name(), isolatedTest+"="+t.Name())
	child.Args, child.SysProcAttr = append(child.Args, "-test.v"), namespace
	output, err := child.CombinedOutput()
	switch {
	case child.Process == nil && namespace != nil, strings.Contains(string(output), "--- SKIP"):
		t.Skipf("this machine allows no private mounts: %v\n%s", err, output)
	case err != nil:
		t.Fatalf("%v\n%s", err, output)
	}
	return false
}

// ownMounts is a namespace whose mounts no other process sees.
func ownMounts() *syscall.SysProcAttr {
	if os.Geteuid() == 0 {
		return &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	}
	return &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWUSER, Unshareflags: syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}},
	}
}

// listener works a station whose voice writes down what it says.
type listener struct {
	rig
	*running
	heard  lines
	serial atomic.Int64
	random *rand.Rand
	saved  int
}

func newListener(t *testing.T, settings string) *listener {
	l := &listener{rig: newRig(t, "language = 'en'\n"+settings), random: rand.New(rand.NewPCG(1, 1))}
	said := l.pipe("said")
	l.heard = linesOf(t, said)
	l.program("voice", "cat >"+said.Name()+"; exec cat "+l.path("click.wav"))
	return l
}

// onSmallDisk has room for some forty of the listener's pictures.
func (l *listener) onSmallDisk() *listener {
	must(l.t, os.Mkdir(l.path("disk"), 0o755))
	if err := syscall.Mount("tmpfs", l.path("disk"), "tmpfs", 0, "size=2m"); err != nil {
		l.t.Skip(err)
	}
	l.t.Cleanup(func() { must(l.t, syscall.Unmount(l.path("disk"), syscall.MNT_DETACH)) })
	return l
}

func (l *listener) switchOn() {
	if l.running != nil {
		l.stop()
	}
	l.running = l.start(quickHost(&l.serial, func(string, string) {}), l.page())
	l.log.until("ready")
}

// page is grain, which no other page shares and which does not compress.
func (l *listener) page() []byte {
	picture := shaded(l.random.IntN(shades), image.Pt(320, 240))
	for i := 16 * picture.Stride; i < len(picture.Pix); i++ {
		picture.Pix[i] = byte(l.random.Uint32())
	}
	return encoded(l.t, picture)
}

func (l *listener) scan() (saved bool) {
	l.inView.Store(new(l.page()))
	l.press("s")
	printed := l.log.until(savedLine, "NOT saved")
	if saved = strings.Contains(printed[len(printed)-1], savedLine); saved {
		l.saved++
	}
	return saved
}

func phrase(prompt speech.Prompt) string {
	first, _, _ := strings.Cut(speech.Wording{Lang: "en"}.Prompt(prompt).Text(), "\n")
	return first
}

// wantRefused scans a note that cannot be saved, which must still be read aloud, and never be called saved.
func (l *listener) wantRefused(prompts ...speech.Prompt) {
	l.t.Helper()
	const serial = 987654
	l.serial.Store(serial - 1)
	if l.scan() {
		l.t.Fatal("it claims to have saved")
	}
	wanted := []string{speech.Wording{Lang: "en"}.Lines([]speech.Word{{Text: "987654"}}).Text(), phrase(speech.EndOfPage), phrase(speech.NotSaved)}
	for _, prompt := range prompts {
		wanted = append(wanted, phrase(prompt))
	}
	var heard []string
	for len(wanted) > 0 {
		heard = append(heard, l.heard.until(wanted...)...)
		wanted = slices.DeleteFunc(wanted, func(text string) bool { return strings.Contains(heard[len(heard)-1], text) })
	}
	time.Sleep(300 * time.Millisecond) // for anything more that it has to say
	for len(l.heard.next) > 0 {
		heard = append(heard, <-l.heard.next)
	}
	if slices.Contains(heard, phrase(speech.Saved)) {
		l.t.Fatalf("it said %q", heard)
	}
}

func (l *listener) wantSaved() {
	l.t.Helper()
	if !l.scan() {
		l.t.Fatal("it did not save")
	}
	l.heard.until(phrase(speech.Saved))
}

// wantReadable opens the data beside the station, and exports every note that was signalled.
func (l *listener) wantReadable() {
	l.t.Helper()
	data := store.NewReader(l.path("disk/data"))
	defer data.Close()
	must(l.t, data.Verify())
	export := store.TextExport{Dir: l.t.TempDir(), Pictures: true, Report: func(_ string, problem error) { must(l.t, problem) }}
	if count, err := data.ExportText(l.t.Context(), export); err != nil || count != l.saved {
		l.t.Fatalf("%d of %d notes were exported: %v", count, l.saved, err)
	}
}

func (l *listener) fillDisk() {
	if err := os.WriteFile(l.path("disk/filler"), make([]byte, 4<<20), 0o644); !errors.Is(err, syscall.ENOSPC) {
		l.t.Fatalf("filling the disk gave %v", err)
	}
}

func TestNotesOutlastASmallDisk(t *testing.T) {
	if !isolated(t, ownMounts()) {
		return
	}
	l := newListener(t, "").onSmallDisk()
	l.switchOn()
	for range 60 {
		l.wantSaved()
	}
	data := store.NewReader(l.path("disk/data"))
	_, oldest := os.Stat(data.PicturePath(1))
	if _, newer := os.Stat(data.PicturePath(45)); oldest == nil || newer != nil {
		t.Errorf("the oldest picture gave %v, and a newer one %v", oldest, newer)
	}
	l.wantReadable()

	// With no pictures left to prune, not one byte is free.
	must(t, os.RemoveAll(data.Path("pictures")))
	l.fillDisk()
	l.wantRefused(speech.DiskFull)
	l.wantReadable()
	l.switchOn()
	l.heard.until(phrase(speech.DiskFull))
	l.wantRefused()

	must(t, os.Remove(l.path("disk/filler")))
	l.wantSaved()
	l.log.until("storage works again")
	l.wantReadable()
}

func TestAQueueThatFillsTheDiskIsKeptAndCanBeWorkedOff(t *testing.T) {
	if !isolated(t, ownMounts()) {
		return
	}
	l := newListener(t, quickExam(t)).onSmallDisk()
	l.switchOn()
	// One id for every book sends them all to review.
	for l.serial.Store(0); l.scan(); l.serial.Store(0) {
		if l.saved > 100 {
			t.Fatal("the disk never filled")
		}
	}
	l.heard.until(phrase(speech.DiskFull))
	data := store.NewReader(l.path("disk/data"))
	defer data.Close()
	e, err := exam.NewStore(data).Choose("")
	must(t, err)
	wantPictures := func(from, to int) {
		t.Helper()
		for number := from; number <= to; number++ {
			_, err := e.Photo(int64(number))
			must(t, err)
		}
	}
	queued := l.saved
	wantPictures(1, queued)
	must(t, workbook.Export(io.Discard, e, workbook.XLSX))

	const checked = 10
	for number := range int64(checked) {
		sheet, err := e.Sheet(number + 1)
		must(t, err)
		_, err = e.Correct(sheet.Ref(), map[string]string{"id": strings.Repeat("7", int(number+1))})
		must(t, err)
	}
	if l.serial.Store(1); !l.scan() {
		t.Fatal("checking sheets made no room")
	}
	wantPictures(checked+1, queued+1)
	if first, err := e.Sheet(1); err != nil || !first.Pictureless || first.Result == nil {
		t.Errorf("the first sheet is %+v (%v)", first, err)
	}
}

func TestAReadOnlyDisk(t *testing.T) {
	if !isolated(t, ownMounts()) {
		return
	}
	l := newListener(t, "").onSmallDisk()
	l.switchOn()
	l.wantSaved()
	// A disk with files open for writing cannot be remounted, so it is covered with itself.
	disk := l.path("disk")
	remount := func(flags uintptr) {
		must(t, syscall.Mount("", disk, "", syscall.MS_REMOUNT|syscall.MS_BIND|flags, ""))
	}
	must(t, syscall.Mount(disk, disk, "", syscall.MS_BIND, ""))
	t.Cleanup(func() { must(t, syscall.Unmount(disk, syscall.MNT_DETACH)) })
	remount(syscall.MS_RDONLY)
	l.wantRefused(speech.DiskFault)
	l.wantReadable()

	l.switchOn()
	l.heard.until(phrase(speech.DiskFault))
	l.wantRefused()
	l.press("B") // an earlier note can still be heard, which leaves the database open for reading
	l.heard.until(speech.Wording{Lang: "en"}.Prompt(speech.ScanNumber, 1).Text())
	remount(0)
	l.wantSaved()
	l.wantReadable()
}

// This one needs no mounts, and so runs anywhere.
func TestADiskThatRefusesEveryByte(t *testing.T) {
	if !isolated(t, nil) {
		return
	}
	l := newListener(t, "")
	l.switchOn()
	l.wantSaved()
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Max: usual.Max}))
	l.wantRefused(speech.DiskFault)
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	l.wantSaved()
	l.wantReadable()
}
