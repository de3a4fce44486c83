package doctor

import (
	"os"
	"strings"
	"testing"
)

func TestTheCameraIsTriedWithTheInstalledUnitsSettings(t *testing.T) {
	unit, err := os.ReadFile("../../../systemd/vachak.service")
	must(t, err)
	r := newRig(t)
	r.service = true
	r.write(systemdRuns+"/unit", string(unit)+"\n# override.conf\n[Service]\nPrivateDevices = yes\n")
	r.program("systemctl", "cat "+r.system(systemdRuns+"/unit"))
	try := func(systemdRun string) {
		r.program("systemd-run", `echo "$@" >"$0.args"; `+systemdRun)
		r.Report(r.trySandbox(t.Context()))
	}
	try("")
	r.want(sandboxCheck, Skipped, "sudo vachak doctor")
	r.IsRoot = true
	try("echo 'no bus' >&2; exit 1")
	r.want(sandboxCheck, Skipped, "no bus")
	try(`echo '{"status": "failed", "detail": "none is plugged in", "mend": "systemctl revert"}'; exit 1`)
	r.want(sandboxCheck, Failed, "none is plugged in", "systemctl revert")

	arguments, _ := os.ReadFile(r.system("bin/systemd-run.args"))
	for text, want := range map[string]bool{
		"=User=vachak ": true, "=ProtectSystem=strict ": true, "=PrivateDevices=yes ": true, " /usr/bin/vachak doctor --only-camera": true,
		"Restart": false, "Watchdog": false, "notify": false, "StandardOutput": false, "WantedBy": false, "#": false,
	} {
		if strings.Contains(string(arguments), text) != want {
			t.Errorf("%q is there: %v, in %s", text, !want, arguments)
		}
	}
}

func TestTheTrialInsideGivesOneFinding(t *testing.T) {
	r := newRig(t)
	TryCamera(t.Context(), r.write("station.toml", "storage.folder = 'data'\ncamera.source = 'usb'\ncamera.path = 'video9'"), r.Host)
	if r.want(sandboxCheck, Failed, "video9"); len(r.found) != 1 {
		t.Errorf("found %v", r.found)
	}
}
