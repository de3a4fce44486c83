package doctor

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

const (
	sandboxCheck = "camera in the service"
	systemdRuns  = "/run/systemd/system" // there only if systemd started the machine

	mendSandbox = `If it works outside, the service is kept from it. Look in "systemctl cat vachak" for a change such as ` +
		`PrivateDevices, DeviceAllow or ProtectClock, and undo it with "sudo systemctl revert vachak".`
)

// lifecycleKeys start the names of a unit's settings that say how it starts and stops, not what it may touch.
var lifecycleKeys = []string{"Type", "Exec", "Restart", "Timeout", "Watchdog", "Standard", "KillMode", "RuntimeDirectory", "Notify"}

// TryCamera is what the doctor runs inside the service's sandbox. It reports only whether a frame arrives.
func TryCamera(ctx context.Context, configFile string, host Host) {
	v := &visit{Host: host, person: &person{gone: true}}
	last := Finding{}
	v.Report = func(finding Finding) { last = finding }
	if v.checkSettings(configFile) {
		if _, err := v.takeFrame(ctx); err != nil {
			v.fail(sandboxCheck, err.Error(), mendSandbox)
		} else {
			v.pass(sandboxCheck, "it works inside the service's sandbox too")
		}
	}
	host.Report(last)
}

// trySandbox has systemd run TryCamera with the installed unit's own settings, drop-ins included.
// Only root may ask for that. The finding is empty if there is no service to try.
func (v *visit) trySandbox(ctx context.Context) Finding {
	if !v.service || !exists(v.system(systemdRuns)) || exists(v.system(serviceRuntime)) {
		return Finding{}
	}
	if !v.IsRoot {
		return Finding{sandboxCheck, Skipped, "only root can enter the service's sandbox", "Run: sudo vachak doctor"}
	}
	inside, err := v.runInSandbox(ctx)
	if err != nil {
		return Finding{Check: sandboxCheck, Status: Skipped, Detail: "the sandbox could not be entered: " + err.Error()}
	}
	inside.Check = sandboxCheck
	return inside
}

func (v *visit) runInSandbox(ctx context.Context) (inside Finding, err error) {
	limit := 3 * v.Patience // to start, to open the camera, and to take a frame
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	unit, err := exec.CommandContext(ctx, "systemctl", "cat", "vachak.service").Output()
	if err != nil {
		return inside, fmt.Errorf("systemctl: %w", err)
	}
	program, properties := parseUnit(string(unit))
	trial := exec.CommandContext(ctx, "systemd-run", slices.Concat(
		[]string{"--quiet", "--wait", "--pipe", "--collect", fmt.Sprintf("--property=RuntimeMaxSec=%.0f", limit.Seconds())},
		properties, []string{program, "doctor", "--only-camera", "--json"})...)
	var complaints strings.Builder
	trial.Stderr, trial.WaitDelay = &complaints, time.Second
	report, err := trial.Output() // a failed check is a failed program too
	if json.Unmarshal(report, &inside) != nil {
		return inside, errors.New(cmp.Or(strings.TrimSpace(complaints.String()), fmt.Sprint("systemd-run: ", err)))
	}
	return inside, nil
}

// parseUnit returns a service's program, and its other settings as options of systemd-run.
func parseUnit(unit string) (program string, properties []string) {
	section := ""
	for line := range strings.Lines(strings.ReplaceAll(unit, "\\\n", " ")) {
		line = strings.TrimSpace(line)
		key, value, isSetting := strings.Cut(line, "=")
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case strings.HasPrefix(line, "["):
			section = line
		case section != "[Service]" || !isSetting || strings.IndexAny(line, "#;") == 0:
		case key == "ExecStart":
			program, _, _ = strings.Cut(value, " ")
		case !slices.ContainsFunc(lifecycleKeys, func(start string) bool { return strings.HasPrefix(key, start) }):
			properties = append(properties, "--property="+key+"="+value)
		}
	}
	return program, properties
}
