package testrecord

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Verdict says whether what was observed is what was expected.
type Verdict string

// The verdicts.
const (
	Pass    Verdict = "pass"
	Fail    Verdict = "fail"
	Unknown Verdict = "unknown"
)

// How long a run must go on before the lack of something counts as a failure. Both are well above the
// time that a DMI or a link needs with its default settings.
const (
	dmiPatience  = 3 * time.Second
	linkPatience = 10 * time.Second
)

// evidence is what the verdicts on one course of a run rest on.
type evidence struct {
	facts    timeline.Timeline
	episodes []*story.Episode
	last     map[event.Unit]time.Duration // the time of each unit's last event
	sweep    time.Duration                // zero if the logs do not give it
	oneEnd   bool                         // the log of one end of the link is missing
	judged   bool                         // a judge watched the picture, as it does only in a simulation
}

// end is the time up to which the logs would show what came of a fault. Live programs end one by one, and
// one that was killed says nothing after its last event.
func (v *evidence) end(e *story.Episode) time.Duration {
	last := v.last
	switch {
	case v.judged:
		return max(last[event.DMI], last[event.Spare], last[event.EVC])
	case e.Fault.Symptoms != 0:
		return min(max(last[event.DMI], last[event.Spare]), last[event.EVC])
	}
	return last[e.Unit]
}

func (v *evidence) record(e *story.Episode) Fault {
	f := Fault{
		Row: timeline.RowOf(e, v.oneEnd), Detail: e.Detail, Does: e.Fault.Does,
		Expected: expected(&e.Fault), Observed: e.Observed(), episode: e,
	}
	if f.Result == timeline.UnknownOtherEnd {
		f.Observed = string(f.Result)
	}
	f.Verdict, f.Basis = v.verdict(e)
	if e.WithoutChecks {
		f.Observed += " (with mechanisms switched off)"
	}
	return f
}

func expected(f *faultinject.Fault) string {
	switch {
	case f.Target == "":
		return "unknown: this release does not know the fault"
	case f.OnWire:
		return f.CaughtBy
	case f.Mechanisms == 0:
		return "Caught by " + f.CaughtBy
	case mustEndInSafe(f):
		return "Caught by " + f.CaughtBy + ". Then the failure picture, and Safe"
	}
	return "Caught by " + f.CaughtBy + ". Then the failure picture, and a restart if the policy grants one"
}

// mustEndInSafe reports whether every restart meets the fault again, once it has been detected.
func mustEndInSafe(f *faultinject.Fault) bool { return f.Lasting && f.Period == 0 && f.Mechanisms != 0 }

func (v *evidence) verdict(e *story.Episode) (verdict Verdict, basis string) {
	switch {
	case e.Hazard == story.Yes:
		return Fail, "The judge saw the driver misled."
	case e.Hazard == story.Unknown:
		return Unknown, "The judge saw a hazard, and the log does not tell which fault caused it."
	case e.Fault.Target == "":
		return Unknown, "What to expect is not known."
	case e.Detection == nil && e.MaybeDetected:
		return Unknown, "The log does not tell which fault was detected."
	case e.Detection == nil:
		return v.undetected(e)
	case e.Detection.Mechanism == "": // The link has found it, and the DMI has nothing to do.
		return Pass, ""
	}
	return v.reaction(e)
}

// reaction judges what a DMI did after it had detected a fault.
func (v *evidence) reaction(e *story.Episode) (verdict Verdict, basis string) {
	if !e.Fault.Mechanisms.Has(e.Detection.Mechanism) {
		basis = "Another mechanism than the expected one was first."
	}
	down, cost := e.Downtime()
	switch {
	case !cost && v.end(e)-e.Detection.At < dmiPatience:
		return Unknown, "The log ends before the reaction."
	case !cost:
		return Fail, "The log has no failure picture after the detection."
	case e.Safe != story.No:
		return Pass, basis
	case down.Open:
		return Unknown, "The log ends before the DMI is back or in Safe."
	case !mustEndInSafe(&e.Fault):
		return Pass, basis
	case e.Over != 0:
		return Unknown, "The unit was replaced before it went to Safe."
	case v.sweep == 0 || v.end(e)-e.Outages[len(e.Outages)-1].To < 2*v.sweep:
		return Unknown, "The DMI came back with a lasting fault, and the log ends before it is known whether it stays."
	}
	return Fail, "The DMI came back with a lasting fault, and stayed in service."
}

// undetected judges a fault that nothing has detected.
func (v *evidence) undetected(e *story.Episode) (verdict Verdict, basis string) {
	f, until := &e.Fault, v.end(e)
	if e.Over != 0 && (f.Toggles || !f.OnWire) {
		until = e.Over
	}
	switch patience := v.patience(f); {
	case f.Mechanisms == 0 && f.Symptoms == 0:
		return v.uncaught(e)
	case f.MayBeHarmless:
		return Unknown, "The log does not tell whether a wrong value was ever used."
	case f.Symptoms != 0 && v.oneEnd:
		return Unknown, "The other end may have detected it."
	case f.Symptoms != 0 && v.linkDisturbed(e):
		return Unknown, "The link was down or had another fault, so this one may have met no message."
	case e.Overtaken:
		return Unknown, "Another error stopped the DMI's work before this fault was found."
	case patience == 0:
		return Unknown, "The log does not give the time that the periodic tests may take."
	case until-e.At < patience:
		return Unknown, "The fault or the log ended too soon to tell."
	}
	return Fail, "It should have been detected."
}

// uncaught judges a fault that no mechanism is meant to catch.
func (v *evidence) uncaught(e *story.Episode) (verdict Verdict, basis string) {
	switch {
	case !v.judged:
		return Unknown, "A log of the real programs does not show what stood on the screen."
	case v.end(e)-e.At < dmiPatience:
		return Unknown, "The log ends too soon to tell."
	}
	return Pass, "The judge saw no hazard."
}

// patience is how long a fault may stay undetected, or zero if that is not known.
func (v *evidence) patience(f *faultinject.Fault) time.Duration {
	switch {
	case f.Symptoms != 0:
		return linkPatience
	case f.Latent:
		return 2 * v.sweep
	}
	return dmiPatience
}

// linkDisturbed reports whether the link was down when a fault landed, or had another fault near that time.
func (v *evidence) linkDisturbed(e *story.Episode) bool {
	up := false
	for _, f := range v.facts {
		if f.Kind == "link" && f.At <= e.At {
			up = event.State(f.Field("state")) == event.Up
		}
	}
	return !up || slices.ContainsFunc(v.episodes, func(other *story.Episode) bool {
		near := other.At < e.At+linkPatience && (other.Over == 0 || other.Over > e.At)
		return other != e && other.Fault.Symptoms != 0 && near
	})
}
