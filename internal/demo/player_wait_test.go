package demo

import (
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// holdReplay keeps the result of the shown run's replay back until release is called.
func (th *playerRig) holdReplay() (release func()) {
	result := <-th.shown.pending
	return func() { th.shown.pending <- result }
}

func TestKeysWaitForTheReplayOfALongRunWithoutBlocking(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(`without = "all"`+"\n"+`step = [{at = "1s", inject = "speed-flip"}]`))
	end := shortRun + time.Second
	th.reach(end)
	th.Do(bench.BackCycle)
	release := th.holdReplay()
	if s := th.press(bench.StepCycle, bench.StepCycle); s.Now != end-100*ms || !slices.Contains(s.Notices, catchingUp) {
		t.Errorf("during the replay: at %v, %v", s.Now, s.Notices)
	}
	release()
	if s := th.Snapshot(); s.Now != end+100*ms || len(s.Notices) > 0 {
		t.Errorf("after the replay: at %v, %v", s.Now, s.Notices)
	}

	th.Do(bench.BackCycle)
	th.holdReplay()
	if complete, err := th.CloseAtOnce(); complete || err == nil || len(th.entries("hazard")) == 0 {
		t.Errorf("quitting during a replay: complete is %t, and the hazard gives %v", complete, err)
	}
}
