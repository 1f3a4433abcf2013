package watch

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

const cycle = 200 * time.Millisecond

// answers gives a DMI's status in a cycle, or nil. The cycle's number is that of the last Order.
type answers func(n uint32) *etcs.DmiStatus

func showing(order uint32) *etcs.DmiStatus {
	return &etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: order}
}

// failing is a DMI that is without a picture for the last cycles of each period.
func failing(cycles, period uint32) answers {
	return func(n uint32) *etcs.DmiStatus {
		if n%period >= period-cycles {
			return &suspect
		}
		return showing(n)
	}
}

// play runs a watch for some cycles, or until its first failure.
func play(protocol etcs.Protocol, cycles uint32, dmi answers) (w *Watch, at time.Duration, cause event.BrakeCause) {
	w = &Watch{Times: changed().Times, Protocol: protocol}
	for n := uint32(1); n <= cycles && cause == ""; n++ {
		var answer *etcs.Answer
		if status := dmi(n); status != nil {
			answer = &etcs.Answer{Status: *status}
		}
		at = time.Duration(n) * cycle
		w.Hear(at, 0, true, answer, n+1)
		cause = w.Judge(at, false)
	}
	return w, at, cause
}

// Verifies: SR-29.
func TestWhichDisplaysAreBrakedForAndWhen(t *testing.T) {
	every := func(cycles uint32) answers {
		return func(n uint32) *etcs.DmiStatus { return map[bool]*etcs.DmiStatus{true: showing(n)}[n%cycles == 1] }
	}
	for name, c := range map[string]struct {
		dmi   answers
		cause event.BrakeCause
		at    float64
	}{
		"away a third of the time":   {failing(5, 15), "", 600},
		"away half of the time":      {failing(5, 10), event.DMIUnsteady, 41.2},
		"a slow cycle":               {every(6), "", 600},
		"silent for 2 s at a time":   {every(10), event.DMIUnsteady, 23.8},
		"two old pictures in turn":   {func(n uint32) *etcs.DmiStatus { return showing(min(n, 10+n%2)) }, event.DMITimeout, 5.2},
		"pictures at half the speed": {func(n uint32) *etcs.DmiStatus { return showing(n / 2) }, event.DMITimeout, 15},
	} {
		if _, at, cause := play(etcs.Cyclic, 3000, c.dmi); cause != c.cause || at.Seconds() != c.at {
			t.Errorf("%s: %q at %s", name, cause, at)
		}
	}
}

func TestOutagesAreCountedOnlyUnderTheCyclicProtocolAndAfterTheFirstPicture(t *testing.T) {
	if w, _, cause := play(etcs.Acyclic, 1000, failing(9, 10)); cause != "" || w.Outages.Count != 0 {
		t.Errorf("acyclic: %q, %+v", cause, w.Outages)
	}
	late := func(n uint32) *etcs.DmiStatus { return failing(10, 1000)(n + 989) }
	if w, _, _ := play(etcs.Cyclic, 20, late); w.Outages.Count != 0 {
		t.Errorf("a DMI that starts late: %+v", w.Outages)
	}
	w, _, _ := play(etcs.Cyclic, 3000, failing(2, 10))
	if o := w.Outages; o.Count != 300 || o.Total != 600*cycle || len(o.List) != outagesKept || o.Ongoing {
		t.Errorf("%d outages of %s, %d kept", o.Count, o.Total, len(o.List))
	}
}

func TestTheTimeLeftIsThatOfTheNearerLimit(t *testing.T) {
	for cycles, want := range map[uint32]struct {
		left  time.Duration
		cause event.BrakeCause
	}{6: {2600 * time.Millisecond, event.DMITimeout}, 196: {4 * cycle, event.DMIUnsteady}} {
		w, at, _ := play(etcs.Cyclic, cycles, failing(5, 10))
		if left, cause := w.BrakeIn(at); left != want.left || cause != want.cause {
			t.Errorf("at %s: %s until %q", at, left, cause)
		}
	}
}

// Verifies: SR-32.
func TestAnUnsteadyDMIIsReplacedThoughItComesBackAndItsOutagesCountOnce(t *testing.T) {
	w := changed()
	w.Outages.List = []Outage{{now - 30*time.Second, now - time.Second}}
	failure := w.Judge(now, false)
	steps := []Progress{w.SwitchOver(now, failure), w.SwitchOver(now, ""), w.SwitchOver(now+w.Switch, "")}
	if failure != event.DMIUnsteady || steps[0] != Started || steps[1] != "" || steps[2] != Booted || w.Judge(now, false) != "" {
		t.Errorf("%q, then %q", failure, steps)
	}
}
