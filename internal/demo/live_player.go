package demo

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// The log's event for a scenario on a real program, and its states.
const (
	scenarioEvent = "scenario"
	scenarioBegan = "began"
	scenarioEnded = "ended"
)

// lookEvery is how often a live player looks whether the train has arrived.
const lookEvery = 250 * time.Millisecond

// LivePlayer plays one real program's share of a scenario, on the real clock. The scenario's time
// begins with that program's first connection. It is a live.Player.
type LivePlayer struct {
	unit  event.Unit
	ended chan struct{}

	inbox inbox

	mu        sync.Mutex
	script    scenario.Scenario
	program   live.Program
	steps     []sim.Cue // this program's, that are still to come
	began     bool
	zero      time.Duration // the program's time at which the scenario began
	now       time.Duration // the scenario's time
	over      bool
	replacing bool          // later steps wait for the new unit
	movingAt  time.Duration // when the train could last go on
	shown     bench.Scenario
	// own are the expectations that count only this program's events. Shared ones count those of
	// another program too, so they are decided here only if this program's events settle them.
	own, shared expectations
}

// inbox holds the events that the player has not looked at. The program adds them without waiting
// for the player.
type inbox struct {
	mu     sync.Mutex
	events []event.Event
	news   chan struct{}
}

// NewLivePlayer makes the player of a scenario that CheckLive has accepted.
func NewLivePlayer(script scenario.Scenario, unit event.Unit) *LivePlayer {
	p := &LivePlayer{unit: unit, script: script, ended: make(chan struct{}), shown: bench.Scenario{Title: script.Title}}
	p.inbox.news = make(chan struct{}, 1)
	p.steps = slices.DeleteFunc(slices.Clone(script.Cues), func(cue sim.Cue) bool { return !plays(unit, cue.Command) })
	var own, shared []scenario.Expectation
	for _, e := range script.Expectations {
		switch sources := sourcesOf(&script, e); {
		case !slices.Contains(sources, unit):
		case len(sources) == 1:
			own = append(own, e)
		default:
			shared = append(shared, e)
		}
	}
	emit := func(e event.Event) { p.program.Emit(e.Body) }
	p.own, p.shared = newExpectations(own, nil, emit), newExpectations(shared, nil, emit)
	return p
}

// Ended is closed when the scenario has come to its end.
func (p *LivePlayer) Ended() <-chan struct{} { return p.ended }

// Take implements live.Player.
func (p *LivePlayer) Take(e event.Event) {
	p.inbox.mu.Lock()
	defer p.inbox.mu.Unlock()
	p.inbox.events = append(p.inbox.events, e)
	select {
	case p.inbox.news <- struct{}{}:
	default:
	}
}

func (b *inbox) drain() (events []event.Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	events, b.events = b.events, nil
	return events
}

// Play implements live.Player.
func (p *LivePlayer) Play(ctx context.Context, program live.Program) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-p.inbox.news:
		case <-time.After(p.advance(program)):
		}
	}
	p.advance(program)
}

// advance takes in the program's events, does what is due, and gives the time until more is due.
func (p *LivePlayer) advance(program live.Program) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.program = program
	clock := program.Now() // It is read first, so that every event before it is counted before a deadline.
	for _, e := range p.inbox.drain() {
		p.take(e)
	}
	if !p.began || p.over {
		return time.Hour
	}
	p.now = max(clock-p.zero, 0)
	p.own.reach(p.now)
	for len(p.steps) > 0 && p.steps[0].At <= p.now && !p.replacing {
		p.do(p.steps[0].Command)
		p.steps = p.steps[1:]
	}
	if p.atEnd() {
		p.end()
	}
	return p.untilDue()
}

func (p *LivePlayer) take(e event.Event) {
	switch body := e.Body.(type) {
	case event.Link:
		if body.State == event.Up && !p.began {
			p.began, p.zero = true, e.At
			p.logState(scenarioBegan)
		}
	case event.Start:
		p.replacing = false
	}
	// What happened before the first connection counts as at time zero, as it does in the simulator.
	e.At = max(e.At-p.zero, 0)
	if !p.began {
		e.At = 0
	}
	if !p.over && (p.script.Duration == 0 || e.At < p.script.Duration) {
		p.own.take(onScreen, e)
		p.shared.take(onScreen, e)
	}
}

func (p *LivePlayer) logState(state string) {
	p.program.Emit(newDemoEvent(scenarioEvent, slog.String("state", state), slog.String("title", p.script.Title)))
}

func (p *LivePlayer) do(command bench.Command) {
	switch c := command.(type) {
	case bench.Narrate:
		p.shown.Caption = c.Text
		p.program.Emit(newDemoEvent("caption", slog.String("text", c.Text)))
	case bench.Show:
		p.shown.Page = c.Page
	case bench.Replace:
		p.replacing = true
		p.program.Do(c)
	default:
		p.program.Do(c)
	}
}

// atEnd reports whether the scenario is over. One without a duration is over when nothing more is
// due, and the train has arrived or has stood for a while. Only the EVC can know that.
func (p *LivePlayer) atEnd() bool {
	if p.script.Duration > 0 {
		return p.now >= p.script.Duration
	}
	train, known := p.program.(live.Train)
	if !known || !train.Finished() {
		p.movingAt = p.now
		return false
	}
	var lastDue time.Duration
	for _, cue := range p.script.Cues {
		lastDue = cue.At
	}
	for _, e := range p.script.Expectations {
		lastDue = max(lastDue, e.Before)
	}
	return p.now >= lastDue && train.Arrived() || p.now >= max(lastDue, p.movingAt)+strandedGrace
}

func (p *LivePlayer) end() {
	p.over = true
	p.own.conclude(p.now)
	p.logState(scenarioEnded)
	close(p.ended)
}

func (p *LivePlayer) untilDue() time.Duration {
	due := []time.Duration{p.own.nextDeadline(), p.script.Duration}
	if len(p.steps) > 0 {
		due = append(due, p.steps[0].At)
	}
	wait := lookEvery
	for _, at := range due {
		if at > p.now {
			wait = min(wait, at-p.now)
		}
	}
	return wait
}

// Describe implements live.Player.
func (p *LivePlayer) Describe() bench.Scenario {
	p.mu.Lock()
	defer p.mu.Unlock()
	shown := p.shown
	settled := slices.DeleteFunc(p.shared.states(), func(e bench.Expectation) bool { return e.State == bench.Pending })
	shown.Expectations = append(p.own.states(), settled...)
	return shown
}

// Result is for after the run. Its error tells of each missed expectation, and the warnings of what
// the run did not come to.
func (p *LivePlayer) Result() (warnings []string, err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.began {
		return []string{"the scenario never began, since the programs did not connect"}, nil
	}
	warnings = unplayed(p.steps, &p.own, p.now)
	if open := len(p.shared.list) - len(p.shared.decided()); open > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of the expectations count another program's events too, and are "+
			"undecided; give each a unit, or play the scenario with dmi pair", open))
	}
	return warnings, errors.Join(slices.Concat(p.own.failures(nil), p.shared.failures(nil))...)
}
