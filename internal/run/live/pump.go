package live

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const (
	// biteGrace lets the core's own watchdog speak first about a cycle that hangs.
	biteGrace = 50 * time.Millisecond
	// startPatience is how long a core may take to start. The failure picture shows meanwhile.
	startPatience = 5 * time.Second
	// wakeGrace is how long a terminal may seem blocked after the guard itself was held up.
	wakeGrace = time.Second
)

// pump paces one unit and serves its link. It hands each cycle to the core and never waits for the
// result, so the link stands while the core hangs or starts. Between two cores, and in Safe, the
// unit's own executive runs the cycles: it applies the policy, and never draws.
//
// Implements: SR-10, SR-21, SR-38.
type pump struct {
	*DMI
	unit            *unit.DMI
	config          dmi.Config
	terminalBlocked func() bool
	expiry          *time.Timer

	core    *coreProcess // nil between two
	state   coreState
	begunAt time.Duration // the latest cycle that the core was given, or its start
	endedAt time.Duration // the latest that it finished
	overrun bool          // the cycle under way has lasted into the next
	resumed bool          // the core's watchdog must not count the time before the next cycle

	tickedAt, wokeAt time.Duration
	nextWatcher      time.Duration // one that keeps dying is not replaced at once
	// retained is the supervisor's RAM after the latest whole cycle. A core may die while it writes there.
	retained []board.Word
	damage   error // to the guard's own code, which ends the run
}

type coreState uint8

const (
	starting coreState = iota
	idle
	busy
	watching // in Safe, it is there only to clear the terminal if the guard dies
)

// serve works the unit now in place, and reports whether it ended because it is to be replaced.
func (d *DMI) serve(ctx context.Context, terminalBlocked func() bool) (replace bool, err error) {
	p := &pump{DMI: d, unit: d.Unit(), config: d.options.Config.DMI, terminalBlocked: terminalBlocked, expiry: time.NewTimer(time.Hour)}
	p.tickedAt, p.wokeAt = d.clock.Now(), -wakeGrace
	orderly := false
	defer func() { p.stop(orderly && !d.failed.Load(), replace) }()
	replace = p.run(ctx)
	orderly = p.damage == nil
	return replace, p.damage
}

func (p *pump) run(ctx context.Context) (replace bool) {
	ticker := time.NewTicker(p.config.Cycle)
	defer ticker.Stop()
	for p.cycle(); p.damage == nil; {
		var reports <-chan report
		if p.core != nil {
			reports = p.core.reports
		}
		select {
		case <-ctx.Done():
			return false
		case <-p.replace:
			return true
		case <-ticker.C:
			p.cycle()
		case r, alive := <-reports:
			p.hear(r, alive)
		case detail := <-p.objections:
			p.object(detail)
		case <-p.expiry.C:
			p.noticeCover()
			p.unit.Expire(p.clock.Now())
			offer(p.changes, struct{}{})
		case <-p.newWill:
			if p.core != nil {
				offer(p.core.wills, struct{}{})
			}
		}
	}
	return false
}

func (p *pump) cycle() {
	if p.checkCode(); p.damage != nil {
		return
	}
	p.noticeCover()
	now := p.receive(p.unit.Receive)
	p.unit.Expire(now)
	p.noticeLapse(now)
	p.unit.SetTerminalBlocked(p.terminalBlocked() && now-p.wokeAt > wakeGrace)
	p.unit.SetUnseen(p.options.Terminal != nil && bench.Sight(p.sight.Load()) != bench.Seen)
	switch {
	case p.core == nil || p.state == watching:
		p.standIn(now)
	case p.state == idle:
		p.handOver(now)
	case p.state == busy && now-p.endedAt > p.config.Watchdog+biteGrace:
		p.object(fmt.Sprintf("the core has been silent for %d ms", (now - p.endedAt).Milliseconds()))
	case p.state == starting && now-p.begunAt > startPatience:
		p.object(fmt.Sprintf("the core has not started within %s", startPatience))
	default:
		p.overrun = true
		p.unit.KeepAlive(now)
	}
}

// noticeLapse finds that the guard itself has not run. Unless job control announced that, it is an
// error, which the core's watchdog books with the next cycle.
func (p *pump) noticeLapse(now time.Duration) {
	lapse, excused := now-p.tickedAt, p.excused(now)
	if p.tickedAt = now; lapse < p.config.Watchdog && !excused {
		return
	}
	p.wokeAt = now
	switch detail := fmt.Sprintf("the guard was held up for %d ms", lapse.Milliseconds()); {
	case p.core == nil || p.state == watching:
	case p.state == starting:
		p.begunAt = now
	case excused:
		p.resumed, p.endedAt = true, now
	case p.state == idle && !p.resumed:
		p.unit.Object(now, detail)
		p.endedAt = now // The core was not silent: it was not asked.
	default:
		p.object(detail)
	}
}

func (p *pump) handOver(now time.Duration) {
	in := p.unit.Begin(now)
	// The unit reuses these bytes, and another goroutine sends them.
	in.Message.Sealed, in.Message.Payload = slices.Clone(in.Message.Sealed), slices.Clone(in.Message.Payload)
	if in.Resumed, p.resumed = p.resumed, false; in.Resumed {
		p.endedAt = now
	}
	p.state, p.begunAt, p.overrun = busy, now, false
	offer(p.core.cycles, request{Input: &in, Armed: p.unit.Injector().Armed()})
}

// standIn runs a cycle without a core, and starts one if the policy has granted a restart.
func (p *pump) standIn(now time.Duration) {
	in := p.unit.Begin(now)
	in.Resumed, in.Unseen = true, true
	out := p.unit.Execute(in)
	if p.unit.Review(&out) {
		out = p.unit.Reject(now, event.Guard)
	}
	p.conclude(now, out)
	switch halted := p.halted(); {
	case p.core != nil:
	case !halted && out.Diagnostics.Mode != etcs.DMISuspect:
		p.start(now, starting)
	case halted && p.options.Terminal != nil && now >= p.nextWatcher:
		p.nextWatcher = now + time.Second
		p.start(now, watching)
	}
}

func (p *pump) halted() bool {
	b := p.unit.Core().Board()
	return b.Safe.Pulled() || b.PowerLost.Pulled()
}

// conclude sends the answer of a whole cycle, and has the screen show its picture.
func (p *pump) conclude(now time.Duration, out dmi.Output) {
	offer(p.changes, struct{}{})
	p.unit.Send(now, out)
	p.concluded.Store(int64(now))
	p.retain()
	if out.Offer.Cells != nil {
		const afterBite = 5 * time.Millisecond
		p.expiry.Reset(out.Offer.Until - p.clock.Now() + afterBite)
	}
}

func (p *pump) retain() {
	p.retained = append(p.retained[:0], p.unit.Core().Board().RAM.View(p.retainedAt)...)
}

// stop leaves the link. A guard that has failed says Safe instead, so that the EVC need not wait.
func (p *pump) stop(orderly, replace bool) {
	p.expiry.Stop()
	if orderly {
		p.unit.SwitchOff()
		p.retire(map[bool]string{false: "the run ends", true: "the unit is replaced"}[replace])
		p.unit.Close(p.clock.Now())
		return
	}
	p.Fail()
	p.unit.Object(p.clock.Now(), "the guard has failed")
	p.retire("the run ends")
	p.saySafe()
}

// saySafe needs a board on which no core is at work.
func (p *pump) saySafe() {
	now := p.clock.Now()
	if !p.halted() {
		p.unit.Report(now, event.ModeChange{To: event.Safe, Reason: "the guard has failed"})
	}
	p.unit.KeepAlive(now)
	p.unit.Send(now, p.unit.Reject(now, event.Guard))
}
