package camera

import (
	"image"
	"io/fs"
)

// module2Sensor matches, under /sys, the sensor of a Camera Module 2 that its driver has found.
const module2Sensor = "bus/i2c/drivers/imx219/*-00*"

// The only modes in which a Camera Module 2 uses its whole sensor.
var module2Binned, module2Full = image.Pt(1640, 1232), image.Pt(3280, 2464)

// uncroppedSize returns the size to ask of rpicam-vid. Asked for a wide picture, it gives a Camera Module 2
// a mode that sees only the middle of the page, so that camera gets the nearer of its whole modes.
func uncroppedSize(sys fs.FS, asked image.Point) image.Point {
	if found, _ := fs.Glob(sys, module2Sensor); len(found) == 0 { // the pattern is valid
		return asked
	}
	if asked.X-module2Binned.X < module2Full.X-asked.X {
		return module2Binned
	}
	return module2Full
}
