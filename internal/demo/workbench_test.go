package demo

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const fourErrors = `step = [{at = "1s", inject = "draw-error", every = "1s"}, {at = "4.5s", calm = true}]`

func TestALaneAddedLateIsTheLaneThatWasAlwaysThere(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(fourErrors))
	th.watch(6 * time.Second)
	up := bench.StepParameter{Lane: 3, Parameter: 1, Up: true}
	th.press(bench.OpenWorkbench{}, bench.CopyLane{Lane: 2}, up, up)
	th.watch(time.Second) // The run does not wait for them.
	lanes := th.settled().Lanes
	for i, want := range []string{
		"never|Gave up at 1.1 s: the policy never restarts.",
		"count|Gave up at 4.1 s: error 4 came with no restart left of 3.",
		"alpha-count|Gave up at 3.1 s: error 3 took the score to 3, and the limit is 3.",
		"alpha-count B|Restarted at 4.1 s: error 4 took the score to 4, still below 5.",
		"penalty-reward|Restarted at 4.1 s: error 4 took the score to 4, still below 6.",
	} {
		if got := lanes[i].Name + "|" + lanes[i].Why; got != want || (lanes[i].Train.Brake == etcs.EmergencyBrake) != (i < 3) {
			t.Errorf("%s, with %+v; want %s", got, lanes[i].Train, want)
		}
	}
	saved := th.Recording().TOML(".")
	again, err := finish(t, written(saved))
	if must(0, th.Close()); err != nil || again.text.String() != th.text.String() || th.entries("lane")[3].Settings != "alpha_threshold=5" {
		t.Errorf("%v\n%s\n%s", err, saved, &th.text)
	}
}

func TestTheWorkbenchRefusesWhatTheSettingsWould(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("[[lane]]\ncount_forgive_after = \"6s\"\ncount_restarts = 0"))
	th.press(bench.CopyLane{}, bench.CopyLane{}, bench.CopyLane{}, bench.CopyLane{}, bench.CopyLane{})
	for command, want := range map[bench.Command]string{
		bench.StepParameter{Parameter: 2}: "might never reach Safe", bench.StepParameter{Parameter: 1}: "no further", bench.CopyLane{}: "6 lanes already",
		bench.DropLane{Lane: 6}: "no such lane",
	} {
		if s := th.press(command); len(s.Notices) != 1 || !strings.Contains(s.Notices[0], want) || s.Lanes[0].Parameters[2].Value != "6s" {
			t.Errorf("%+v: %v", command, s.Notices)
		}
	}
	th.settled()
}

func TestAChangedLaneIsNoLongerHeldToItsExpectations(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(fourErrors+`
lane = [{name = "tight", count_restarts = 1}, {name = "loose", count_restarts = 9}]
expect = [{lane = "tight", event = "mode", to = "safe"}, {lane = "loose", event = "error", count = 2, before = "2.5s"}]`))
	th.watch(3 * time.Second)
	p := th.press(bench.StepParameter{Parameter: 1, Up: true})
	if decided := th.entries("expectation"); len(p.Scenario.Expectations) != 1 || len(decided) != 1 || decided[0].T != 2.5 || p.Lanes[0].Name != "count" {
		t.Errorf("%+v\n%s", p, &th.text)
	}
	th.settled()
}

func TestAHistoryEndsNoRunEarlyAndKeepsNoneGoing(t *testing.T) {
	t.Parallel()
	run, err := finish(t, written(`step = [{at = "1s", inject = "draw-error", every = "~1s"}]`))
	if err != nil || run.now > time.Minute || run.entries("summary")[0].Mode != "safe" {
		t.Errorf("at %v: %v\n%s", run.now, err, &run.text)
	}
}
