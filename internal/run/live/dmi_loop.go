package live

import (
	"context"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
)

// This file is the guard's loop. It passes the clock's ticks, the core's reports and the screen's
// objections to the unit's lifecycle.Runner. It never waits for the core, the terminal or the log.

// serveEach works the first unit, and then each that replaces it.
func (d *DMI) serveEach(ctx context.Context, terminalBlocked func() bool) error {
	for {
		if replace := d.serve(ctx, terminalBlocked); !replace || d.cores.damage != nil {
			tty.SetDiverted(false)
			return d.cores.damage
		}
		if err := d.powerOn(); err != nil {
			return err
		}
	}
}

// serve works the unit now in place, and reports whether it ended because it is to be replaced.
func (d *DMI) serve(ctx context.Context, terminalBlocked func() bool) (replace bool) {
	ending := lifecycle.Input{Kind: lifecycle.GuardFailed} // This stays if the loop panics.
	defer func() {
		if ending.Kind == lifecycle.GuardFailed {
			d.Fail()
		}
		d.Unit().Runner.Handle(ending)
		d.cores.expiry.Stop()
	}()
	replace = d.loop(ctx, terminalBlocked)
	switch {
	case d.Failed():
	case replace:
		ending = lifecycle.Input{Kind: lifecycle.Shutdown, Detail: "the unit is replaced"}
	default:
		ending = lifecycle.Input{Kind: lifecycle.Shutdown, Detail: "the run ends"}
	}
	return replace
}

// loop runs until the context ends, the unit is to be replaced, or the Runner has ended it.
//
// Implements: SR-21.
func (d *DMI) loop(ctx context.Context, terminalBlocked func() bool) (replace bool) {
	runner := d.Unit().Runner
	ticker := time.NewTicker(d.options.Config.DMI.Cycle)
	defer ticker.Stop()
	d.tick(terminalBlocked())
	for runner.State() != lifecycle.Ended {
		select {
		case <-ctx.Done():
			return false
		case <-d.replace:
			return true
		case <-ticker.C:
			d.tick(terminalBlocked())
		case r, alive := <-d.cores.reports():
			d.cores.hear(r, alive)
		case detail := <-d.objections:
			runner.Handle(lifecycle.Input{Kind: lifecycle.Objection, Detail: detail})
		case <-d.cores.expiry.C:
			d.logExpiry()
			offer(d.changes, struct{}{})
		case <-d.newFallback:
			d.cores.sendFallback()
		}
	}
	return false
}

func (d *DMI) tick(terminalBlocked bool) {
	d.logExpiry()
	u := d.Unit()
	now, sight := d.receive(u.Receive), bench.Sight(d.sight.Load())
	u.Runner.Tick(now, lifecycle.Terminal{
		Blocked:   terminalBlocked,
		Unseen:    d.options.Terminal != nil && sight != bench.Seen,
		Slow:      sight == bench.Slow,
		Suspended: d.suspended(now),
	})
}

// logExpiry logs the end of a picture whose time is up. If the core has written the failure picture
// while the guard was held up, that is logged under the time at which it happened.
func (d *DMI) logExpiry() {
	shown, now := d.Unit().Runner.Gate(), d.clock.Now()
	coveredAt := signalsIn(d.memory).coveredAt.Swap(0)
	if coveredAt != 0 && shown.ExpireUnlogged(now) {
		ago := max(time.Since(time.Unix(0, coveredAt)), 0)
		d.recordLate(now, ago, event.Picture{State: event.Failure, Reason: cab.CauseGuard.String()})
	}
	shown.Expire(now)
}
