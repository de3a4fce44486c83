package station

import (
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/station/usbcopy"
	"vachak/speech"
)

func (r *rig) plugIn() {
	r.t.Helper()
	r.socket.Mount("vfat")
	r.says(inEnglish(speech.StickIn))
}

func inEnglish(prompt speech.Prompt, numbers ...int64) string {
	return speech.Wording{Lang: "en"}.Prompt(prompt, numbers...).String()
}

func speakEnglish(_ *rig, p *Parts) { p.Config.Language = "en" }

func (r *rig) stickHas(want ...string) {
	r.t.Helper()
	if got := slices.Sorted(maps.Keys(r.socket.Files())); !slices.Equal(got, want) {
		r.t.Errorf("the stick has %q, want %q", got, want)
	}
}

func TestAClerkCarriesAwayTheWorkbook(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "ગણિત: 9/A"), func(r *rig) {
		r.press(0, panel.Copy)
		r.says(inEnglish(speech.NoStick))
		r.layBook("id=7 a1=2 a2=3 total=5")
		r.says("Accepted")
		r.layBook("id=8 a1=2 a2=3 total=6")
		r.says("Saved for checking")
		r.plugIn()
		r.press(panel.Next, panel.Short)
		r.shows(panel.Lights{Busy: panel.Fast, Check: checkDoubt})
		r.says("Leave the memory stick in. " + inEnglish(speech.BooksCopied, 2) + " " + inEnglish(speech.BooksUnchecked, 1) + " " + inEnglish(speech.StickSafe))
		r.press(0, panel.Copy)
		r.says("safe to pull out")
		const name = "exam-1 ગણિત_ 9_A"
		r.stickHas(name+".csv", name+".json", name+".xlsx")

		// The book that is being scanned at the press is in the copy.
		r.layBook("id=9 a1=4 a2=4 total=8")
		time.Sleep(readTime / 2)
		r.press(0, panel.Copy)
		r.says("Answer books: 3")
		if files := r.socket.Files(); len(files) != 6 || strings.Count(files[name+" (2).csv"], "\n") != 4 {
			r.t.Errorf("the stick has %d files, and the later CSV is %q", len(files), files[name+" (2).csv"])
		}
	})
}

func TestTheOfferEndsAtAnotherPressAndSafeOutlastsTheNextBook(t *testing.T) {
	withHall(t, t.TempDir(), examSettings(t, "marks", "Maths"), func(r *rig) {
		time.Sleep(usbcopy.PollEvery / 2)
		r.socket.Mount("autofs", "vfat")
		time.Sleep(usbcopy.PollEvery/2 + speechTime/10)
		r.layBook("id=7 a1=2 a2=3 total=5")
		r.says("Total 5. " + inEnglish(speech.StickIn))
		r.press(panel.Back, panel.Short)
		r.press(panel.Next, panel.Short)
		r.says("Brought back")
		r.counts(exam.Counts{Accepted: 1})
		r.stickHas()

		r.press(0, panel.Copy)
		for !strings.Contains(r.remote.Snapshot().Words, "safe") {
			time.Sleep(speechTime / 10)
		}
		r.layBook("id=8 a1=1 a2=3 total=4")
		r.says("Total 4. " + inEnglish(speech.BooksCopied, 1) + " " + inEnglish(speech.StickSafe))
	})
}

func TestAListenerCarriesAwayTextAndSound(t *testing.T) {
	withRig(t, speakEnglish, func(r *rig) {
		r.plugIn()
		r.press(panel.Next, panel.Short)
		r.says(inEnglish(speech.NothingToCopy))
		for _, writing := range []string{"1", "2"} {
			r.scan(writing)
			r.says("Saved")
		}
		r.openMenuAt(onExport)
		r.press(panel.Next, panel.Short)
		r.says(inEnglish(speech.PagesCopied, 1))
		r.stickHas("scan-000002.txt", "scan-000002.wav")
		r.press(0, panel.Copy)
		r.says(inEnglish(speech.PagesCopied, 2) + " " + inEnglish(speech.StickSafe))
		if files := r.socket.Files(); len(files) != 4 || files["scan-000001.txt"] != "1\n" || !strings.HasPrefix(files["scan-000001.wav"], "RIFF") {
			r.t.Errorf("the stick has %q", slices.Collect(maps.Keys(files)))
		}
	})
}

func TestACopyThatFallsShortSaysSo(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.Config.Language, p.Config.Speech.Command = "en", []string{"false"} }, func(r *rig) {
		r.scan("1")
		r.plugIn()
		r.press(panel.Next, panel.Short)
		r.says(inEnglish(speech.CopiedNoSound))
		r.stickHas("scan-000001.txt")

		if err := os.RemoveAll(r.socket.Path); err != nil {
			r.t.Fatal(err)
		}
		r.press(0, panel.Copy)
		r.socket.Mount()
		r.hears(inEnglish(speech.StickCopying), inEnglish(speech.StickPulled))
		r.shows(panel.Lights{Ready: panel.On, Check: checkTryAgain})
	})
}

func TestSwitchingOffSavesTheScanFirstAndWorksInEveryMenu(t *testing.T) {
	powered := func(_ *rig, p *Parts) { p.CanPowerOff = true }
	switchesOff := func(r *rig, last ...any) {
		r.t.Helper()
		r.events <- panel.Event{Action: panel.SwitchOff}
		if r.hears(append(last, speech.SwitchingOff)...); !errors.Is(<-r.ended, ErrSwitchedOff) {
			r.t.Error("the station stopped without asking to power off")
		}
	}
	withRig(t, powered, func(r *rig) {
		r.hears(speech.Ready)
		for action, prompt := range offPrompts {
			r.events <- panel.Event{Action: action}
			r.hears(prompt)
		}
		r.scan("१\n२")
		switchesOff(r, speech.Finishing, speech.Saved)
		if _, err := r.store.Scan(1); err != nil {
			r.t.Error(err)
		}
	})
	for _, open := range []func(*rig){
		func(r *rig) { r.press(panel.Mode, panel.Long) },
		func(r *rig) { r.openMenuAt(onVolume) },
	} {
		withRig(t, powered, func(r *rig) {
			open(r)
			switchesOff(r)
		})
	}
}
