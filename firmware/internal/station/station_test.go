package station

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"vachak/camera"
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/speech"
)

// midLine is the time from a press to the middle of a page's nth line.
func midLine(n time.Duration) time.Duration { return readTime + n*speechTime - speechTime/2 }

func TestScanIsSavedPrintedAndSpoken(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.hears(speech.Ready)
		r.shows(panel.Lights{Ready: panel.On})
		r.scan("४५ १२\n७८")
		r.shows(panel.Lights{Busy: panel.Fast})
		time.Sleep(readTime)
		r.shows(panel.Lights{Ready: panel.On, Busy: panel.On})
		if scan, err := r.store.After(0); err != nil || scan.Page.Text != "४५ १२\n७८" || r.printed.String() != "४५ १२\n७८\n" {
			r.t.Errorf("as it starts to say so: stored %q (%v), printed %q", scan.Page.Text, err, r.printed.String())
		}
		r.hears("४५, १२", "७८", speech.EndOfPage, speech.Saved)
		r.shows(panel.Lights{Ready: panel.On})

		r.scan("?३")
		r.hears(speech.DoubtTone, "<doubt> सायद, ३", speech.EndOfPage, speech.SavedInDoubt)
		r.shows(panel.Lights{Ready: panel.On, Check: checkDoubt})
	})
}

func TestEachProblemHasItsPromptAndStoresNothing(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		for problem, prompt := range map[error]speech.Prompt{
			pipeline.ErrNoPage: speech.NoPage, pipeline.ErrNoWriting: speech.NoWriting, pipeline.ErrTooDark: speech.TooDark,
			fmt.Errorf("wrapped: %w", pipeline.ErrBlurred): speech.Blurred, errors.New("other"): speech.ReadFailed,
		} {
			r.lay("", problem)
			r.press(panel.Scan, panel.Short)
			r.hears(prompt)
			r.shows(panel.Lights{Ready: panel.On, Check: checkTryAgain})
		}
		r.press(panel.Repeat, panel.Short)
		r.hears(speech.NoScanYet)
	})
}

func TestPressSilencesBeforeItIsReleased(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.scan("१\n२")
		time.Sleep(midLine(1))
		r.events <- panel.Event{Button: panel.Mode, Action: panel.Down}
		r.hears()
	})
}

func TestMovingAboutAPage(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.scan("१\n२\n३४")
		time.Sleep(midLine(2))
		r.press(panel.Repeat, panel.Short)
		r.hears("१", speech.Paused)
		r.shows(panel.Lights{Ready: panel.On, Busy: panel.Slow})
		for _, step := range []struct {
			button panel.Button
			action panel.Action
			want   []any
		}{
			{panel.Repeat, panel.Short, []any{"२", "३४", speech.EndOfPage, speech.Saved}},
			{panel.Next, panel.Short, []any{speech.EndOfPage}},
			{panel.Back, panel.Short, []any{"२"}},
			{panel.Back, panel.Short, []any{"१"}},
			{panel.Back, panel.Short, []any{speech.TopOfPage, "१"}},
			{panel.Next, panel.Short, []any{"२"}},
			{panel.Repeat, panel.Short, []any{"२", "३४", speech.EndOfPage}},
			{panel.Repeat, panel.Short, []any{"१", "२", "३४", speech.EndOfPage}},
		} {
			r.press(step.button, step.action)
			r.hears(step.want...)
		}
		r.press(panel.Repeat, panel.Short)
		r.press(panel.Next, panel.Short)
		r.hears("२", "३४", speech.EndOfPage)
	})
}

func TestEarlierScansAreHeardAfterARestart(t *testing.T) {
	earlier := func(r *rig, _ *Parts) {
		for _, text := range []string{"૧", "૨"} {
			r.lay(text, nil)
			page, _ := r.read(r.t.Context(), nil, pipeline.Options{})
			if _, err := r.store.Save(store.Scan{Lang: "gu", Page: page}, nil, ""); err != nil {
				r.t.Fatal(err)
			}
		}
	}
	withRig(t, earlier, func(r *rig) {
		r.press(panel.Repeat, panel.Short)
		r.hears(2, "૨", speech.EndOfPage)
		r.press(panel.Next, panel.Long)
		r.hears(speech.NoNewerScan)
		r.press(panel.Back, panel.Long)
		r.hears(1, "૧", speech.EndOfPage)
		r.press(panel.Back, panel.Long)
		r.hears(speech.NoOlderScan)
		r.press(panel.Next, panel.Long)
		r.hears(2, "૨", speech.EndOfPage)
	})
}

func TestModeReachesTheReaderAndADoublePressScansOnce(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.openMenuAt(onMode)
		r.press(panel.Next, panel.Short)
		r.hears(speech.DigitsMode)
		r.scan("१")
		r.scan("१")
		r.hears("१", speech.EndOfPage, speech.Saved)
		if _, err := r.store.After(1); !errors.Is(err, store.ErrNotFound) || !r.options.Digits || r.options.Lang != "ne" {
			r.t.Errorf("second scan: %v; options %+v", err, r.options)
		}
	})
}

func TestHandsFreeIgnoresTheBareDesk(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.press(panel.Scan, panel.Long)
		r.hears(speech.HandsFreeOn)
		r.lay("१\n२", nil)
		r.pages <- someFrame
		time.Sleep(midLine(1))
		r.lay("", pipeline.ErrNoPage)
		r.pages <- someFrame
		r.hears(speech.NewPage, "१", "२", speech.EndOfPage, speech.Saved)
		r.shows(panel.Lights{Ready: panel.Slow})
		if !r.handsFree {
			r.t.Error("the camera was not told")
		}
	})
}

func TestFilesAreSpokenInTurnAndRemembered(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.PagesWait = true }, func(r *rig) {
		r.lay("१", nil)
		r.pages <- camera.Frame{Picture: someFrame.Picture, Key: "good"}
		r.pages <- camera.Frame{Err: errors.New("truncated"), Key: "bad"}
		r.hears(speech.Ready, speech.NewPage, "१", speech.EndOfPage, speech.Saved, speech.BadFile)
		if !r.store.Seen("good") || !r.store.Seen("bad") {
			r.t.Error("a file would be read again after a restart")
		}
	})
}

func TestScriptedPressesWaitForEachScan(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.ScriptedPresses = true }, func(r *rig) {
		r.scan("१")
		r.scan("१")
		r.events <- panel.Event{Action: panel.Quit}
		r.hears("१", speech.EndOfPage, speech.Saved, speech.Stopping)
		if err := <-r.ended; err != nil || r.printed.String() != "१\n१\n" {
			r.t.Errorf("printed %q, error %v", r.printed.String(), err)
		}
	})
}

func TestCameraFaultComesAndGoes(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		r.health <- errors.New("unplugged")
		r.hears(speech.Ready, speech.CameraFault)
		r.shows(panel.Lights{Check: checkCamera})
		r.health <- nil
		r.hears(speech.CameraBack)
		r.shows(panel.Lights{Ready: panel.On})
	})
}

func TestFailedSaveIsAdmittedAndThePageStillRead(t *testing.T) {
	withRig(t, nil, func(r *rig) {
		obstacle := filepath.Dir(filepath.Dir(r.store.PicturePath(1)))
		if err := os.WriteFile(obstacle, nil, 0o644); err != nil {
			r.t.Fatal(err)
		}
		r.scan("१")
		r.hears("१", speech.NotSaved, speech.DiskFault, speech.EndOfPage)
		r.shows(panel.Lights{Ready: panel.On, Check: checkDisk})
		r.scan("२")
		r.hears("२", speech.NotSaved, speech.EndOfPage)
		_ = os.Remove(obstacle)
		r.scan("३")
		r.hears("३", speech.DiskBack, speech.EndOfPage, speech.Saved)
		r.shows(panel.Lights{Ready: panel.On})
	})
}

func TestDiskFullAtStartIsRetried(t *testing.T) {
	withRig(t, func(_ *rig, p *Parts) { p.DiskFault = syscall.ENOSPC }, func(r *rig) {
		r.hears(speech.DiskFull, speech.Ready, speech.DiskBack)
	})
}

func TestSoundCardThatAppearsLateSaysReady(t *testing.T) {
	withRig(t, func(r *rig, _ *Parts) { r.soundErr = speech.ErrNoSoundCard }, func(r *rig) {
		r.hears()
		r.shows(panel.Lights{Ready: panel.On, Check: checkSound})
		r.set(func() { r.soundErr = nil })
		r.hears(speech.SoundBack, speech.Ready)
		r.shows(panel.Lights{Ready: panel.On})
	})
}

func TestReaderThatPanicsOrHangs(t *testing.T) {
	calls := 0
	broken := func(_ *rig, p *Parts) {
		p.Supervised = true
		p.Read = func(context.Context, image.Image, pipeline.Options) (pipeline.Page, error) {
			if calls++; calls == 1 {
				panic("index out of range")
			}
			time.Sleep(2 * scanTimeout)
			return pipeline.Page{}, nil
		}
	}
	withRig(t, broken, func(r *rig) {
		r.scan("")
		r.hears(speech.ReadFailed)
		r.scan("")
		if err := <-r.ended; !errors.Is(err, errHungScan) || r.pings < int(scanTimeout/tickEvery) {
			r.t.Errorf("ended with %v after %d pings", err, r.pings)
		}
		pings := r.pings
		if r.hears(speech.Scanning, speech.Restarting); r.pings != pings {
			r.t.Error("the pings go on")
		}
	})
}
