package doctor

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
	"vachak/speech"
)

func TestOnlyAPersonCanPassTheSpeaker(t *testing.T) {
	for keys, want := range map[string]Status{"s": OK, "n": Failed, "": Skipped} {
		r := newRig(t).set("language = 'ne'", keys)
		r.checkSound(t.Context())
		r.want("voice", OK, "ne")
		r.want("sound card", OK)
		r.want("mixer", Skipped)
		r.want("speaker", want)
	}
}

func TestAVoiceThatIsSilentOrHangsFails(t *testing.T) {
	r := newRig(t).set("speech.command = ['voice']", "")
	silence := speech.Sound{}.WAV()
	r.program("voice", "cat "+r.write("silence.wav", string(silence)+string(make([]byte, 9000))))
	r.checkVoice(t.Context())
	r.want("voice", Failed, "speech.command")

	r.program("voice", "exec sleep 600")
	r.Patience = 100 * time.Millisecond
	r.checkVoice(t.Context())
	r.want("voice", Failed, "did not finish")
}

func TestAMissingCardFailsUnlessFilesWillDo(t *testing.T) {
	for settings, want := range map[string]Status{"speech.device = 'plughw:CARD=USB'": Failed, "": Failed, "panel.use = 'keyboard'": Warning} {
		r := newRig(t).set(settings, "")
		r.program("aplay", "echo 'aplay: main:831: audio open error: No such device' >&2; exit 1")
		r.checkSound(t.Context())
		r.want("sound card", want, "No such device")
		r.want("speaker", Skipped)
	}
}

func TestAMutedMixerIsFound(t *testing.T) {
	control := func(name, left, right string) string {
		return "Simple mixer control '" + name + "',0\n  Capabilities: pvolume pswitch\n  Playback channels: Front Left - Front Right\n" +
			"  Limits: Playback 0 - 37\n  Mono:\n  Front Left: Playback " + left + "\n  Front Right: Playback " + right + "\n"
	}
	const on, off, low = "-200 [80%] [-2.00dB] [on]", "37 [100%] [0.00dB] [off]", "0 [0%] [-37.00dB] [on]"
	for listing, mend := range map[string]string{
		control("PCM", on, off) + control("Mic", off, off):          "",
		control("Speaker", off, off) + control("Headphone", on, on): "",
		control("Master", off, off) + control("Speaker", on, on):    "amixer -c USB -M sset Master 80% unmute",
		control("Headset", off, off):                                "sset Headset",
		control("Line Output", off, off):                            "sset 'Line Output',0",
		control("Speaker", low, low):                                "sset Speaker",
		control("PCM", "[off]", "[off]"):                            "sset PCM",
	} {
		r := newRig(t).set("speech.device = 'plughw:CARD=USB,DEV=0'", "")
		r.program("amixer", `[ "$*" = "-c USB scontents" ] && cat `+r.write("listing", listing))
		r.checkMixer(t.Context())
		if mend == "" {
			r.want("mixer", OK)
		} else {
			r.want("mixer", Failed, mend)
		}
	}
}

func TestTheServiceUnmutesWhatTheDoctorChecks(t *testing.T) {
	r := newRig(t)
	listing := ""
	for _, name := range []string{"Master", "Mic", "Headset", "HDMI", "Capture", "Line Output"} {
		listing += "Simple mixer control '" + name + "',0\n  Mono: Playback 0 [0%] [off]\n"
	}
	r.program("amixer", `case "$*" in *scontrols) grep Simple `+r.write("listing", listing)+`;; *unmute) echo "$5" >>"$0.unmuted";; esac`)
	unmute := exec.Command("../../../systemd/libexec/unmute", "mixer-controls", filepath.Dir(r.write("snd/controlC1", "")))
	must(t, unmute.Run())
	unmuted, _ := os.ReadFile(r.system("bin/amixer.unmuted"))
	if want := "'Master',0\n'Headset',0\n'HDMI',0\n'Line Output',0\n"; string(unmuted) != want || len(parseControls(listing)) != 4 {
		t.Errorf("the service unmutes %q, and the doctor checks %v", unmuted, parseControls(listing))
	}
}
