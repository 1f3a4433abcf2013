package demo

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// follower is a simulation that does what was done in the run. The seed and the deeds decide all, so
// a new follower can be brought to any moment of the past.
type follower struct {
	sim     *sim.Sim
	cycle   time.Duration
	next    int // the first deed that it has not done
	hazards []event.Event
	career  *career           // of a lane, which keeps its own policy; nil otherwise
	stills  []bench.Snapshot  // of the last cycles that it caught up on
	listen  func(event.Event) // nil while it goes over what the run already knows
}

func newFollower(config sim.Config, career *career, listen func(event.Event)) (f *follower, err error) {
	f = &follower{cycle: config.DMI.Cycle, career: career, listen: listen}
	config.Events = f.take
	f.sim, err = sim.New(config)
	return f, err
}

func (f *follower) take(e event.Event) {
	if e.Body.Kind() == "hazard" {
		f.hazards = append(f.hazards, e)
	}
	if f.career != nil {
		f.career.take(e)
	}
	if f.listen != nil {
		f.listen(e)
	}
}

// follow does the deeds up to and at a time, and goes there. It passes over at most one cycle.
func (f *follower) follow(deeds []deed, until time.Duration) {
	for ; f.next < len(deeds) && deeds[f.next].At <= until; f.next++ {
		d := deeds[f.next]
		f.sim.Advance(d.At)
		if _, setsPolicy := d.Command.(bench.SetPolicy); d.reachesUnits() && (!setsPolicy || f.career == nil) {
			f.sim.Do(d.Command)
		}
	}
	f.sim.Advance(until)
	if f.career != nil {
		f.career.note(until, f.sim.Standing())
	}
}

// catchUp follows to a time, cycle by cycle, and keeps stills of the last few.
func (f *follower) catchUp(ctx context.Context, deeds []deed, until time.Duration, stills int) {
	for now := f.sim.Now(); ctx.Err() == nil; now = min(now.Truncate(f.cycle)+f.cycle, until) {
		if until-now < time.Duration(stills)*f.cycle {
			f.follow(deeds[:arrivedBy(deeds, now)], now)
			f.stills = append(f.stills, f.sim.Snapshot())
		}
		if f.follow(deeds, now); now == until {
			return
		}
	}
}

// actor is the place of a follower, which may still be on its way there.
type actor struct {
	*follower // nil meanwhile
	coming    chan arrival
	cancel    context.CancelFunc
}

type arrival struct {
	follower *follower
	failure  error
}

// recast sends a new follower on its way, in a goroutine, so that the screen need not wait.
func (a *actor) recast(config sim.Config, career *career, past *progress, stills int) {
	a.dismiss()
	ctx, cancel := context.WithCancel(context.Background())
	coming, deeds, until := make(chan arrival, 1), past.deeds, past.now
	*a = actor{coming: coming, cancel: cancel}
	go func() {
		var result arrival
		defer func() {
			if cause := recover(); cause != nil {
				result.failure = fmt.Errorf("%v\n%s", cause, debug.Stack())
			}
			coming <- result
		}()
		if result.follower, result.failure = newFollower(config, career, nil); result.failure == nil {
			result.follower.catchUp(ctx, deeds, until, stills)
		}
	}()
}

func (a *actor) dismiss() {
	if a.coming != nil {
		a.cancel()
	}
}

// join brings a follower that has come up to the present, and reports whether it is there.
func (a *actor) join(present *progress, wait bool, listen func(event.Event)) bool {
	if a.follower != nil || !wait && len(a.coming) == 0 {
		return a.follower != nil
	}
	result := <-a.coming
	if a.cancel(); result.failure != nil {
		panic(result.failure) // These settings have made a run before. The screen restores the terminal.
	}
	*a = actor{follower: result.follower}
	a.catchUp(context.Background(), present.deeds, present.now, 0)
	a.listen = listen
	return true
}
