package doctor

import (
	"os"
	"path/filepath"
	"strings"
)

// checkPower reads the alarm of the kernel's raspberrypi-hwmon driver, which covers the last two seconds.
func (v *visit) checkPower() {
	read := func(dir, name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name)) // what is missing says nothing
		return strings.TrimSpace(string(text))
	}
	monitors, _ := filepath.Glob(v.system("/sys/class/hwmon/*")) // the pattern is valid
	for _, monitor := range monitors {
		if read(monitor, "name") != "rpi_volt" {
			continue
		}
		switch read(monitor, "in0_lcrit_alarm") {
		case "0":
			v.pass("power", "the voltage held while the processor was at work")
			return
		case "1":
			v.fail("power", "the voltage is too low, which slows the Pi and can spoil its card",
				"Use the Pi's own 5.1 V supply, not a phone charger, with a short cable. Give the speaker and the lamp a supply of their own.")
			return
		}
	}
	v.skip("power", "this machine does not report its voltage", "")
}
