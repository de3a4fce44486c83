package narrator

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"vachak/speech"
)

var english = speech.Wording{Lang: "en"}

// voice notes each utterance that it is given, and never ends one by itself.
type voice struct{ begun []string }

func (v *voice) Say(script speech.Script) <-chan error {
	v.begun = append(v.begun, script.String())
	return make(chan error)
}
func (*voice) SetVoice(speech.Voice) {}
func (*voice) Prepare(speech.Script) {}
func (*voice) Warm(speech.Wording)   {}
func (*voice) Interrupt()            {}

// wantBegun lets the narrator finish, and checks what the voice has begun since the last call.
func wantBegun(t *testing.T, n *Narrator, prompts ...speech.Prompt) {
	t.Helper()
	for n.Speaking() {
		n.Finish(nil)
	}
	var want []string
	for _, prompt := range prompts {
		want = append(want, english.Prompt(prompt).String())
	}
	v := n.voice.(*voice)
	if !slices.Equal(v.begun, want) || n.Done() != nil {
		t.Errorf("began %q, want %q", v.begun, want)
	}
	v.begun = nil
}

func TestEachKindOfUtteranceHasItsFateWhenInterrupted(t *testing.T) {
	n := New(&voice{}, english)
	n.Announce(speech.Scanning)
	n.Warn(speech.NotSaved)
	n.Notify("stick", english.Prompt(speech.StickIn))
	n.Defer(speech.Saved)
	n.Interrupt()
	wantBegun(t, n, speech.Scanning)
	if !n.NoticeWaits("stick") || n.NoticeWaits("settings") {
		t.Error("the wrong notice waits")
	}
	n.Announce(speech.Paused)
	n.ResumeNotices()
	wantBegun(t, n, speech.Paused)
	n.ResumeNotices()
	wantBegun(t, n, speech.StickIn)
	n.SayDeferred()
	wantBegun(t, n, speech.Saved, speech.NotSaved)
	n.ResumeNotices()
	n.SayDeferred()
	wantBegun(t, n)
}

func TestWhatIsOutdatedOrDismissedIsNotSaidAgain(t *testing.T) {
	n := New(&voice{}, english)
	n.Notify("stick", english.Prompt(speech.StickIn))
	n.Notify("stick", english.Prompt(speech.StickCopying))
	n.Notify("stick", english.Prompt(speech.StickSafe))
	n.Warn(speech.CutOff)
	n.Interrupt()
	n.DropDeferred()
	n.ResumeNotices()
	n.DismissNotice()
	n.Interrupt()
	n.ResumeNotices()
	n.SayDeferred()
	wantBegun(t, n, speech.StickIn, speech.StickSafe)
}

func TestASecondFailureEndsTheQueueButKeepsItsNotices(t *testing.T) {
	n := New(&voice{}, english)
	n.Announce(speech.Ready)
	n.Announce(speech.Scanning)
	n.Announce(speech.Saved)
	n.Notify("stick", english.Prompt(speech.StickIn))
	if first, second := n.Finish(speech.ErrVoice), n.Finish(speech.ErrVoice); first || !second || n.Fault() == nil {
		t.Errorf("gave up at the first failure: %v, at the second: %v; fault %v", first, second, n.Fault())
	}
	n.ResumeNotices()
	wantBegun(t, n, speech.Ready, speech.Scanning)
	n.Announce(speech.SoundBack)
	n.Finish(nil)
	n.ResumeNotices()
	wantBegun(t, n, speech.SoundBack, speech.StickIn)
}

func TestSilenceIsCountedFromTheLastWord(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := New(&voice{}, english)
		n.Announce(speech.Ready)
		time.Sleep(time.Minute)
		during := n.Silence()
		n.Finish(nil)
		time.Sleep(time.Second)
		if during != 0 || n.Silence() != time.Second {
			t.Errorf("%v while speaking, and %v a second later", during, n.Silence())
		}
	})
}
