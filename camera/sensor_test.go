package camera

import (
	"image"
	"testing"
	"testing/fstest"
)

func TestCameraModule2IsNeverCropped(t *testing.T) {
	module2 := fstest.MapFS{"bus/i2c/drivers/imx219/10-0010": {}}
	module3 := fstest.MapFS{"bus/i2c/drivers/imx219/bind": {}, "bus/i2c/drivers/imx708/10-001a": {}}
	for asked, want := range map[image.Point]image.Point{
		{640, 480}: {1640, 1232}, {1920, 1080}: {1640, 1232}, {2304, 1296}: {1640, 1232}, {4608, 2592}: {3280, 2464},
	} {
		if got, other := uncroppedSize(module2, asked), uncroppedSize(module3, asked); got != want || other != asked {
			t.Errorf("asked for %v, Module 2 gets %v and Module 3 %v", asked, got, other)
		}
	}
}
