package station

import (
	"context"
	"errors"
	"io"
	"log"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/speech"
)

func TestACameraThatIsAbsentUnpluggedOrStalledComesBack(t *testing.T) {
	b := newBox(t)
	b.asService()
	b.write("unplugged", "")
	b.start()
	for i, fault := range []string{"unplugged", "unplugged", "stalled"} {
		if i > 0 {
			b.write(fault, "")
		}
		b.says(speech.CameraFault)
		b.keepsPinging()
		b.remove(fault)
		b.says(speech.CameraBack)
	}
	b.press("s")
	b.says(speech.Saved)
}

func TestAVoiceThatHangsIsGivenUpAndThePageCanBeHeardAfterwards(t *testing.T) {
	b := newBox(t)
	config, err := settings.Load(b.path("vachak.toml"))
	examtest.Must(t, err)
	keys, typed := io.Pipe()
	b.host.Keys, b.keys = keys, typed
	queue := speech.NewQueue(speech.Voice{}, speech.Speaker{})
	s := &station{parts: parts{config: config, voice: queue, store: store.NewWriter(config.Storage.Folder), log: log.New(&b.log, "", 0)}}
	examtest.Must(t, s.assemble(b.host))
	s.manner.Timeout = time.Second
	queue.SetVoice(s.manner)
	b.write("hung", "")
	ended := make(chan error)
	go func() { ended <- s.run(t.Context()) }()
	t.Cleanup(func() { examtest.Must(t, errors.Join(<-ended, s.store.Close(), typed.Close())) })

	b.logs("voice did not finish")
	b.logs("[Check: three flashes]")
	if _, err := os.Stat(b.path("played")); err != nil {
		t.Error("no tone told of it")
	}
	b.press("s")
	b.logs("saved as scan 1")
	b.remove("hung")
	b.press("n")
	b.says(speech.EndOfPage)
	b.logs("sound works again")
}

func TestSpeechThatCannotBeWrittenGoesToTheSpeakerAndTheOtherWayRound(t *testing.T) {
	for settings, heard := range map[string]string{"speech.output = 'wav'\nspeech.folder = 'frame.jpg/speech'": "played", "": "data/speech/speech-000001.wav"} {
		b := newBox(t)
		if b.set(settings); settings == "" {
			b.write("no-card", "")
		}
		stop := b.start()
		b.waitFor(heard, func() bool { _, err := os.Stat(b.path(heard)); return err == nil })
		if err := stop(); err != nil || strings.Contains(b.log.String(), "\nsound: ") {
			t.Errorf("%v\n%s", err, &b.log)
		}
	}
}

func TestASecondStationNamesTheCauseAndHarmsNothing(t *testing.T) {
	b := newBox(t)
	b.asService()
	b.start()
	b.says(speech.Ready)
	if err := Start(t.Context(), b.path("vachak.toml"), b.host); !errors.Is(err, store.ErrInUse) {
		t.Errorf("the second gave %v", err)
	}
	b.press("s")
	if b.logs("saved as scan 1"); strings.Count(b.notified.String(), "READY=1") != 1 {
		t.Error("the second claimed to be ready")
	}
}

func TestBrokenSettingsAreAnnouncedAndRiddenOut(t *testing.T) {
	const maths = "scan.mode = 'marks'\nscan.hands_free = false\nexam.name = 'Maths'\n"
	b := newBox(t)
	b.asService()
	for _, step := range []struct {
		settings string
		want     []speech.Prompt
	}{
		{maths + "exam.form = 'absent.toml'", []speech.Prompt{speech.SettingsPlain, speech.ExamClosed, speech.Ready}},
		{maths, []speech.Prompt{speech.MarksMode}},
		{maths + "speech.sped = 1", []speech.Prompt{speech.SettingsEarlier, speech.MarksMode}},
	} {
		b.set(step.settings)
		stop := b.start()
		b.says(step.want...)
		examtest.Must(t, stop())
	}
	science := strings.Replace(maths, "Maths", "Science", 1)
	b.set(science + "speech.sped = 1")
	b.start()
	b.says(speech.SettingsEarlier, speech.ExamClosed, speech.Ready)
	b.press("s")
	b.logs("saved as scan 1")
	b.set(science)
	b.logs(`scanning marks into the exam "Science"`)
	b.says(speech.MarksMode)
}

// stuckOutput is a standard output that nobody reads until it is closed.
type stuckOutput struct{ reached, freed chan struct{} }

func (o stuckOutput) Write(p []byte) (int, error) {
	close(o.reached)
	<-o.freed
	return len(p), nil
}

func TestThePingsStopWithTheLoopAndGoOnWhileThePowerGoesOff(t *testing.T) {
	b := newBox(t)
	b.asService()
	output := stuckOutput{make(chan struct{}), make(chan struct{})}
	b.host.Text = output
	stop := b.start()
	if b.keepsPinging(); !strings.HasPrefix(b.notified.String(), "READY=1") {
		t.Errorf("systemd was told %.30q", &b.notified)
	}
	b.press("s")
	<-output.reached
	time.Sleep(300 * time.Millisecond) // for those that are on their way
	before := b.pings()
	if time.Sleep(300 * time.Millisecond); b.pings() != before {
		t.Error("a stuck loop still pings")
	}
	close(output.freed)
	b.keepsPinging()

	b.press("O")
	b.waitFor("the request", func() bool { _, err := os.Stat(b.path(powerOffFile)); return err == nil })
	b.says(speech.SwitchingOff)
	data := store.NewWriter(b.path("data"))
	examtest.Must(t, errors.Join(data.Check(), data.Close()))
	b.keepsPinging()
	examtest.Must(t, stop())
}

func TestAStationThatIsNeverPoweredOffStartsAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		err := powerOff(context.Background(), folder, watchdog{func() {}, tickEvery})
		if left, _ := os.ReadDir(folder); err == nil || len(left) > 0 {
			t.Errorf("%v, leaving %v", err, left)
		}
	})
}

// wire gives a station real buttons, on pins that the test can ground.
func wire(t *testing.T, s *station) (pins map[panel.Button]*gpiotest.Pin) {
	pins = map[panel.Button]*gpiotest.Pin{}
	buttons, err := panel.NewGPIO(panel.Wiring{Buttons: [...]string{"0", "1", "2", "3", "4"}}, time.Second, func(name string) gpio.PinIO {
		pins[panel.Button(name[0]-'0')] = &gpiotest.Pin{}
		return pins[panel.Button(name[0]-'0')]
	})
	examtest.Must(t, err)
	s.panel, s.wording.Lang = buttons, "en"
	return pins
}

func tap(pin *gpiotest.Pin) {
	for _, level := range []gpio.Level{gpio.Low, gpio.High, gpio.Low, gpio.High, gpio.Low} { // it bounces
		_ = pin.Out(level)
		time.Sleep(7 * time.Millisecond)
	}
	time.Sleep(100 * time.Millisecond)
	_ = pin.Out(gpio.High)
}

func TestAStuckScanButtonLeavesTheStationUsable(t *testing.T) {
	var pins map[panel.Button]*gpiotest.Pin
	withRig(t, func(r *rig, s *station) {
		pins = wire(r.t, s)
		_ = pins[panel.Scan].Out(gpio.Low)
	}, func(r *rig) {
		for range 2 { // at start, and later, when it first passes for a hold
			r.says(inEnglish(speech.ButtonStuck, 1))
			if !r.handsFree {
				r.t.Error("there is no way to scan")
			}
			r.layBook("45")
			r.says("Saved")
			tap(pins[panel.Back])
			r.hears(inEnglish(speech.TopOfPage), "45")
			_ = pins[panel.Scan].Out(gpio.High)
			if r.hears(inEnglish(speech.ButtonFree, 1), inEnglish(speech.HandsFreeOff)); r.handsFree {
				r.t.Error("hands-free stays on")
			}
			_ = pins[panel.Scan].Out(gpio.Low)
		}
	})
}

func TestAStuckBackButtonWithdrawsNoBook(t *testing.T) {
	var pins map[panel.Button]*gpiotest.Pin
	withRig(t, func(r *rig, s *station) {
		pins, s.newReader, s.mode = wire(r.t, s), r.coverReader, marksMode
		examtest.Must(r.t, s.resumeExam(examSettings(t, "marks", "Maths")))
	}, func(r *rig) {
		r.layBook("id=7 a1=2 a2=3 total=5")
		r.says("Accepted")
		_ = pins[panel.Back].Out(gpio.Low)
		time.Sleep(5 * time.Second)
		r.layBook("id=8 a1=2 a2=4 total=6")
		r.says(inEnglish(speech.ButtonStuck, 3) + " " + inEnglish(speech.Restored) + " <saved> Accepted. Number 7")
		r.counts(exam.Counts{Accepted: 2})
	})
}

func TestAClockThatGoesBackLosesAndReordersNothing(t *testing.T) {
	var behind time.Duration
	withRig(t, func(r *rig, s *station) {
		s.config.Storage.KeepDays = 1
		s.now = func() (now time.Time) {
			r.set(func() { now = time.Now().Add(-behind) })
			return now
		}
	}, func(r *rig) {
		r.scan("१")
		r.says("")
		r.set(func() { behind = 1000 * time.Hour })
		r.hears(speech.ClockBack)
		r.scan("२")
		r.hears("२", speech.EndOfPage, speech.Saved)
		time.Sleep(2 * expireEvery)
		r.press(panel.Back, panel.Long)
		r.hears(1, "१", speech.EndOfPage)
	})
	withRig(t, func(r *rig, _ *station) {
		_, err := r.store.Save(store.Scan{Clock: time.Now().Add(time.Hour)}, nil, "")
		examtest.Must(r.t, err)
	}, func(r *rig) { r.hears(speech.Ready, speech.ClockBack) })
}
