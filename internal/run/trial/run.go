package trial

import (
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// horizon ends a run that never comes to rest. It holds seven errors of an intermittent fault.
const horizon = 100 * time.Second

// Play runs a trial until its outcome is settled.
func (t Trial) Play() (Result, error) {
	r, err := t.Start()
	if err != nil {
		return Result{}, err
	}
	return r.Finish(), nil
}

// Run is a trial under way.
type Run struct {
	*sim.Sim
	trial    Trial
	result   Result
	observer observer
}

// Start runs a trial up to the time of its fault.
func (t Trial) Start() (r *Run, err error) {
	r = &Run{trial: t, result: Result{Run: t.Run, Workload: t.Workload, Landings: []Landing{}}}
	o := &r.observer
	*o = observer{result: &r.result, from: t.FaultAt, stirredAt: t.FaultAt}
	t.Config.Events = o.take
	if r.Sim, err = sim.New(t.Config); err != nil {
		return nil, err
	}
	for _, cue := range t.Script {
		r.Schedule(cue)
		if inject, ok := cue.Command.(bench.Inject); ok {
			o.expected, o.stirredAt = append(o.expected, inject.Fault), max(o.stirredAt, cue.At)
			o.period = max(o.period, faultinject.Describe(inject.Fault).Period)
		}
	}
	r.Advance(t.FaultAt)
	return r, nil
}

// Step lets one cycle of the DMI pass.
func (r *Run) Step() { r.Advance(r.Now() + r.trial.Config.DMI.Cycle) }

// Settled reports whether nothing more can come of the run.
func (r *Run) Settled() bool { return r.trial.settled(&r.observer, r.Now()) || r.bygone() }

// bygone spares a run the wait for the periodic tests, once no damaged bit is left for them to find:
// it was overwritten unread, or a restart has cleared it and the picture has been back for a while.
func (r *Run) bygone() bool {
	o, b := &r.observer, r.Board()
	if len(o.expected) == 0 || len(o.landed) < len(o.expected) || slices.ContainsFunc(o.expected, notDrawn) {
		return false
	}
	// A ROM is only ever written with what it should hold, so a bit that sticks at that is no damage.
	if b.RAM.Wrong() || b.ROM.Wrong() || b.Display.Wrong() || b.RAM.Defective() || b.Display.Defective() || r.Seen() != judge.Cab {
		return false
	}
	return !r.DamageRead() || r.result.Restarts > 0 && o.live && r.Now()-max(o.failedSince, o.stirredAt) > r.trial.Config.Link.MaxAge
}

// notDrawn reports whether an injected name is that of a fault, and no order to draw a random bit of memory.
func notDrawn(name string) bool { return name != faultinject.Blind && name != faultinject.Safety }

// Detection names the mechanism that made the first detection, if one has.
func (r *Run) Detection() string { return r.result.Mechanism }

// Finish goes on until the outcome is settled, and gives it.
func (r *Run) Finish() Result {
	for !r.Settled() {
		r.Step()
	}
	r.observer.conclude(r.Sim)
	return r.result
}

// settled holds once the failure is final and the train braked, or once nothing has stirred for a
// whole sweep of the periodic tests, in which they would have found any latent damage to RAM or ROM.
func (t Trial) settled(o *observer, now time.Duration) bool {
	quiet := t.Config.DMI.Sweep
	if rules := &t.Config.DMI.Rules; rules.Slow() && o.mode != event.Normal {
		return o.mode == event.Safe && (o.result.Braked || now-o.stirredAt > rules.TimeLimit()+quiet) // The restart is awaited.
	}
	if o.mode != event.Safe && o.period > 0 {
		quiet = o.period + time.Second // A fault that returns by itself is given the time to do so.
	}
	return o.mode == event.Safe && o.result.Braked || now-o.stirredAt > quiet || now-t.FaultAt > horizon
}

func (o *observer) conclude(s *sim.Sim) {
	r, findings := o.result, s.Findings()
	o.closeOutage(s.Now())
	r.WrongExposure, r.Outage, r.Simulated = millis(findings.WrongExposure), millis(o.outage), millis(s.Now())
	if len(o.landed) == 0 {
		r.Fault = strings.Join(o.expected, "+")
	}
	switch {
	case findings.Hazards > 0:
		r.Outcome, r.Hazard = Hazard, string(findings.Gravest.What)+": "+findings.Gravest.Detail
		r.Classes = findings.Classes.List()
	case s.Seen() == judge.Failure:
		r.Outcome = Safe
	case r.Mechanism != "":
		r.Outcome = Recovered
	case s.DamageRead() || findings.WrongExposure > 0 || slices.ContainsFunc(o.landed, actsAtOnce):
		r.Outcome = Masked
	default:
		r.Outcome = NotActivated
	}
}

// actsAtOnce tells the faults that are active by their nature from those that lie in a memory or a
// device until something uses it.
func actsAtOnce(name string) bool { return !faultinject.Describe(name).Latent }
