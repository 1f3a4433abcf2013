package lifecycle

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

const (
	// watchdogLead lets the core's own watchdog report a cycle that hangs before the guard does.
	watchdogLead = 50 * time.Millisecond
	// startTimeout is how long a core may take to become ready. The failure picture shows meanwhile.
	startTimeout = 5 * time.Second
	// watcherPause keeps a watching core that dies again and again from being replaced at once.
	watcherPause = time.Second
	// wakeTime is how long a terminal may seem blocked after the guard itself was held up.
	wakeTime = time.Second
)

// Machine makes every decision about a DMI's cores. It is a plain value, and a copy goes on by itself.
//
// Implements: SR-10, SR-21, SR-38.
type Machine struct {
	watchdog    time.Duration
	hasTerminal bool

	state   State
	mode    etcs.DMIMode // after the latest cycle that was passed
	resumed bool         // the core's watchdog must not count the time before the next cycle

	begunAt     time.Duration // the core's latest cycle, or its start
	endedAt     time.Duration // the core's silence is counted from here
	tickedAt    time.Duration
	awakeFrom   time.Duration // the guard has run without a pause for wakeTime by then
	nextWatcher time.Duration
	suspended   time.Duration // how long job control has stopped the program, in all
}

// NewMachine makes the machine of a unit that is powered on now. The watchdog's time is the longest
// that may pass between the ends of two cycles. If the DMI has a terminal, a core is kept even in
// Safe, to clear that terminal if the guard dies.
func NewMachine(now, watchdog time.Duration, hasTerminal bool) Machine {
	return Machine{watchdog: watchdog, hasTerminal: hasTerminal, state: NoCore, mode: etcs.DMIStartup, tickedAt: now}
}

// Step takes in what has happened, and gives what must be done about it, in order.
func (m *Machine) Step(now time.Duration, in Input) []Action {
	if m.state == Ended {
		return nil
	}
	switch in.Kind {
	case Tick:
		return append(m.checkPause(now, in), m.tick(now, in)...)
	case CyclePassed:
		return m.cyclePassed(now, in)
	case CycleRefused:
		return m.giveUp(event.Guard, "the guard has objected")
	case Objection:
		return m.object(in, in.Detail)
	case Shutdown:
		m.fire(end)
		return []Action{{Kind: SwitchOff}, {Kind: StopCore, Detail: in.Detail}, {Kind: LeaveLink}}
	case GuardFailed:
		return m.guardFailed()
	case CodeDamaged:
		return m.codeDamaged(in.Detail)
	default:
		return m.hearCore(now, in)
	}
}

func (m *Machine) fire(on trigger) { m.state = m.state.next(on) }

// checkPause finds that the guard itself has not run for the watchdog's time. Unless job control has
// announced the pause, that is an error.
func (m *Machine) checkPause(now time.Duration, in Input) []Action {
	pause := now - m.tickedAt
	m.tickedAt = now
	m.countSuspension(pause, in)
	if pause < m.watchdog && !in.Suspended {
		return nil
	}
	m.awakeFrom = now + wakeTime
	detail := fmt.Sprintf("the guard was held up for %d ms", pause.Milliseconds())
	switch {
	case m.state == NoCore || m.state == Watching:
	case m.state.isStarting():
		m.begunAt = now
	case in.Suspended:
		m.resumed, m.endedAt = true, now
	case m.state == Idle && !m.resumed:
		// The core was not silent: it was not asked. Its watchdog books the error with the next cycle.
		m.endedAt = now
		return []Action{guardError(detail)}
	default:
		return m.object(in, detail)
	}
	return nil
}

// countSuspension adds up the pauses that job control has announced. It leaves out as much of each as a
// pause may last without being noticed, so the policy's time never stands still.
func (m *Machine) countSuspension(pause time.Duration, in Input) {
	if in.Suspended {
		m.suspended += max(pause-m.watchdog, 0)
	}
}

func (m *Machine) tick(now time.Duration, in Input) []Action {
	switch {
	case m.state == NoCore || m.state == Watching:
		return []Action{{Kind: RunPolicy}}
	case m.state == Idle:
		return m.runCycle(now)
	case m.state.isWorking() && now-m.endedAt > m.watchdog+watchdogLead && !in.unguarded:
		return m.object(in, fmt.Sprintf("the core has been silent for %d ms", (now-m.endedAt).Milliseconds()))
	case m.state.isStarting() && now-m.begunAt > startTimeout:
		return m.object(in, fmt.Sprintf("the core has not started within %s", startTimeout))
	default:
		m.fire(cycleDue)
		return []Action{{Kind: KeepAlive}}
	}
}

func (m *Machine) runCycle(now time.Duration) []Action {
	action := Action{Kind: RunCycle, Resumed: m.resumed}
	if m.resumed {
		m.endedAt = now
	}
	m.begunAt, m.resumed = now, false
	m.fire(cycleDue)
	return []Action{action}
}

// cyclePassed decides what follows from the mode that a cycle has ended in.
func (m *Machine) cyclePassed(now time.Duration, in Input) []Action {
	before := m.mode
	m.mode = in.Mode
	switch {
	case m.state == NoCore:
		return m.startIfGranted(now, in)
	case m.state == Watching:
	case in.halted:
		m.fire(halt)
	case in.Mode == etcs.DMISuspect:
		return m.stopCore("it has found an error")
	case in.Mode == etcs.DMIStartup && before != etcs.DMIStartup:
		return m.stopCore("a restart is planned")
	}
	return nil
}

func (m *Machine) startIfGranted(now time.Duration, in Input) []Action {
	switch {
	case !in.halted && in.Mode != etcs.DMISuspect:
		m.begunAt = now
		m.fire(start)
		return []Action{{Kind: StartCore}}
	case in.halted && m.hasTerminal && now >= m.nextWatcher:
		m.nextWatcher = now + watcherPause
		m.fire(halt)
		return []Action{{Kind: StartWatcher}}
	default:
		return nil
	}
}

// hearCore takes the inputs that come from a core, or tell of its end.
func (m *Machine) hearCore(now time.Duration, in Input) []Action {
	switch {
	case m.state == NoCore:
		return nil
	case in.Kind == CoreDied:
		return m.coreDied(in)
	case in.Kind == CoreNotStarted:
		return m.failCore(in, "the core cannot be started: "+in.Detail, "")
	case m.state == Watching:
		return nil
	case in.Kind == CoreReady:
		return m.coreReady(now)
	case in.Kind == CoreTimedOut:
		return m.giveUp(event.Watchdog, "its cycle did not end")
	case in.Kind == CoreCodeDamaged:
		return m.giveUp(event.Integrity, "its code has changed")
	default:
		return m.coreOutput()
	}
}

func (m *Machine) coreReady(now time.Duration) []Action {
	if !m.state.isStarting() {
		return nil
	}
	cycleIsDue := m.state == StartingLate
	m.resumed = true
	m.fire(ready)
	if cycleIsDue {
		return m.runCycle(now)
	}
	return nil
}

func (m *Machine) coreOutput() []Action {
	if !m.state.isWorking() {
		return nil
	}
	action := Action{Kind: Deliver, Late: m.state == Late}
	m.endedAt = m.begunAt
	m.fire(cycleEnds)
	return []Action{action}
}

func (m *Machine) stopCore(reason string) []Action {
	m.fire(stop)
	return []Action{{Kind: StopCore, Detail: reason}}
}
