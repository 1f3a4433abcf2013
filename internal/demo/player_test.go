package demo

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func TestThePlayerKeepsThePaceThatIsAskedFor(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	for _, c := range []struct {
		keys     []bench.Play
		inSecond time.Duration
	}{
		{nil, time.Second},
		{[]bench.Play{bench.TogglePause}, 0},
		{[]bench.Play{bench.TogglePause, bench.Faster, bench.Faster}, 4 * time.Second},
		{[]bench.Play{bench.StepCycle, bench.StepCycle}, 200 * ms},
		{[]bench.Play{bench.TogglePause, bench.Slower, bench.Slower, bench.Slower, bench.Slower}, 250 * ms},
		{[]bench.Play{bench.Slower, bench.Slower, bench.Slower, bench.Slower}, 62 * ms},
	} {
		from := th.now
		for _, key := range c.keys {
			th.Do(key)
		}
		if passed := th.watch(time.Second).Now - from; (passed - c.inSecond).Abs() > ms {
			t.Errorf("after %v a second lasts %v, want %v", c.keys, passed, c.inSecond)
		}
	}
}

func TestAStoppedDemoDoesNotRaceToCatchUp(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	th.clock += time.Hour
	if now := th.watch(time.Second).Now; now > time.Second+catchUpMax {
		t.Error(now)
	}
}

func TestAWrongSpeedStandsLongEnoughToBeSeen(t *testing.T) {
	t.Parallel()
	for _, speed := range []string{"1", "64"} {
		th := newPlayerRig(t, written(`without = "all"`+"\n"+`step = [{at = "0s", speed = `+speed+`}, {at = "1s", inject = "speed-flip"}]`))
		var wrongFor time.Duration
		for th.now < 2*time.Second {
			s := th.watch(50 * ms)
			if reading, _ := cab.Read(&s.DMIs[0].Picture.Cells); s.Verdict.HazardNow && reading.Speed > 12 {
				wrongFor += 50 * ms
			}
		}
		if wrongFor < hazardHold || wrongFor > hazardHold+300*ms {
			t.Errorf("at speed %s it stands for %v", speed, wrongFor)
		}
	}
}

func TestAScenarioPausesWhereItSaysAndAtItsEnd(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(`duration = "2s"
step = [{at = "730ms", caption = "Look", pause = true}]
expect = [{event = "error", count = 0}]`))
	if s := th.watch(2 * time.Second); s.Now != 730*ms || s.Scenario.Caption != "Look" || s.Scenario.Expectations[0].State != bench.Pending {
		t.Errorf("at %v: %+v", s.Now, s.Playback)
	}
	th.Do(bench.TogglePause)
	if s := th.watch(2 * time.Second); s.Now != 2*time.Second || !s.Playback.Ended || s.Scenario.Expectations[0].State != bench.Met {
		t.Errorf("at %v: %+v", s.Now, s.Playback)
	}
	th.Do(bench.TogglePause)
	if s := th.watch(time.Second); s.Now != 3*time.Second || s.Playback.Ended || th.quit {
		t.Errorf("at %v: %+v", s.Now, s.Playback)
	}
}

func TestThePlayerQuitsWhenTheTimeIsUp(t *testing.T) {
	t.Parallel()
	script := written("seed = 1")
	script.StopAt = 420 * ms
	if th := newPlayerRig(t, script); th.watch(time.Second).Now != script.StopAt || !th.quit {
		t.Error(th.now, th.quit)
	}
}

func TestTheScreenDecidesTheLayout(t *testing.T) {
	t.Parallel()
	for compact, notices := range map[bool]int{true: 0, false: 1} {
		th := newPlayerRig(t, written(`step = [{at = "100ms", layout = "compact"}]`))
		th.Do(bench.SetLayout{Layout: cab.Layout{Compact: compact}})
		if s := th.watch(time.Second); s.DMIs[0].Picture.Layout.Compact != compact || len(s.Notices) != notices {
			t.Errorf("%+v, %v", s.DMIs[0].Picture.Layout, s.Notices)
		}
	}
}

// Verifies: SR-16.
func TestAHeldEnterAnswersNothingInFastForward(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(`driver = "manual"
evc = {ack_interval = "0s", ack_timeout = "1m"}
step = [{at = "0s", speed = 16}, {at = "2s", command = "request"}]`))
	enter := bench.Press{Unit: event.DMI, Key: board.Enter}
	for range 8 {
		th.Do(enter)
		th.watch(60 * ms)
	}
	if acks := th.entries("ack"); len(acks) != 1 {
		t.Fatalf("held: %+v", acks)
	}
	th.watch(quietGap)
	th.Do(enter)
	th.watch(50 * ms)
	if acks := th.entries("ack"); len(acks) != 2 || acks[1].State != "answered" {
		t.Errorf("pressed anew: %+v", acks)
	}
}

func TestTheTourTakesThreeMinutes(t *testing.T) {
	t.Parallel()
	tour, pages := must(Open("tour")), map[bench.Page]bool{}
	took, since, speed := hazardHold, time.Duration(0), 1.0
	for _, cue := range append(tour.Cues, sim.Cue{At: tour.Duration}) {
		took, since = took+time.Duration(float64(cue.At-since)/speed), cue.At
		switch c := cue.Command.(type) {
		case bench.SetSpeed:
			speed = c.Speed
		case bench.Show:
			pages[c.Page] = true
		}
	}
	if took < 170*time.Second || took > 3*time.Minute+2*time.Second || len(pages) != 3 {
		t.Errorf("it takes %v, and shows %v", took, pages)
	}
}
