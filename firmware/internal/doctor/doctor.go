// Package doctor checks each part of a station with the station's own code, and says how to mend what fails.
package doctor

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"periph.io/x/conn/v3/gpio"

	"vachak/firmware/internal/settings"
)

// Status is how a check came out.
type Status string

// The statuses. OK is only for what was seen to work.
const (
	OK      Status = "ok"
	Warning Status = "warning" // it works, but less well than it could
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Finding is the outcome of one check.
type Finding struct {
	Check  string `json:"check"`
	Status Status `json:"status"`
	Detail string `json:"detail"`
	Mend   string `json:"mend,omitempty"` // what to do, in words for a teacher
}

// Host is what the doctor needs from the process that it runs in.
type Host struct {
	Root     string // under which /etc, /run, /sys, /usr and /var are looked for
	Pin      func(name string) gpio.PinIO
	Patience time.Duration // with a person, a camera or a voice

	// Become is LeaveRoot, except in a process that must stay as it is.
	Become func(data string, service bool) (user string, err error)

	IsRoot bool // before Become

	Ask       bool // a person may be there
	Keys      io.Reader
	Questions io.Writer

	Report func(Finding)
}

// visit is one run of the doctor.
type visit struct {
	Host
	config     settings.Settings
	configFile string // for people
	service    bool   // the settings are those of the installed service
	busy       bool   // a station is running
	person     *person
	sandbox    Finding // of the camera inside the service, if it was tried
}

// Run reports on each check in turn. It changes no settings and no data.
func Run(ctx context.Context, configFile string, host Host) {
	v := &visit{Host: host}
	// What fails because it was interrupted is no finding.
	v.Report = func(finding Finding) {
		if ctx.Err() == nil {
			host.Report(finding)
		}
	}
	v.findSettings(configFile)
	v.sandbox = v.trySandbox(ctx) // while the doctor is still root
	if v.checkSettings(configFile) {
		v.checkService()
		v.checkDevices(ctx)
		v.checkDisk()
	} else {
		for _, check := range []string{"buttons", "leds", "camera", "light", "focus", "sound", "disk"} {
			v.skip(check, "the settings must be mended first", "")
		}
	}
	v.checkModels(ctx)
	v.checkDictionaries()
	v.checkPower() // straight after the models, which have drawn the most current
}

// checkDevices starts with the buttons, since those that work can then answer the other questions.
func (v *visit) checkDevices(ctx context.Context) {
	if v.busy {
		for _, check := range []string{"buttons", "leds", "camera", "light", "focus", "sound card", "speaker"} {
			v.skip(check, "the running station is using it", "")
		}
		v.checkVoice(ctx)
		v.checkMixer(ctx)
		return
	}
	if v.config.Panel.Use != "keyboard" {
		v.Pin(v.config.Panel.Scan) // starts the GPIO drivers, which close standard input for a moment, before keys are read
	}
	ctx, stop := context.WithCancel(ctx)
	v.person = newPerson(ctx, v.Host)
	defer v.person.listening.Wait()
	defer stop()
	v.checkPanel(ctx)
	v.checkCamera(ctx)
	v.checkSound(ctx)
}

func (v *visit) pass(check, format string, values ...any) {
	v.Report(Finding{Check: check, Status: OK, Detail: fmt.Sprintf(format, values...)})
}

func (v *visit) warn(check, detail, mend string) { v.Report(Finding{check, Warning, detail, mend}) }
func (v *visit) fail(check, detail, mend string) { v.Report(Finding{check, Failed, detail, mend}) }
func (v *visit) skip(check, detail, mend string) { v.Report(Finding{check, Skipped, detail, mend}) }

func (v *visit) system(path string) string { return filepath.Join(v.Root, path) }

func install(packages string) string { return "Install it: sudo apt install " + packages }

func joinGroup(group string) string {
	return fmt.Sprintf("the user must be in the group %s (sudo adduser USER %[1]s, then log in again)", group)
}
