// Package monitor is the DMI's supervisor. It receives every alarm, applies the restart policy, and is the
// only code that changes the mode. Its own state lies in the board's RAM, twice and with CRCs. If that
// state or its own control flow is damaged beyond repair, it sets the latch for Safe mode.
package monitor

import (
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// record is the supervisor's state. It survives a restart.
type record struct {
	ledger modes.Ledger
	tests  int64 // test steps done in this mode
	slices int64 // periodic slices done since power-on
	mode   etcs.DMIMode
}

// Monitor supervises one DMI. Only Fail may be called from outside the executive's goroutine.
//
// Implements: SR-11, SR-13.
type Monitor struct {
	board   *board.Board
	events  event.Sink
	machine modes.Machine
	record  *checks.Guarded[record]
	rules   *checks.Guarded[modes.Rules]

	supervision, change *checks.Routine

	// Registers: what the running routine works on. They are loaded anew on every call.
	now       time.Duration
	suspended time.Duration
	held      record
	heldRule  modes.Rules
	policy    modes.Policy
	request   request

	// logged is the mode last logged. It decides nothing, and lets Fail name a mode without the RAM.
	logged atomic.Uint32
}

// New lays out a monitor on a board: its record in RAM, and the rules in ROM. It starts in Start-up.
func New(b *board.Board, panel *checks.Panel, rules modes.Rules, events event.Sink) *Monitor {
	m := &Monitor{board: b, events: events, machine: modes.NewMachine()}
	m.held, m.heldRule = record{mode: etcs.DMIStartup}, rules
	m.record = checks.NewGuarded("supervisor's record", &b.RAM, panel, m.held)
	m.rules = checks.NewGuarded("restart rules in ROM", &b.ROM, panel, rules)
	m.supervision = checks.NewRoutine(supervisionGraph, b, panel, m.supervisionSteps())
	m.change = checks.NewRoutine(changeGraph, b, panel, m.changeSteps())
	m.logged.Store(uint32(etcs.DMIStartup))
	return m
}

// Mode reads the mode from the record.
func (m *Monitor) Mode() (etcs.DMIMode, *checks.Alarm) {
	alarm := m.load()
	if m.board.Safe.Pulled() {
		return etcs.DMISafe, alarm
	}
	return m.held.mode, alarm
}

// NextTest counts a step of the tests, and gives its number: from 0 in each Start-up, and running
// on through restarts for the periodic tests, so that frequent restarts starve no slice.
func (m *Monitor) NextTest() (int, *checks.Alarm) {
	if alarm := m.load(); alarm != nil {
		return 0, alarm
	}
	counter := &m.held.slices
	if m.held.mode == etcs.DMIStartup {
		counter = &m.held.tests
	}
	*counter++
	m.record.Store(m.held)
	return int(*counter - 1), nil
}

// Fail puts the DMI into Safe mode by setting the board's latch. It needs neither the mode machine nor the
// RAM, so it works when they are damaged.
//
// Implements: SR-15.
func (m *Monitor) Fail(now time.Duration, reason string) {
	if m.board.Safe.Pull() {
		m.log(now, etcs.DMISafe, reason)
	}
}

func (m *Monitor) log(now time.Duration, to etcs.DMIMode, reason string) {
	from := etcs.DMIMode(m.logged.Swap(uint32(to)))
	m.events.Emit(now, event.ModeChange{From: event.Mode(from.String()), To: event.Mode(to.String()), Reason: reason})
}

// load reads the record and the rules. If one copy of the record is damaged, it repairs that copy.
func (m *Monitor) load() *checks.Alarm {
	held, recordTrusted, recordAlarm := m.record.Load()
	rules, rulesTrusted, rulesAlarm := m.rules.Load()
	m.held, m.heldRule = held, rules
	if !recordTrusted || !rulesTrusted || held.mode < etcs.DMIStartup || held.mode >= etcs.DMISafe {
		m.failWith(recordAlarm, rulesAlarm)
		return nil
	}
	if recordAlarm != nil {
		m.record.Store(held)
		return recordAlarm
	}
	return rulesAlarm
}

// failWith logs the alarms that show the monitor's own state to be damaged, and enters Safe.
func (m *Monitor) failWith(alarms ...*checks.Alarm) {
	if m.board.Safe.Pulled() {
		return
	}
	for _, alarm := range alarms {
		if alarm != nil {
			m.events.Emit(m.now, alarm.Event())
		}
	}
	m.Fail(m.now, "the supervisor cannot trust itself")
}

// Standing returns the restart policy's score and count of restarts, as the monitor last read them.
func (m *Monitor) Standing() modes.Standing {
	ledger := &m.held.ledger
	return modes.Standing{
		Policy: ledger.Policy, Score: ledger.Score, Threshold: ledger.Threshold(&m.heldRule),
		Restarts: int(ledger.Restarts),
	}
}

// Recovering reports whether the monitor last found the DMI on its way back from an error.
func (m *Monitor) Recovering() bool { return m.held.ledger.Down() }

// SlowRestart gives the time since the latest error, and the time that the pause and the restart after
// it are planned to take together. Shortest is the least that a restart takes. Both results are zero
// unless the monitor last found a slow restart under way.
func (m *Monitor) SlowRestart(shortest time.Duration) (elapsed, planned time.Duration) {
	if !m.held.ledger.Down() || !m.heldRule.Slow() {
		return 0, 0
	}
	errorAt, pause := m.held.ledger.Attempt(&m.heldRule, m.held.mode == etcs.DMIStartup)
	return m.policyTime() - errorAt, pause + max(m.heldRule.RestartDuration, shortest)
}
