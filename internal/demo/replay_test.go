package demo

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func TestAReplayShowsWhatTheCampaignSaw(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	for _, plan := range []trial.Plan{
		{Seed: 1, Faults: "blind", Double: true},
		{Seed: 2, Faults: "ram-stuck,corrupt,hang", Policy: modes.Never},
		{Seed: 3, Faults: "speed-flip,display-stuck", Without: event.EveryMechanism},
	} {
		for number := range 3 {
			want := must(plan.Trial(number).Play())
			run, err := finish(t, must(Replay(plan, number, trial.Origin{}, "")))
			if (err != nil) != (want.Outcome == trial.Hazard) || run.now.Milliseconds() != int64(want.Simulated) {
				t.Errorf("%s: ends at %v with %v, want %+v", plan.Replay(number), run.now, err, want)
			}
			if live := run.shown.sim.Snapshot().DMIs[0].Picture.Live; err == nil && live == (want.Outcome == trial.Safe) {
				t.Errorf("%s: live is %t, want %s", plan.Replay(number), live, want.Outcome)
			}
			for i, landing := range want.Landings {
				got := run.entries("fault")[i]
				if (trial.Landing{At: trial.Millis(math.Round(got.T * 1000)), Checkpoint: got.Checkpoint, Detail: got.Detail}) != landing {
					t.Errorf("%s: %+v, want %+v", plan.Replay(number), got, landing)
				}
			}
		}
	}
}

func TestAReplayWaitsJustBeforeItsFault(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, must(Replay(trial.Plan{Seed: 1, Faults: "flow-repeat"}, 0, trial.Origin{}, "")))
	s := th.watch(3 * time.Second)
	if !s.Playback.Paused || !strings.Contains(s.Scenario.Caption, "just before flow-repeat") || len(th.entries("fault")) > 0 {
		t.Fatalf("%+v", s.Playback)
	}
	if th.Do(bench.StepCycle); len(th.entries("fault")) != 1 {
		t.Error(th.text.String())
	}
}
