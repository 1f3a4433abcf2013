package workbench

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// rig is a simulated DMI with a live workbench.
type rig struct {
	Live
	*testing.T
	run *sim.Sim
}

func newRig(t *testing.T, policy modes.Policy) *rig {
	t.Helper()
	line, err := evc.NewLine("Plain", []evc.Section{{To: 20_000, Limit: 100}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	config := sim.Config{Config: unit.DefaultConfig(), Line: line, Seed: 1}
	config.Policy = policy
	r := &rig{T: t}
	if r.run, err = sim.New(config); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rig) wait(length time.Duration) bench.Snapshot {
	r.run.Advance(r.run.Now() + length)
	s := r.run.Snapshot()
	r.Follow(&s, unit.DefaultConfig().DMI.Sweep)
	return s
}

func (r *rig) errors(count int, gap time.Duration) {
	for range count {
		r.wait(gap)
		r.run.Do(bench.Inject{Unit: event.DMI, Fault: "draw-error"})
	}
	r.wait(2 * time.Second)
}

func (r *rig) lane(name string) bench.Lane {
	r.Helper()
	for _, lane := range r.wait(0).Lanes {
		if lane.Name == name {
			return lane
		}
	}
	r.Fatalf("there is no lane %q", name)
	return bench.Lane{}
}

func modeOf(lane bench.Lane) event.Mode { return lane.Modes[len(lane.Modes)-1].Mode }

func TestALaneAgreesWithADMIThatReallyHasItsPolicy(t *testing.T) {
	t.Parallel()
	r := newRig(t, modes.PenaltyReward)
	r.errors(4, 2*time.Second)
	r.Do(bench.OpenWorkbench{}) // Errors from before it was opened count too.
	for _, policy := range []modes.Policy{modes.Never, modes.Count, modes.AlphaCount, modes.Window} {
		other := newRig(t, policy)
		other.errors(4, 2*time.Second)
		other.Do(bench.OpenWorkbench{})
		got, want := r.lane(policy.String()), other.lane(policy.String())
		if got.Real || !want.Real || modeOf(got) != event.Safe || got.Note != want.Note ||
			got.Modes[len(got.Modes)-1] != want.Modes[len(want.Modes)-1] || got.Outages.Total != want.Outages.Total {
			t.Errorf("replayed: %+v\nreal: %+v", got, want)
		}
	}
}

func TestALaneIsUnknownAfterTheRealPolicyGaveUpUntilTheUnitIsReplaced(t *testing.T) {
	t.Parallel()
	r := newRig(t, modes.Never)
	r.wait(0)
	r.Do(bench.OpenWorkbench{})
	r.errors(1, time.Second)
	if lane := r.lane("count"); modeOf(lane) != bench.UnknownMode || lane.Outages.Count != 0 {
		t.Errorf("%+v", lane)
	}
	r.run.Do(bench.Replace{Unit: event.DMI})
	r.wait(2 * time.Second)
	if lane := r.lane("count"); modeOf(lane) != event.Normal || lane.Unit != 2 || lane.Errors != 0 || lane.Score != 0 {
		t.Errorf("%+v", lane)
	}
	r.errors(1, 0)
	if lane := r.lane("never"); lane.Note != "Safe at error 1" || !strings.HasPrefix(lane.Why, "Gave up unit 2 at") {
		t.Errorf("%+v", lane)
	}
}

func TestACopyOfTheDMIsLaneChangesOnlyItself(t *testing.T) {
	t.Parallel()
	r := newRig(t, modes.Count)
	r.errors(2, time.Second)
	r.Do(bench.OpenWorkbench{})
	fewer := bench.StepParameter{Lane: 1, Parameter: 1}
	for _, command := range []bench.Command{bench.CopyLane{}, fewer, fewer} {
		if forDMI := r.Do(command); forDMI != nil {
			t.Errorf("%+v gives the DMI %+v", command, forDMI)
		}
	}
	if modeOf(r.lane("count B")) != event.Safe || modeOf(r.lane("count")) != event.Normal {
		t.Errorf("%+v", r.wait(0).Lanes)
	}
	for command, want := range map[bench.Command]string{
		bench.DropLane{}: "the DMI itself", bench.CopyLane{}: "6 lanes", bench.DropLane{Lane: 6}: "no such lane",
	} {
		r.Do(command)
		if notices := r.wait(0).Notices; len(notices) != 1 || !strings.Contains(notices[0], want) {
			t.Errorf("%+v: %v", command, notices)
		}
	}
}

func TestMissedEventsLeaveNoLaneThatGuesses(t *testing.T) {
	r := newRig(t, modes.Count)
	r.wait(0)
	r.Do(bench.OpenWorkbench{})
	s := r.run.Snapshot()
	s.EventCount += 10_000
	r.Follow(&s, time.Second)
	if len(s.Lanes) != 1 || modeOf(s.Lanes[0]) != bench.UnknownMode {
		t.Errorf("%+v", s.Lanes)
	}
}

func TestEveryRestartSettingHasAParameterThatSetsIt(t *testing.T) {
	covered := map[string]bool{}
	for _, policy := range modes.Policies() {
		c := Choice{policy, modes.DefaultRules()}
		for i, p := range c.parameters() {
			changed, err := c.Step(i, true)
			settings := config.DefaultSettings()
			settings.Policy = policy
			if err == nil {
				settings, err = config.Assign(settings, []string{"restart." + p.setting + "=" + p.text(&changed)})
			}
			if got := (Choice{settings.Policy, settings.DMI.Rules}); err != nil || got != changed {
				t.Errorf("%s: %v; %+v", p.setting, err, got)
			}
			covered[p.setting] = true
		}
	}
	if all := new(config.Settings).RestartSettings(); len(covered) != len(all) {
		t.Errorf("the workbench changes %d of the %d restart settings: %v", len(covered), len(all), covered)
	}
}

func TestAScoreBelowItsThresholdNeverReadsAsReached(t *testing.T) {
	for score, want := range map[float64]string{3.276: "3.28", 2.9996: "2.9996", 3: "3", 1000: "1000"} {
		if got := bench.ScoreText(score, 3); got != want {
			t.Errorf("%v: %s, want %s", score, got, want)
		}
	}
}

func TestEachRestartIsReplayedWithThePaceThatItHad(t *testing.T) {
	r := newRig(t, modes.Count)
	r.wait(time.Second)
	r.Do(bench.OpenWorkbench{})
	r.Do(bench.DropLane{Lane: 1})
	r.Do(bench.CopyLane{Lane: 0}) // This lane keeps its own rules.
	rules := modes.DefaultRules()
	rules.RestartDuration = 3 * time.Second
	r.run.Do(bench.SetRules{Rules: rules})
	r.wait(200 * time.Millisecond)
	r.run.Do(bench.Inject{Unit: event.DMI, Fault: "draw-error"})
	r.wait(4 * time.Second)
	r.run.Do(bench.SetRules{Rules: modes.DefaultRules()})
	lanes := r.wait(200 * time.Millisecond).Lanes
	for _, lane := range lanes {
		if lane.Modes[len(lane.Modes)-1].Mode != event.Normal || lane.Outages.Total < 2*time.Second {
			t.Errorf("%s: %v", lane.Name, lane.Modes)
		}
	}
	if len(lanes) < 3 {
		t.Errorf("only %d lanes", len(lanes))
	}
}
