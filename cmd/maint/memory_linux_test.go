//go:build e2e

package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// BenchmarkMemory gives the peak resident memory of the three real processes for a bundle of ten
// files, from their start until the DMI has switched.
func BenchmarkMemory(b *testing.B) {
	for _, megabytes := range []int64{20, 200} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			for b.Loop() {
				s := runningSite(b)
				var files []string
				for i := range 10 {
					files = append(files, "--data", s.filler(fmt.Sprint("file", i), megabytes*100_000))
				}
				upload := s.centre("upload", s.pack("1", files...))
				await(b, upload, "restarts to try it")
				b.ReportMetric(peakMegabytes(b, upload), "centre-MB")
				wantEnd(b, upload, 0)
				b.ReportMetric(peakMegabytes(b, s.Bridge), "bridge-MB")
				b.ReportMetric(peakMegabytes(b, s.DMI), "dmi-MB")
			}
		})
	}
}

func peakMegabytes(b *testing.B, process *rig.Process) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.OS().Pid))
	must(b, err)
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, err = fmt.Sscan(peak, &kibibytes)
	must(b, err)
	return kibibytes * 1024 / 1e6
}
