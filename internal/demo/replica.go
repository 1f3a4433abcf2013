package demo

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// replica is a simulation that repeats the commands of a run. The seed and the commands decide everything, so a new
// replica can be brought to any moment of the past.
type replica struct {
	sim       *sim.Sim
	cycle     time.Duration
	next      int // the index of the first command that it has not carried out
	hazards   []event.Event
	history   *workbench.History // of a lane, which keeps its own policy; nil otherwise
	snapshots []bench.Snapshot   // of the last cycles that it caught up on
	listen    func(event.Event)  // nil during a replay, whose events are known already
}

func newReplica(config sim.Config, history *workbench.History, listen func(event.Event)) (f *replica, err error) {
	f = &replica{cycle: config.DMI.Cycle, history: history, listen: listen}
	config.Events = f.take
	f.sim, err = sim.New(config)
	return f, err
}

func (f *replica) take(e event.Event) {
	if e.Body.Kind() == "hazard" {
		f.hazards = append(f.hazards, e)
	}
	if f.history != nil && e.Unit == event.DMI {
		f.history.Take(e.At, e.Body)
	}
	if f.listen != nil {
		f.listen(e)
	}
}

// follow carries out the commands that are due by until, and advances to that time. The caller must not skip more
// than one cycle.
func (f *replica) follow(commands []timedCommand, until time.Duration) {
	for ; f.next < len(commands) && commands[f.next].At <= until; f.next++ {
		d := commands[f.next]
		f.sim.Advance(d.At)
		if d.reachesUnits() && (f.history == nil || !d.changesPolicy()) {
			f.sim.Do(d.Command)
		}
	}
	f.sim.Advance(until)
	if f.history != nil {
		f.history.Note(until, f.sim.Standing())
	}
}

// catchUp advances to a time, cycle by cycle, and keeps a snapshot of each of the last few cycles.
func (f *replica) catchUp(ctx context.Context, commands []timedCommand, until time.Duration, snapshots int) {
	for now := f.sim.Now(); ctx.Err() == nil; now = min(now.Truncate(f.cycle)+f.cycle, until) {
		if until-now < time.Duration(snapshots)*f.cycle {
			f.follow(commands[:countBeforePresenter(commands, now)], now)
			f.snapshots = append(f.snapshots, f.sim.Snapshot())
		}
		if f.follow(commands, now); now == until {
			return
		}
	}
}

// slot holds a replica. It is empty while a goroutine replays the run to bring a new replica to the present.
type slot struct {
	*replica // nil during the replay
	pending  chan replayResult
	cancel   context.CancelFunc
}

type replayResult struct {
	replica *replica
	failure error
}

// replayAsync empties the slot and replays the run on a new replica, in a goroutine, so that the screen need not
// wait.
func (a *slot) replayAsync(config sim.Config, history *workbench.History, past *progress, snapshots int) {
	a.catchUpAsync(func() (*replica, error) { return newReplica(config, history, nil) }, past, snapshots)
}

func (a *slot) catchUpAsync(source func() (*replica, error), past *progress, snapshots int) {
	a.cancelReplay()
	ctx, cancel := context.WithCancel(context.Background())
	pending, commands, until := make(chan replayResult, 1), past.commands, past.now
	*a = slot{pending: pending, cancel: cancel}
	go func() {
		var result replayResult
		defer func() {
			if cause := recover(); cause != nil {
				result.failure = fmt.Errorf("%v\n%s", cause, debug.Stack())
			}
			pending <- result
		}()
		result.replica, result.failure = source()
		if result.failure == nil {
			result.replica.catchUp(ctx, commands, until, snapshots)
		}
	}()
}

func (a *slot) cancelReplay() {
	if a.pending != nil {
		a.cancel()
	}
}

// join puts the replica into the slot if its replay has ended, and reports whether the slot is filled. With wait, it
// waits for the replay.
func (a *slot) join(present *progress, wait bool, listen func(event.Event)) bool {
	if a.replica != nil || !wait && len(a.pending) == 0 {
		return a.replica != nil
	}
	result := <-a.pending
	a.cancel()
	if result.failure != nil {
		panic(result.failure) // These settings have made a run before. The screen restores the terminal.
	}
	if !wait && present.now-result.replica.sim.Now() > shortRun { // The run has gone far ahead meanwhile.
		a.catchUpAsync(func() (*replica, error) { return result.replica, nil }, present, 0)
		return false
	}
	*a = slot{replica: result.replica}
	a.catchUp(context.Background(), present.commands, present.now, 0)
	a.listen = listen
	return true
}
