// Package race times jobs side by side in a benchmark, so that whatever else the machine is doing slows all alike.
package race

import (
	"testing"
	"time"

	"vachak/pipeline/internal/support/stat"
)

// Run does the jobs by turns on each of count inputs, for as long as the benchmark lasts. It returns
// each job's median milliseconds on each input.
func Run(b *testing.B, count int, jobs ...func(input int)) (medians [][]float64) {
	b.Helper()
	times := make([][]float64, len(jobs)*count)
	for b.Loop() {
		for input := range count {
			for j, job := range jobs {
				start := time.Now()
				job(input)
				times[j*count+input] = append(times[j*count+input], time.Since(start).Seconds()*1000)
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	medians = make([][]float64, len(jobs))
	for i, all := range times {
		medians[i/count] = append(medians[i/count], stat.Median(all))
	}
	return medians
}

// Pair is Run for two jobs and one input.
func Pair(b *testing.B, first, second func()) (firstTime, secondTime float64) {
	b.Helper()
	medians := Run(b, 1, func(int) { first() }, func(int) { second() })
	return medians[0][0], medians[1][0]
}
