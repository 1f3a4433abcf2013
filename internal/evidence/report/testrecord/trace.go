package testrecord

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// change is the beginning of a band's section. A section without a class is left empty.
type change struct {
	at    time.Duration
	class string
}

// scorePoint is a score and its threshold from some time on.
type scorePoint struct {
	at               time.Duration
	score, threshold float64
}

// trace is what one unit did over time.
type trace struct {
	modes, picture []change
	scores         []scorePoint
	// decisions are the scores that the reasons of a log give. They are drawn only if it has no others.
	decisions []scorePoint
}

// traces gives what each DMI did over time, and when the brakes were applied.
func (c Course) traces() (traces map[event.Unit]*trace, brake []change) {
	traces = map[event.Unit]*trace{}
	applied, threshold := map[string]bool{}, math.NaN()
	for _, f := range c.timeline {
		if f.Kind == "brake" {
			applied[f.Field("kind")] = event.BrakeState(f.Field("state")) == event.Applied
			brake = append(brake, change{f.At, brakeClass(applied)})
		}
		if f.Unit == event.EVC {
			continue
		}
		if traces[f.Unit] == nil {
			traces[f.Unit] = new(trace)
		}
		if f.Kind == "setup" {
			threshold, _ = f.Number("threshold")
		}
		traces[f.Unit].take(f)
		if spare := traces[event.Spare]; spare != nil && len(spare.scores) == 0 && !math.IsNaN(threshold) {
			spare.scores = []scorePoint{{f.At, 0, threshold}} // A demo logs one setup for both DMIs.
		}
	}
	return traces, brake
}

func brakeClass(applied map[string]bool) string {
	for _, kind := range []event.BrakeKind{event.Emergency, event.Service} {
		if applied[string(kind)] {
			return string(kind)
		}
	}
	return ""
}

func (t *trace) take(f story.Fact) {
	switch f.Kind {
	case "start":
		t.modes = append(t.modes, change{f.At, string(event.Startup)})
		t.picture = append(t.picture, change{f.At, string(event.Failure)})
	case "summary":
		t.modes, t.picture = append(t.modes, change{at: f.At}), append(t.picture, change{at: f.At})
	case "fault":
		if faultinject.Describe(f.Field("name")).Target == faultinject.Power { // Without power it is in no mode.
			t.modes = append(t.modes, change{at: f.At})
		}
	case "picture":
		t.picture = append(t.picture, change{f.At, f.Field("state")})
	case "mode":
		t.modes = append(t.modes, change{f.At, f.Field("to")})
		if standing, given := modes.StandingIn(f.Field("reason")); given {
			t.decisions = append(t.decisions, scorePoint{f.At, standing.Score, standing.Threshold})
		}
	case "setup", "score":
		score, _ := f.Number("score")
		threshold, _ := f.Number("threshold")
		if !math.IsNaN(score+threshold) && !math.IsInf(score+threshold, 0) {
			t.scores = append(t.scores, scorePoint{f.At, score, threshold})
		}
	case "replaced":
		if last := len(t.scores) - 1; last >= 0 {
			t.scores = append(t.scores, scorePoint{f.At, 0, t.scores[last].threshold})
		}
	}
}
