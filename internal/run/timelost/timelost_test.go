package timelost_test

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const second = time.Second

// journey is a whole simulated run over a short line with one stop.
type journey struct {
	arrival    time.Duration // zero if the train did not arrive
	last, most bench.TimeLost
	steepest   time.Duration // the greatest change of the figure within a second
}

func travel(t *testing.T, adjust func(*sim.Config), cues ...sim.Cue) (j journey) {
	t.Helper()
	line, err := evc.NewLine("Short", []evc.Section{{To: 500, Limit: 60}}, []evc.Stop{{At: 250, Name: "Halt"}})
	if err != nil {
		t.Fatal(err)
	}
	config := sim.Config{Config: unit.DefaultConfig(), Line: line, Seed: 1}
	config.MeasureTimeLost, config.EVC.Dwell = true, 8*second
	if adjust != nil {
		adjust(&config)
	}
	run, err := sim.New(config)
	if err != nil {
		t.Fatal(err)
	}
	for _, cue := range cues {
		run.Schedule(cue)
	}
	for now := time.Duration(0); now < 240*second && j.arrival == 0; now += second / 5 {
		run.Advance(now)
		if run.Totals().Arrived {
			j.arrival = now
		} else if now%second != 0 {
			continue
		}
		lost := run.Snapshot().EVC.TimeLost
		j.steepest = max(j.steepest, (lost.Time - j.last.Time).Abs())
		j.last, j.most.Time = lost, max(j.most.Time, lost.Time)
	}
	return j
}

func inject(at time.Duration, fault string) sim.Cue {
	return sim.Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: fault}}
}

func replace(at time.Duration) sim.Cue {
	return sim.Cue{At: at, Command: bench.Replace{Unit: event.DMI}}
}

func drive(at time.Duration, command evc.Command) sim.Cue {
	return sim.Cue{At: at, Command: bench.Drive{Command: command}}
}

// The figure is checked against a second, whole simulation with a real DMI and no faults.
func TestTheTimeLostIsTheDelayAgainstARunWithoutFaults(t *testing.T) {
	t.Parallel()
	withSpare := func(c *sim.Config) { c.Spare = true }
	onTime := travel(t, nil).arrival
	for name, j := range map[string]journey{
		"a new unit":      travel(t, nil, inject(10*second, "rom-corrupt"), replace(30*second)),
		"at the platform": travel(t, nil, inject(onTime/2, "power-off"), replace(onTime/2+20*second)),
		"the spare":       travel(t, withSpare, inject(10*second, "power-off")),
	} {
		delay := j.arrival - onTime
		if delay < 5*second || (j.last.Time-delay).Abs() > second/2 || j.steepest > 3*second {
			t.Errorf("%s: the train was %v late, but the meter says %+v", name, delay, j)
		}
	}
}

func TestNoTimeIsLostWithoutAFaultThatBrakes(t *testing.T) {
	t.Parallel()
	for name, j := range map[string]journey{
		"a restart":    travel(t, nil, inject(10*second, "hang")),
		"a cold start": travel(t, func(c *sim.Config) { c.EVC.Cold = true }),
		"a trip, acyclic": travel(t, func(c *sim.Config) { c.EVC.Protocol = etcs.Acyclic },
			drive(8*second, evc.EmergencyStop)),
		"driving by hand": travel(t, nil, drive(5*second, evc.MoreBrake), drive(15*second, evc.DriveCarefully)),
	} {
		if j.arrival == 0 || !j.last.Known || j.most.Time > second/5 {
			t.Errorf("%s: %+v", name, j)
		}
	}
}

func TestTheTimeLostIsUnknownAfterACommandAtAnotherSpeed(t *testing.T) {
	t.Parallel()
	j := travel(t, nil, inject(10*second, "rom-corrupt"), replace(20*second),
		drive(30*second, evc.MoreThrottle), drive(31*second, evc.DriveCarefully))
	if j.last.Known {
		t.Errorf("%+v", j)
	}
}
