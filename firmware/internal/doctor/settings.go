package doctor

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"vachak/firmware/internal/exam/roster"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/marks"
)

// What systemd/vachak.service gives the service.
const (
	serviceUser    = "vachak"
	serviceData    = "/var/lib/vachak"
	serviceRuntime = "/run/vachak" // there only while it runs
)

var serviceGroups = []string{"video", "gpio", "audio"}

// findSettings returns the file to load, and notes whether it is the service's.
func (v *visit) findSettings(path string) string {
	installed, err := os.Stat(v.system(settings.SystemFile))
	if path == "" && err == nil {
		path = v.system(settings.SystemFile)
	}
	named, _ := os.Stat(path)
	v.service = os.SameFile(installed, named) || path == "" && exists(v.system(serviceData))
	v.configFile = cmp.Or(path, settings.SystemFile)
	return path
}

// checkSettings reports whether there are settings to check the rest with.
func (v *visit) checkSettings(path string) bool {
	path = v.findSettings(path)
	if v.service {
		_ = os.Setenv("STATE_DIRECTORY", v.system(serviceData)) // as systemd does; the name is valid
	}
	// The settings say whose data it is, and must then be readable by that user too.
	v.config, _ = settings.Load(path)
	account, err := v.Become(v.config.Storage.Folder, v.service)
	if err != nil {
		v.fail("settings", err.Error(), "Run the doctor as the station's own user: sudo -u "+serviceUser+" vachak doctor")
		return false
	}
	if _, err = settings.Load(path); err != nil {
		mend := fmt.Sprintf("Correct %s. Each key is described in reference/settings.md of the manual.", v.configFile)
		if errors.Is(err, fs.ErrPermission) {
			mend = "Let the station read the file: sudo chmod a+r " + v.configFile
		}
		v.fail("settings", err.Error(), mend)
		return false
	}
	v.pass("settings", "%s; the data is in %s; checking as the user %s", cmp.Or(path, "the defaults"), v.config.Storage.Folder, account)
	v.checkNamedFiles()
	v.takeChoices()
	return true
}

func (v *visit) checkNamedFiles() {
	check := func(key, path string, load func() error) {
		if path == "" {
			return
		}
		if err := load(); err != nil {
			v.fail(key, err.Error(), fmt.Sprintf("Put a good copy at %s, or correct or remove %s in %s.", path, key, v.configFile))
			return
		}
		v.pass(key, "%s loads", path)
	}
	check("scan.model", v.config.Scan.Model, func() error {
		model, err := pipeline.LoadModel(v.config.Scan.Model)
		if err != nil {
			return err
		}
		return model.Check(v.config.Language)
	})
	check("exam.form", v.config.Exam.Form, func() error {
		_, err := marks.NewReader(v.config.Exam.Form)
		return err
	})
	check("exam.roster", v.config.Exam.Roster, func() error {
		_, err := roster.Load(v.config.Exam.Roster)
		return err
	})
}

// takeChoices puts what the menu has chosen in place of the settings, as the station does.
func (v *visit) takeChoices() {
	chosen, err := v.config.LoadChoices()
	if err != nil && !v.lockedOut() && exists(v.config.Storage.Folder+"/"+settings.ChoicesFile) {
		v.warn("choices", err.Error(), "Choose the language, speed and volume again in the station's menu.")
	}
	v.config.Language, v.config.Speech.Speed, v.config.Speech.Volume = chosen.Language, chosen.Speed, chosen.Volume
}

func (v *visit) checkService() {
	const stopService = `To check those, run "sudo systemctl stop vachak", then the doctor, then "sudo systemctl start vachak".`
	const holds = " is running, and holds the camera, the pins and the sound card"
	switch {
	case exists(v.system(serviceRuntime)) || store.InUse(v.system(serviceData)):
		v.warn("station", "the service"+holds, stopService)
	case store.InUse(v.config.Storage.Folder):
		v.warn("station", "a station"+holds, `To check those, stop "vachak run" with Ctrl+C, and run the doctor again.`)
	default:
		return
	}
	v.busy = true
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
