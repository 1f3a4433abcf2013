package judge

import (
	"testing"
	"time"
)

// Verifies: SR-29.
func TestTheBrakeCheckAddsUpShortOutages(t *testing.T) {
	const look = 100 * time.Millisecond
	for name, c := range map[string]struct {
		blind, period, brakedEvery int // in looks
		hazards                    int
	}{
		"a third of the time":                {10, 30, 0, 0},
		"half of the time":                   {10, 20, 0, 1},
		"four fifths, in outages of 0.4 s":   {4, 5, 0, 1},
		"half, and braked before the limit":  {10, 20, 400, 0},
		"outages shorter than the EVC looks": {1, 2, 0, 0},
	} {
		check := BrakeCheck{Timeout: 3 * time.Second, OutageMax: 20 * time.Second, OutageWindow: time.Minute,
			Delay: time.Second, EVCCycle: 2 * look, Cycle: look}
		for n := range 3000 {
			cabs := map[bool]int{true: 1}[n%c.period < c.period-c.blind]
			check.Look(time.Duration(n)*look, cabs, c.brakedEvery == 0 || n%c.brakedEvery > 0)
		}
		if got := check.Findings().Hazards; got != c.hazards {
			t.Errorf("%s: %d hazards", name, got)
		}
	}
}
