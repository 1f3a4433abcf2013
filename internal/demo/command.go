package demo

import (
	"log/slog"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// timedCommand is a command that has been carried out, with its time and its author.
type timedCommand struct {
	sim.Cue
	by author
}

// author is who gave a command. Of several commands with the same time, those of the presenter come last.
type author uint8

const (
	byHistory author = iota // it follows from an earlier command: a Recur or a Set
	byScript
	byPresenter
)

func (d timedCommand) reachesUnits() bool {
	switch d.Command.(type) {
	case bench.Narrate, bench.Show, bench.SetSpeed, bench.Pause, bench.Recur, bench.Calm, bench.Set:
		return false
	}
	return true
}

// changesPolicy reports whether the command is one that a lane passes over, since it has its own policy.
func (d timedCommand) changesPolicy() bool {
	switch d.Command.(type) {
	case bench.SetPolicy, bench.SetRules:
		return true
	}
	return false
}

// countBeforePresenter counts the commands up to and at a time, without those that the presenter gave at that very
// time.
func countBeforePresenter(commands []timedCommand, now time.Duration) int {
	n := sort.Search(len(commands), func(i int) bool { return commands[i].At >= now })
	for n < len(commands) && commands[n].At == now && commands[n].by != byPresenter {
		n++
	}
	return n
}

// do carries out a command now, and remembers it.
func (r *Run) do(command bench.Command, by author) {
	r.settle(true)
	r.commands = append(r.commands, timedCommand{sim.Cue{At: r.now, Command: command}, by})
	if by != byHistory {
		r.commandedAt = r.now
	}
	switch c := command.(type) {
	case bench.Narrate:
		r.caption = c.Text
		r.log.write(r.eventNow(newDemoEvent("caption", slog.String("text", c.Text))))
	case bench.SetWithout:
		r.noteWithout(c.Mechanisms)
	case bench.Set:
		commands, _ := r.change(c) // A step that the presenter's own changes have made invalid changes nothing.
		for _, command := range commands {
			r.do(command, byHistory)
		}
	case bench.Show:
		if r.page = c.Page; c.Page == bench.WorkbenchPage {
			r.openWorkbench()
		}
	case bench.SetSpeed:
		r.speed = c.Speed
	case bench.Pause:
		r.paused = true
	case bench.Calm:
		for _, schedule := range r.histories {
			schedule.Calm()
		}
	case bench.Recur:
		r.historiesOf(c.Unit).Add(c.Timed(r.now))
		r.recur()
	}
	r.advanceReplicas()
}

// change checks a change of settings against those in effect now, and gives the commands that carry it out.
func (r *Run) change(set bench.Set) ([]bench.Command, error) {
	settings := r.script.Settings
	for _, done := range r.commands {
		switch c := done.Command.(type) {
		case bench.SetPolicy:
			settings.Policy = c.Policy
		case bench.SetRules:
			settings.DMI.Rules = c.Rules
		}
	}
	return settings.Change(set)
}

func (r *Run) eventNow(body demoEvent) event.Event {
	return event.Event{At: r.now, Unit: event.DMI, Body: body}
}

func (r *Run) noteWithout(off event.MechanismSet) {
	r.publish(r.eventNow(newDemoEvent("without", slog.String("mechanisms", off.String()))))
}

func (r *Run) historiesOf(name event.Unit) *faultinject.Schedule {
	if name == event.Spare {
		return r.histories[1]
	}
	return r.histories[0]
}

// recur injects the faults that a history has due.
func (r *Run) recur() {
	r.followTrain()
	for place, schedule := range r.histories {
		for name, due := schedule.Take(r.now); due; name, due = schedule.Take(r.now) {
			r.do(bench.Inject{Unit: unit.DMIs[place], Fault: name}, byHistory)
		}
	}
}
