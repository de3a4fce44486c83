package station

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

var nepali = speech.Wording{Lang: "ne"}

func slowReader(r *rig, _ *Parts) { r.lineTime = time.Minute }

func TestTheFirstLineIsHeardWhileTheRestIsRead(t *testing.T) {
	withRig(t, slowReader, func(r *rig) {
		r.scan("१\n२")
		r.hears("१")
		r.press(panel.Next, panel.Short)
		r.hears(speech.StillBusy)
		r.press(panel.Repeat, panel.Short)
		r.hears(speech.Paused)
		r.press(panel.Back, panel.Long)
		r.hears(speech.StillBusy)
		if _, err := r.store.After(0); !errors.Is(err, store.ErrNotFound) {
			r.t.Fatalf("the scan has already ended: %v", err)
		}
		r.press(panel.Repeat, panel.Short)
		r.hears("१", "२")
		time.Sleep(time.Minute)
		r.hears(speech.EndOfPage, speech.Saved)
	})
}

func TestTheVoiceIsToldOfTheNextLinesWhileOnePlays(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.scan("१\n२\n३\n४")
		for i, want := range []string{"३", "४"} {
			time.Sleep([]time.Duration{midLine(1), speechTime}[i])
			r.set(func() {
				if !slices.Contains(r.prepared, want) || i == 0 && slices.Contains(r.prepared, "४") {
					r.t.Errorf("during line %d the voice knows of %q", i+1, r.prepared)
				}
			})
		}
	})
}

func TestWordsAreSteppedAcrossLinesAndSpelled(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.scan("मेरो ?घर\n। राम्रो छ")
		r.hears(speech.DoubtTone, "मेरो <doubt> घर", "राम्रो छ", speech.EndOfPage, speech.SavedInDoubt)
		for _, step := range []struct {
			button panel.Button
			action panel.Action
			want   []any
		}{
			{panel.Mode, panel.Short, []any{speech.MenuWords, speech.MenuHint}},
			{panel.Next, panel.Short, []any{"पूर्णविराम"}},
			{panel.Back, panel.Short, []any{"<doubt> घर"}},
			{panel.Back, panel.Short, []any{"मेरो"}},
			{panel.Back, panel.Short, []any{speech.TopOfPage, "मेरो"}},
			{panel.Repeat, panel.Long, []any{"म, एकार, र, ओकार"}},
			{panel.Next, panel.Short, []any{"<doubt> घर"}},
			{panel.Repeat, panel.Short, []any{speech.MenuClosed, "<doubt> घर", "राम्रो छ", speech.EndOfPage}},
			{panel.Repeat, panel.Long, []any{"पूर्णविराम", speech.MenuWords, speech.MenuHint}},
			{panel.Next, panel.Short, []any{"राम्रो"}},
			{panel.Next, panel.Short, []any{"छ"}},
			{panel.Next, panel.Short, []any{speech.EndOfPage}},
		} {
			r.press(step.button, step.action)
			r.hears(step.want...)
		}
	})
}

func TestAWarningThatIsCutOffIsSaidAtTheEnd(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.scan("१\n\uFFFD \uFFFD")
		time.Sleep(midLine(1))
		r.press(panel.Next, panel.Short)
		unread := "पढ्न सकिएन, पढ्न सकिएन"
		r.hears(unread, speech.EndOfPage, speech.SavedInDoubt, speech.MostlyDoubtful)
		r.press(panel.Repeat, panel.Short)
		r.hears(speech.MostlyDoubtful, "१", unread, speech.EndOfPage)
	})
}

func TestTheListenerChoosesHowMuchDoubtIsSignalled(t *testing.T) {
	var config settings.Settings
	withRig(t, func(r *rig, p *Parts) {
		config = settings.ForData(r.store.Path(""))
		config.Language = "ne"
		p.Config = config
	}, func(r *rig) {
		r.openMenuAt(onDoubt)
		r.press(panel.Next, panel.Short)
		r.hears(speech.AtLimit, speech.AllDoubts)
		r.press(panel.Back, panel.Short)
		r.hears(speech.StrongDoubts)
		r.press(panel.Back, panel.Short)
		r.hears(speech.NumberDoubts)
		r.scan("मेरो ?घर\nकोठा ?७ हो")
		r.hears("मेरो घर", speech.DoubtTone, "कोठा <doubt> सायद ७ हो", speech.EndOfPage, speech.SavedInDoubt)
		if chosen, err := config.LoadChoices(); chosen.Doubt != settings.NumberDoubts || err != nil {
			r.t.Errorf("kept %+v, %v", chosen, err)
		}
	})
}

func TestOnlyALongPressDeletes(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		for _, text := range []string{"१", "२", "३"} {
			r.scan(text)
			r.says("")
		}
		r.press(panel.Back, panel.Long)
		ask := func() {
			r.openMenuAt(onDelete)
			r.press(panel.Next, panel.Long)
			r.hears(nepali.Prompt(speech.AskDelete, 2), "२", speech.ConfirmDelete)
		}
		ask()
		r.press(panel.Next, panel.Short)
		r.hears(speech.NotDeleted)
		ask()
		time.Sleep(menuTimeout)
		r.hears(speech.NotDeleted)
		ask()
		r.press(panel.Next, panel.Long)
		r.hears(nepali.Prompt(speech.Deleted, 2))
		r.press(panel.Back, panel.Long)
		r.hears(1, "१", speech.EndOfPage)
		r.press(panel.Next, panel.Long)
		r.hears(3, "३", speech.EndOfPage)
	})
}

func TestAFailedExportOrChoiceIsAdmitted(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "file")
	withRig(t, func(_ *rig, p *Parts) { p.Config.Storage.ExportFolder, p.Config.Speech.Volume = blocked, 9 }, func(r *rig) {
		if err := errors.Join(os.WriteFile(blocked, nil, 0o644), os.MkdirAll(r.store.Path(settings.ChoicesFile+"/in the way"), 0o755)); err != nil {
			r.t.Fatal(err)
		}
		r.scan("१")
		r.says("")
		r.openMenuAt(onVolume)
		r.press(panel.Next, panel.Short)
		r.hears(nepali.Prompt(speech.VolumeNow, 10), speech.ChoiceNotKept)
		r.press(panel.Next, panel.Short)
		r.hears(speech.AtLimit)
		r.openMenuAt(onExport)
		r.press(panel.Next, panel.Short)
		r.hears(speech.Exporting, speech.ExportFailed)
		time.Sleep(menuTimeout)
		r.hears(speech.MenuClosed)
	})
}

func TestScansAreKeptForAsLongAsTheSettingSays(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.Config.Storage.KeepDays = 1 }, func(r *rig) {
		r.scan("१")
		time.Sleep(24 * time.Hour)
		_, before := r.store.Scan(1)
		time.Sleep(time.Hour)
		if _, after := r.store.Scan(1); before != nil || !errors.Is(after, store.ErrNotFound) {
			r.t.Errorf("after a day: %v; an hour later: %v", before, after)
		}
	})
}

// Whatever a listener presses, and whenever, they hear something.
func TestNoPressGoesUnanswered(t *testing.T) {
	export := t.TempDir()
	withRig(t, func(r *rig, p *Parts) {
		r.lineTime, p.Preview = 3*time.Second, rigCamera{r}
		p.Config.Storage.ExportFolder, p.Config.Speech.Command, p.Config.Scan.Guidance = export, []string{"false"}, true
	}, func(r *rig) {
		rng := rand.New(rand.NewPCG(1, 0))
		pages := []string{"१", "मेरो ?घर\n\n। २ ३\n\uFFFD", "", "?१ ?२\n?३"}
		for i := range 1500 {
			r.lay(pages[rng.IntN(len(pages))], nil)
			r.set(func() { r.heard, r.framing = nil, pipeline.Framing{Top: rng.IntN(3) == 0} })
			event := panel.Event{Button: panel.Button(min(rng.IntN(7), int(panel.Mode))), Action: panel.Short + panel.Action(rng.IntN(4)/3)}
			r.press(event.Button, event.Action)
			if rng.IntN(2) == 0 {
				continue
			}
			time.Sleep(2*speechTime + readTime)
			r.set(func() {
				if len(r.heard) == 0 || r.heard[0] == "" {
					r.t.Errorf("press %d, %+v, was met with silence", i, event)
				}
			})
		}
	})
}
