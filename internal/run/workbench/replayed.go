package workbench

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/run/whatif"
)

// replayed is a lane beside a live DMI: another policy, fed with that DMI's errors.
type replayed struct {
	Choice
	name string
	// custom says that the presenter has made or changed the lane. Any other has the DMI's parameters.
	custom bool

	history *History
	replay  whatif.Replay
	pace    pace
	taken   int           // how many of the DMI's events it has had
	now     time.Duration // how far its score has been followed
}

// pace is how long the real DMI's restarts take. A lane cannot have its own, because it replays those restarts,
// and the time limit for a restart follows from the pace.
type pace struct {
	event.Body
	duration, delay time.Duration
	factor          float64
}

func paceOf(r modes.Rules) pace {
	return pace{duration: r.RestartDuration, delay: r.RestartDelay, factor: r.RestartDelayFactor}
}

// rules gives the lane's rules with the DMI's pace at the time of the latest event.
func (l *replayed) rules() modes.Rules {
	r := l.Rules
	r.RestartDuration, r.RestartDelay, r.RestartDelayFactor = l.pace.duration, l.pace.delay, l.pace.factor
	return r
}

func newReplayed(name string, c Choice, custom bool) *replayed {
	replay := whatif.New(c.Policy, c.Rules, 0)
	return &replayed{Choice: c, name: name, custom: custom, history: NewHistory(), replay: replay}
}

// follow takes the events that are new to the lane, and lets its score fall until a time.
func (l *replayed) follow(events []event.Event, until time.Duration) {
	for _, e := range events[l.taken:] {
		if changed, isPace := e.Body.(pace); isPace {
			l.pace = changed
			l.replay.SetRules(l.rules())
			continue
		}
		l.advance(e.At)
		l.take(e)
		l.history.Note(e.At, l.replay.Standing())
	}
	l.taken = len(events)
	l.advance(until)
}

// advance notes the score once a second, for the chart.
func (l *replayed) advance(until time.Duration) {
	for l.now < until {
		l.now = min(l.now+time.Second, until)
		if l.replay.Ending != whatif.InService || l.replay.Standing().Score < scoreStep {
			l.now = until // Nothing is left to draw on the way.
		}
		l.replay.Advance(l.now)
		l.history.Note(l.now, l.replay.Standing())
	}
}

func (l *replayed) take(e event.Event) {
	if _, replaced := e.Body.(unit.Replaced); replaced {
		l.replay = whatif.New(l.Policy, l.rules(), e.At)
		l.history.Take(e.At, e.Body)
		l.history.modes = append(l.history.modes, bench.ModeSince{Mode: event.Startup, Since: e.At})
		return
	}
	actual, isChange := e.Body.(event.ModeChange)
	ofReplacement := isChange && actual.To == event.Startup && l.history.Mode() == event.Startup
	if l.replay.Ending != whatif.InService || ofReplacement {
		return
	}
	change, changed := l.replay.Take(e)
	switch {
	case changed:
		l.history.Take(e.At, change)
	case l.replay.Ending == whatif.Unknown:
		l.history.modes = append(l.history.modes, bench.ModeSince{Mode: bench.UnknownMode, Since: e.At})
	default:
		l.history.Take(e.At, e.Body)
	}
}

func (l *replayed) view(now time.Duration) bench.Lane {
	view := l.history.View(l.name, l.Choice)
	view.Outages = outagesOf(view.Modes, now)
	if l.Policy != modes.Never {
		view.Parameters = view.Parameters[:len(view.Parameters)-len(paceParameters)]
	}
	if l.replay.Ending == whatif.Unknown {
		view.Note = "unknown"
		view.Why = fmt.Sprintf("Unknown from %.1f s: it would have restarted the unit that the real policy gave up.",
			l.replay.EndedAt.Seconds())
	}
	return view
}

// outagesOf lists the times from an error until the DMI was in Normal again. One that leads into an
// unknown mode is left out, because nobody knows its length.
func outagesOf(stays []bench.ModeSince, now time.Duration) (o evc.OutageView) {
	for _, stay := range stays {
		switch last := len(o.Latest) - 1; {
		case !o.Ongoing && (stay.Mode == event.Suspect || stay.Mode == event.Safe):
			o.Latest, o.Ongoing = append(o.Latest, evc.Outage{From: stay.Since, To: now}), true
		case o.Ongoing && stay.Mode == event.Normal:
			o.Latest[last].To, o.Ongoing = stay.Since, false
		case o.Ongoing && stay.Mode == bench.UnknownMode:
			o.Latest, o.Ongoing = o.Latest[:last], false
		}
	}
	o.Count = len(o.Latest)
	for _, outage := range o.Latest {
		o.Total += outage.To - outage.From
	}
	return o
}
