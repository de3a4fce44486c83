package app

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

	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/station"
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

// impatient is a queue that waits only a second for its voice.
type impatient struct{ *speech.Queue }

func (q impatient) SetVoice(voice speech.Voice) {
	voice.Timeout = time.Second
	q.Queue.SetVoice(voice)
}

func TestAVoiceThatHangsIsGivenUpAndThePageCanBeHeardAfterwards(t *testing.T) {
	b := newBox(t)
	config, err := settings.Load(b.path("vachak.toml"))
	examtest.Must(t, err)
	keys, typed := io.Pipe()
	b.host.Keys, b.keys = keys, typed
	queue := speech.NewQueue(speech.Voice{}, speech.Speaker{})
	s, err := assemble(station.Parts{Config: config, Voice: impatient{queue}, Store: store.NewWriter(config.Storage.Folder), Log: log.New(&b.log, "", 0)}, b.host)
	examtest.Must(t, err)
	b.write("hung", "")
	ended := make(chan error)
	go func() { ended <- s.Run(t.Context()) }()
	t.Cleanup(func() { examtest.Must(t, errors.Join(<-ended, s.Store.Close(), typed.Close())) })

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
		err := powerOff(context.Background(), folder, station.Watchdog{Ping: func() {}, Every: longestPingGap})
		if left, _ := os.ReadDir(folder); err == nil || len(left) > 0 {
			t.Errorf("%v, leaving %v", err, left)
		}
	})
}
