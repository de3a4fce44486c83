//go:build matprofile

package endurance

import "gocv.io/x/gocv"

func init() { gauges = append(gauges, gauge{"Mats", gocv.MatProfile.Count, 0}) }
