package maint_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/maint/centre"
)

// The links measured in "Design and Evaluation of a Safe Driver Machine Interface", table 2. Their
// rates are TCP's goodput, so lost frames are already paid for.
var radios = []struct {
	name      string
	rate      float64
	roundTrip time.Duration
}{
	{"630KBps_72ms", 630_000, 72 * time.Millisecond},
	{"397KBps_100ms", 397_000, 100 * time.Millisecond},
	{"89KBps_501ms", 89_000, 501 * time.Millisecond},
}

var jobBytes = flag.Int64("job-bytes", 2_000_000, "size of the ten files in TestRadioJob together")

const jobResult = "job took %f s, status took %f s"

// TestRadioJob uploads ten files while a second operator asks for the status. The job lasts from
// the first dial until the DMI has checked the bundle and switched.
func TestRadioJob(t *testing.T) {
	testsize.SkipIfShort(t)
	for _, radio := range radios {
		t.Run(radio.name, func(t *testing.T) {
			inDepot(t, func(d *depot) {
				path := d.pack(1, "one", slices.Repeat([]int64{*jobBytes / 10}, 10)...)
				var job, status time.Duration
				var asking sync.WaitGroup
				c, other, began := d.centre(), d.centre(), time.Now()
				c.Say = func(format string, _ ...any) {
					if strings.Contains(format, "has checked") {
						job = time.Since(began)
					}
				}
				ask := func() { status = timeStatus(d.t, other) }
				must(d.t, uploadFrom(d.t.Context(), c, path, midway(func() { asking.Go(ask) })))
				asking.Wait()
				d.wantRunning(1, "one")
				if least := time.Duration(float64(*jobBytes) / radio.rate * float64(time.Second)); job < least {
					d.t.Errorf("the job took %s, but the link needs %s", job, least)
				}
				d.t.Logf(jobResult, job.Seconds(), status.Seconds())
			}, func(d *depot) { d.wireless.rate, d.wireless.roundTrip = radio.rate, radio.roundTrip })
		})
	}
}

func timeStatus(t *testing.T, c *centre.Centre) time.Duration {
	asked := time.Now()
	if _, _, err := c.Status(t.Context()); err != nil {
		t.Error(err)
	}
	return time.Since(asked)
}

// BenchmarkRadio is the paper's job: 20 MB in ten files. Only a test can have the virtual clock, so
// it runs TestRadioJob in a process of its own.
func BenchmarkRadio(b *testing.B) {
	const size, limitSeconds, shareMin = 20_000_000, 300, 0.9
	for _, radio := range radios {
		b.Run(radio.name, func(b *testing.B) {
			var job, status float64
			for b.Loop() {
				output, err := exec.Command(os.Args[0], "-test.v", "-test.run=^TestRadioJob$/"+radio.name, fmt.Sprint("-job-bytes=", size)).CombinedOutput()
				if err != nil {
					b.Fatalf("%v\n%s", err, output)
				}
				_, err = fmt.Sscanf(string(output[strings.Index(string(output), "job took"):]), jobResult, &job, &status)
				must(b, err)
			}
			share := size / job / radio.rate
			b.ReportMetric(job, "job-s")
			b.ReportMetric(100*share, "%-of-link")
			b.ReportMetric(status, "status-s")
			if job > limitSeconds || share < shareMin {
				b.Errorf("the job took %.1f s at %.1f %% of the link's rate", job, 100*share)
			}
		})
	}
}
