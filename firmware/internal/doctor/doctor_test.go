package doctor

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"vachak/firmware/internal/store"
)

func TestEveryModelReadsItsSampleAndAMisreadingFails(t *testing.T) {
	r := newRig(t)
	r.checkModels(t.Context())
	for _, sample := range Samples {
		r.want("model "+sample.Lang+" "+sample.Kind, OK)
	}
	all := Samples
	defer func() { Samples = all }()
	Samples = []Sample{{"en", mark, "48", ""}}
	r.checkModels(t.Context())
	r.want("model en marks", Failed, `"47" for "48"`)
}

func TestBadSettingsAndTheFilesThatTheyName(t *testing.T) {
	r := newRig(t)
	if r.checkSettings(r.write("bad.toml", "speech.sped = 1")) {
		t.Error("the other checks would go on")
	}
	r.want("settings", Failed, "speech.sped", "bad.toml")
	r.write("data/choices.json", "{")
	r.write("roster.csv", "Roll No,Name\n1,Asha\n")
	r.set("scan.model = 'absent'\nexam = {form = 'absent', roster = 'roster.csv'}", "")
	r.want("scan.model", Failed)
	r.want("exam.form", Failed)
	r.want("exam.roster", OK)
	r.want("choices", Warning)
}

func TestDictionariesAndPower(t *testing.T) {
	r := newRig(t)
	r.write("usr/share/hunspell/gu_IN.dic", "2\nઘર\nકમળ\n")
	r.checkDictionaries()
	r.want("dictionary gu", OK, "2 words")
	r.want("dictionary ne", Warning, "hunspell-ne")

	r.write("sys/class/hwmon/hwmon0/name", "cpu_thermal\n")
	r.write("sys/class/hwmon/hwmon1/name", "rpi_volt\n")
	for alarm, want := range map[string]Status{"": Skipped, "0\n": OK, "1\n": Failed} {
		r.write("sys/class/hwmon/hwmon1/in0_lcrit_alarm", alarm)
		r.checkPower()
		r.want("power", want)
	}
}

func TestTheDiskIsCheckedAndLeftAsItWas(t *testing.T) {
	r := newRig(t).set("", "")
	r.checkDisk()
	r.want("disk writing", OK)
	r.want("database", Skipped)
	if exists(r.system("data")) {
		t.Error("the data folder was made")
	}

	data := store.NewWriter(r.system("data"))
	must(t, errors.Join(data.Check(), data.Close()))
	before, err := os.ReadFile(data.DatabasePath())
	must(t, err)
	r.checkDisk()
	r.want("database", OK)
	after, _ := os.ReadFile(data.DatabasePath())
	if files, _ := os.ReadDir(r.system("data")); len(files) != 1 || !bytes.Equal(before, after) {
		t.Errorf("the folder was changed, and holds %v", files)
	}

	clear(after[len(after)/2:])
	r.write("data/vachak.db", string(after))
	r.checkDisk()
	r.want("database", Failed, "vachak export")

	must(t, os.RemoveAll(r.system("data")))
	r.write("data", "")
	r.checkDisk()
	r.want("disk writing", Failed, "storage.folder")
}

func TestTheRunningServiceIsLeftItsDevices(t *testing.T) {
	r := newRig(t)
	r.write("etc/vachak/vachak.toml", "storage.keep_days = 9")
	service := store.NewWriter(r.system(serviceData))
	defer service.Close()
	must(t, service.Check())
	r.program("aplay", "touch \"$0.played\"")
	r.checkSettings("")
	r.checkService()
	r.checkDevices(t.Context())
	r.want("settings", OK, r.system(serviceData))
	r.want("station", Warning, "systemctl stop vachak")
	for _, check := range []string{"camera", "buttons", "leds", "speaker"} {
		r.want(check, Skipped, "running")
	}
	if exists(r.system("bin/aplay.played")) {
		t.Error("the sound card was used")
	}
}

const nobody = 65534

// It runs in a process of its own, which cannot become root again.
func TestSudoLeavesNothingOfRoots(t *testing.T) {
	if dir := os.Getenv("VACHAK_DOCTOR_DATA"); dir != "" {
		found := map[string]Status{}
		v := &visit{Host: Host{Root: dir, Become: LeaveRoot, Report: func(finding Finding) { found[finding.Check] = finding.Status }}}
		v.checkSettings(dir + "/station.toml")
		v.checkDisk()
		if groups, _ := os.Getgroups(); os.Getuid() != nobody || slices.Contains(groups, 0) || found["database"] != OK || found["disk writing"] != Failed {
			t.Errorf("as user %d in %v, it found %v", os.Getuid(), groups, found)
		}
		return
	}
	r := newRig(t)
	r.write("station.toml", "storage.folder = 'data'")
	data := store.NewWriter(r.system("data"))
	must(t, errors.Join(data.Check(), data.Close(), os.Chmod(filepath.Dir(r.Root), 0o755), os.Chmod(r.Root, 0o755)))
	if os.Geteuid() != 0 || errors.Join(os.Chown(r.system("data"), nobody, nobody), os.Chown(data.DatabasePath(), nobody, nobody)) != nil {
		t.Skip("it needs root")
	}
	stray := r.system("data/pictures") // as an earlier command under sudo might leave
	must(t, os.Mkdir(stray, 0o755))
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "VACHAK_DOCTOR_DATA="+r.Root)
	if output, err := child.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	must(t, filepath.Walk(r.system("data"), func(path string, info fs.FileInfo, err error) error {
		if err == nil && path != stray && info.Sys().(*syscall.Stat_t).Uid != nobody {
			t.Errorf("%s is root's", path)
		}
		return err
	}))
}
