package watch

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

const (
	now     = time.Minute
	timeout = 3 * time.Second
)

var (
	good        = etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: 5}
	inSafe      = etcs.DmiStatus{Mode: etcs.DMISafe}
	suspect     = etcs.DmiStatus{Mode: etcs.DMISuspect}
	workshop    = etcs.DmiStatus{Mode: etcs.DMIConfiguration}
	healthyUnit = DMI{Connected: true, Status: good, LastGood: now, heard: true, proven: true, known: true, shown: 5}
)

// changed gives an armed watch over two DMIs that work, with some changes.
func changed(changes ...func(*Watch)) *Watch {
	w := &Watch{Times: Times{timeout, time.Second, 2 * time.Second, 20 * time.Second, time.Minute}, DMIs: [2]DMI{healthyUnit, healthyUnit}, Armed: true, Since: now, missedSince: now, judgedAt: now}
	for _, change := range changes {
		change(w)
	}
	return w
}

type changes []func(*Watch)

func acyclic(w *Watch)  { w.Protocol = etcs.Acyclic }
func unarmed(w *Watch)  { w.Armed = false }
func unheard(w *Watch)  { w.DMIs[0].heard = false }
func unproven(w *Watch) { w.DMIs[0].proven = false }
func departed(w *Watch) { w.DMIs[0] = DMI{known: true} }
func noSpare(w *Watch)  { w.DMIs[1] = DMI{} }

func saying(s etcs.DmiStatus) func(*Watch) { return func(w *Watch) { w.DMIs[0].Status = s } }

func quietFor(d time.Duration) func(*Watch) {
	return func(w *Watch) { w.Since, w.DMIs[0].LastGood = now-d, now-d }
}

func awaitedFor(d time.Duration) func(*Watch) {
	return func(w *Watch) { w.DMIs[0], w.missedSince = DMI{}, now-d }
}

func in(phase Phase, left time.Duration) func(*Watch) {
	return func(w *Watch) { w.Phase, w.PhaseEnd = phase, now+left }
}

// Verifies: SR-29.
func TestOnlyANewPictureOfAnOrderThatWasSentIsAGoodStatus(t *testing.T) {
	showing := func(order uint32) etcs.DmiStatus {
		return etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: order}
	}
	for name, c := range map[string]struct {
		watch  *Watch
		status etcs.DmiStatus
		counts bool
	}{
		"the last order":      {changed(), showing(6), true},
		"the same again":      {changed(), showing(5), false},
		"an earlier one":      {changed(), showing(4), false},
		"the first of all":    {changed(unproven), showing(5), true},
		"the order yet to go": {changed(), showing(7), false},
		"no picture":          {changed(), etcs.DmiStatus{Mode: etcs.DMINormal, Shown: 6}, false},
	} {
		c.watch.Hear(now+1, 0, true, &etcs.Answer{Status: c.status}, 7)
		if d := c.watch.DMIs[0]; d.LastGood > now != c.counts || d.Status != c.status {
			t.Errorf("%s: %+v", name, d)
		}
	}
}

func TestAStatusIsForgottenWithTheConnectionButTheDMIIsNot(t *testing.T) {
	w := changed(noSpare)
	if w.Hear(now, 0, true, nil, 7); w.DMIs[0] != healthyUnit {
		t.Errorf("a cycle without an answer: %+v", w.DMIs[0])
	}
	if w.Hear(now, 0, false, nil, 7); w.DMIs[0].heard || w.DMIs[0].Status.Good() || !w.DMIs[0].known {
		t.Errorf("a lost connection: %+v", w.DMIs[0])
	}
	for _, connected := range []bool{false, true} {
		if w.Hear(now, 1, connected, nil, 7); w.DMIs[1].known != connected {
			t.Errorf("the spare: %+v", w.DMIs[1])
		}
	}
}

// Verifies: SR-29.
func TestWhenTheWatchArmsAndBrakes(t *testing.T) {
	for name, c := range map[string]struct {
		changes
		standstill, armed bool
		want              event.BrakeCause
	}{
		"just in time":             {changes{quietFor(timeout - 1)}, false, true, ""},
		"too late":                 {changes{quietFor(timeout)}, false, true, event.DMITimeout},
		"too late, standing":       {changes{quietFor(timeout)}, true, true, event.DMITimeout},
		"a new good status":        {changes{func(w *Watch) { w.Since = 0 }}, false, true, ""},
		"the same while booting":   {changes{func(w *Watch) { w.Since = 0 }, in(Booting, 1)}, false, true, event.DMITimeout},
		"Safe":                     {changes{saying(inSafe)}, false, true, event.DMISafe},
		"acyclic":                  {changes{quietFor(timeout), acyclic}, false, true, ""},
		"maintenance":              {changes{quietFor(timeout), saying(workshop)}, true, false, ""},
		"maintenance, moving":      {changes{quietFor(timeout), saying(workshop)}, false, true, event.DMITimeout},
		"waiting for a DMI":        {changes{quietFor(timeout), unarmed}, true, false, ""},
		"rolling without a DMI":    {changes{quietFor(timeout), unarmed}, false, true, ""},
		"the DMI has come at last": {changes{unarmed}, true, true, ""},
	} {
		w := changed(c.changes...)
		if got := w.Judge(now, c.standstill); got != c.want || w.Armed != c.armed {
			t.Errorf("%s: %q, armed %t", name, got, w.Armed)
		}
	}
}

func TestWhenADMIWorksAndWhenAStandingTrainWaits(t *testing.T) {
	for name, c := range map[string]struct {
		changes
		working, holds, silent bool
	}{
		"lately good":          {changes{quietFor(recent)}, true, false, false},
		"no longer":            {changes{quietFor(recent + 1)}, false, true, true},
		"never proven":         {changes{unproven}, false, true, false},
		"in Suspect":           {changes{saying(suspect)}, false, true, false},
		"gone":                 {changes{departed}, false, true, false},
		"booting":              {changes{in(Booting, 1)}, false, true, false},
		"not armed":            {changes{unarmed}, true, true, false},
		"acyclic, good":        {changes{acyclic, unproven}, true, false, false},
		"acyclic, no status":   {changes{acyclic, saying(etcs.DmiStatus{})}, true, false, false},
		"acyclic, maintenance": {changes{acyclic, saying(workshop)}, false, true, false},
		"acyclic, no link":     {changes{acyclic, unheard}, false, false, false},
	} {
		if w := changed(c.changes...); w.Working(now) != c.working || w.Holds(now) != c.holds || w.Silent(now) != c.silent {
			t.Errorf("%s: working %t, holds %t, silent %t", name, w.Working(now), w.Holds(now), w.Silent(now))
		}
	}
}

// Verifies: SR-32.
func TestOneDMIIsInChargeAndNoneWhileTheOtherBoots(t *testing.T) {
	for phase, want := range map[Phase][2]bool{Steady: {true, false}, Switching: {true, false}, Booting: {}} {
		if w := changed(in(phase, 1)); [2]bool{w.InCharge(0), w.InCharge(1)} != want {
			t.Errorf("phase %d", phase)
		}
	}
}

// Verifies: SR-32.
func TestEachStepOfASwitchOverHasItsCause(t *testing.T) {
	for name, c := range map[string]struct {
		changes
		failure event.BrakeCause
		want    Progress
	}{
		"all is well":              {changes{func(w *Watch) { w.missedSince = 0 }}, "", ""},
		"a failure":                {nil, event.DMISafe, Started},
		"a failure, no spare":      {changes{noSpare}, event.DMISafe, ""},
		"awaited":                  {changes{awaitedFor(timeout - 1)}, "", ""},
		"awaited in vain":          {changes{awaitedFor(timeout)}, "", Started},
		"gone":                     {changes{departed}, "", ""},
		"acyclic, well":            {changes{acyclic}, "", ""},
		"acyclic, gone":            {changes{acyclic, departed}, "", Started},
		"acyclic, Safe":            {changes{acyclic, saying(inSafe)}, "", Started},
		"acyclic, yet to come":     {changes{acyclic, awaitedFor(0)}, "", ""},
		"switching":                {changes{departed, in(Switching, 1)}, event.DMISafe, ""},
		"switching, recovered":     {changes{in(Switching, 1)}, "", Cancelled},
		"switched":                 {changes{departed, in(Switching, 0)}, "", Booted},
		"booting, too late to say": {changes{in(Booting, 1)}, "", ""},
		"booted":                   {changes{in(Booting, 0)}, "", Done},
	} {
		if got := changed(c.changes...).SwitchOver(now, c.failure); got != c.want {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestTheWaitForAnAbsentDMICountsOnlyWhileTheOtherWorks(t *testing.T) {
	w := changed(awaitedFor(timeout), noSpare)
	w.SwitchOver(now, "")
	w.DMIs[1] = healthyUnit
	if got := w.SwitchOver(now+1, ""); got != "" {
		t.Errorf("the spare has only just come: %q", got)
	}
}
