package demo

import (
	"bytes"
	"fmt"
	"net/netip"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

func inject(fault string) bench.Inject { return bench.Inject{Unit: event.DMI, Fault: fault} }

func (th *playerRig) press(commands ...bench.Command) bench.Snapshot {
	for _, command := range commands {
		th.Do(command)
	}
	return th.Snapshot()
}

// settled is the snapshot once every simulation has caught up.
func (th *playerRig) settled() bench.Snapshot {
	th.Settle()
	return th.Snapshot()
}

func sameRun(t *testing.T, when string, got, want bench.Snapshot) {
	t.Helper()
	got.Playback, got.Scenario, got.Lanes = want.Playback, want.Scenario, want.Lanes
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s the run is at %v with %d events, and not as it was at %v with %d", when, got.Now, got.EventCount, want.Now, want.EventCount)
	}
}

func TestEachCycleBackAndForthIsAsItWas(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	th := newPlayerRig(t, written(`step = [{at = "300ms", inject = "corrupt", every = "~400ms"}]`))
	seen, logs := []bench.Snapshot{th.press(bench.TogglePause)}, []string{th.text.String()}
	for cycle := range 25 {
		if cycle == 10 {
			th.Do(inject("display-stuck"))
		}
		seen, logs = append(seen, th.press(bench.StepCycle)), append(logs, th.text.String())
	}
	if mode := seen[25].DMIs[0].Diagnostics.Mode; mode != etcs.DMISafe {
		t.Fatal(mode)
	}
	for cycle := 24; cycle >= 0; cycle-- {
		sameRun(t, "in the kept snapshot", th.press(bench.BackCycle), seen[cycle])
		if sameRun(t, "played again", th.settled(), seen[cycle]); standing(th.text.String()) != standing(logs[cycle]) {
			t.Fatalf("the log at cycle %d:\n%s", cycle, &th.text)
		}
	}
	if notices := th.press(bench.BackCycle).Notices; len(notices) != 1 {
		t.Error(notices)
	}
	th.noticeUntil = 0
	for cycle := 1; cycle <= 25; cycle++ {
		sameRun(t, "stepping on", th.press(bench.StepCycle), seen[cycle])
	}
}

func TestGoingBackOutOfSafeOpensAnotherPath(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	th.watch(1050 * ms)
	th.press(bench.SetPolicy{Policy: modes.Never}, inject("hang"))
	th.Do(bench.SetLayout{Layout: cab.Layout{Compact: true}})
	th.watch(30 * time.Second) // Longer than the recent snapshots are kept.
	s := th.press(bench.BackToFault)
	if s.Now != 1050*ms || !s.Playback.Paused || s.Playback.Undone != 1 || len(th.entries("policy")) != 1 || len(th.entries("fault")) != 0 {
		t.Fatalf("at %v: %+v\n%s", s.Now, s.Playback, &th.text)
	}
	th.Do(bench.TogglePause)
	d := th.watch(2 * time.Second).DMIs[0]
	if d.Diagnostics.Mode != etcs.DMINormal || !d.Picture.Layout.Compact || strings.Contains(standing(th.text.String()), "safe") {
		t.Errorf("%v, %+v\n%s", d.Diagnostics, d.Picture.Layout, &th.text)
	}
}

// standing is a log without what was taken back, and without the numbers of its lines.
func standing(log string) string {
	log = regexp.MustCompile(`(?m)^.*"event":"(taken-back|rewind)".*\n`).ReplaceAllString(log, "")
	return regexp.MustCompile(`"n":\d+,`).ReplaceAllString(log, "")
}

func TestWhatWasTakenBackStaysInTheLogUnderAKindOfItsOwn(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	th.watch(time.Second)
	before := strings.Count(th.text.String(), "\n")
	th.Do(inject("rom-corrupt"))
	th.watch(8 * time.Second)
	shown := strings.Count(th.text.String(), "\n") - before
	th.press(bench.BackToFault)
	log := th.text.String()
	for _, want := range []string{`"was":"fault","name":"rom-corrupt"`, `"was":"brake"`, fmt.Sprintf(`"rewind","from_n":%d,"from_t":9}`, before+1)} {
		if !strings.Contains(log, want) || len(th.entries("taken-back")) != shown || len(th.entries("fault")) > 0 {
			t.Fatalf("want %d events taken back, and %s:\n%s", shown, want, log)
		}
	}
}

func TestBackToFaultWalksThroughEveryKindOfFault(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	th := newPlayerRig(t, written(`step = [{at = "1s", inject = "cut-a"}, {at = "2s", inject = "intermittent"}, {at = "3s", speed = 16}]`))
	th.watch(4 * time.Second)
	for _, want := range []time.Duration{17 * time.Second, 1900 * ms, 900 * ms, 900 * ms} {
		if s := th.press(bench.BackToFault); s.Now != want || (s.Playback.Speed == 16) != (want > 3*time.Second) {
			t.Errorf("at %v and speed %v, want %v", s.Now, s.Playback.Speed, want)
		}
	}
	th.settled()
}

func TestBackToTheFirstFaultOfAHistoryTakesTheHistoryBack(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	th.watch(time.Second)
	th.Do(bench.Recur{Unit: event.EVC, Fault: "repeat", Rhythm: faultinject.Rhythm{Every: time.Second}})
	th.watch(1500 * ms)
	for _, repeating := range []int{1, 0} {
		if s := th.press(bench.BackToFault); len(s.Repeating) != repeating || len(th.entries("fault")) != repeating {
			t.Errorf("at %v: %v\n%s", s.Now, s.Repeating, &th.text)
		}
	}
	th.settled()
}

func TestARewindReopensExpectationsAndLanes(t *testing.T) {
	t.Parallel()
	const text = `duration = "3s"
compare = ["never"]
step = [{at = "1s", inject = "hang", caption = "Now"}]
expect = [{event = "mode", to = "safe", policy = "never"}, {event = "error", count = 1}]`
	th := newPlayerRig(t, written(text))
	th.watch(4 * time.Second)
	p := th.press(bench.BackToFault)
	if p.Playback.Ended || p.Scenario.Caption != "" || p.Scenario.Expectations[0].State != bench.Pending || p.Lanes[0].Errors != 0 {
		t.Errorf("%+v", p)
	}
	th.settled()
	th.Do(bench.TogglePause)
	th.watch(4 * time.Second)
	straight, _ := finish(t, written(text))
	if err := th.Close(); err != nil || standing(th.text.String()) != standing(straight.text.String()) {
		t.Errorf("%v\n%s", err, &th.text)
	}
}

func TestALogThatCannotBeCutSaysWhatIsVoid(t *testing.T) {
	t.Parallel()
	var pipe strings.Builder
	p := NewPlayer(must(Start(written("seed = 1"), &pipe)), Stage{Clock: func() time.Duration { return 0 }})
	for _, command := range []bench.Command{inject("cut-a"), bench.StepCycle, bench.BackToFault} {
		p.Do(command)
	}
	if must(0, p.run.Close()); !strings.Contains(pipe.String(), `"t":0,"unit":"dmi","event":"rewind"`) {
		t.Error(pipe.String())
	}
}

func TestARetracedCaptureLacksWhatWasTakenBack(t *testing.T) {
	t.Parallel()
	var retraced, straight bytes.Buffer
	into := func(b *bytes.Buffer) func(time.Duration, netip.AddrPort, netip.AddrPort, []byte) {
		return func(_ time.Duration, _, _ netip.AddrPort, frame []byte) { b.Write(frame) }
	}
	th := newPlayerRig(t, written("seed = 1"))
	th.watch(time.Second)
	th.Do(inject("cut-a"))
	th.watch(time.Second)
	th.press(bench.BackToFault, inject("cut-b"), bench.StepCycle, bench.StepCycle)
	script := scriptOf(th.Recording())
	script.Tap = into(&straight)
	_, err := finish(t, script)
	if must(0, th.Retrace(into(&retraced))); err != nil || !th.Rewound() || straight.Len() == 0 || !bytes.Equal(retraced.Bytes(), straight.Bytes()) {
		t.Error(err, retraced.Len(), straight.Len())
	}
}

// BenchmarkRewind goes back in a run of ten minutes, with a spare: until the screen has the picture, and
// until the run can go on.
func BenchmarkRewind(b *testing.B) {
	p := NewPlayer(must(Start(written("spare = true"), &tape{})), Stage{Clock: func() time.Duration { return 0 }})
	p.reach(10 * time.Minute)
	var shown time.Duration
	for b.Loop() {
		began := time.Now()
		p.Do(bench.BackCycle)
		p.Snapshot()
		shown += time.Since(began)
		p.Do(bench.StepCycle)
	}
	b.ReportMetric(shown.Seconds()*1000/float64(b.N), "ms-to-picture")
}
