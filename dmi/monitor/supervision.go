package monitor

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

const (
	resting flow.Block = iota
	recalling
	rewarding
	deciding
)

var supervisionGraph = flow.NewGraph("monitor", []flow.Node{
	resting:   {Name: "rest", After: []flow.Block{deciding}},
	recalling: {Name: "recall", After: []flow.Block{resting}},
	rewarding: {Name: "reward", After: []flow.Block{recalling}},
	deciding:  {Name: "decide", After: []flow.Block{rewarding}},
})

func (m *Monitor) supervisionSteps() []checks.Step {
	return []checks.Step{recalling: m.load, rewarding: m.creditTime, deciding: m.decide}
}

// Begin sets the time of the cycle that begins.
func (m *Monitor) Begin(now time.Duration) { m.now = now }

// SetSuspended gives the time for which the host has been suspended on purpose, in all. The restart policy
// leaves it out: it neither makes a restart late nor counts as time without an error.
func (m *Monitor) SetSuspended(total time.Duration) { m.suspended = total }

func (m *Monitor) policyTime() time.Duration { return m.now - m.suspended }

// Supervise is the monitor's part of every cycle. It counts the time without an error, asks the policy how
// to leave Suspect, and enforces the time limit of a restart.
func (m *Monitor) Supervise(policy modes.Policy) *checks.Alarm {
	m.policy = policy
	alarm := m.supervision.Run(recalling, rewarding, deciding)
	if alarm != nil && m.held.mode == etcs.DMISuspect {
		// An alarm that returns in every cycle must not keep the DMI in Suspect for ever.
		m.Intake(m.logError(alarm))
		return m.decide()
	}
	return alarm
}

func (m *Monitor) logError(alarm *checks.Alarm) event.Mechanism {
	m.events.Emit(m.now, alarm.Event())
	return alarm.Mechanism
}

func (m *Monitor) creditTime() *checks.Alarm {
	m.held.ledger.Adopt(m.policy)
	if m.held.mode == etcs.DMINormal {
		m.held.ledger.Reward(m.policyTime(), &m.heldRule)
	}
	m.record.Store(m.held)
	return nil
}

func (m *Monitor) decide() *checks.Alarm {
	ledger := &m.held.ledger
	switch {
	case m.held.mode == etcs.DMISuspect && ledger.Pausing(m.policyTime(), &m.heldRule):
	case m.held.mode == etcs.DMISuspect:
		if restart, reason := ledger.Decide(m.policyTime(), &m.heldRule); restart {
			m.changeMode(modes.Restart, reason)
		} else {
			m.changeMode(modes.GiveUp, reason)
		}
	case ledger.Overdue(m.policyTime(), &m.heldRule):
		m.changeMode(modes.Detect, "the restart takes too long")
		return m.decide()
	}
	return nil
}

// Intake counts an error that a mechanism has found, and enters Suspect at once. The caller has already
// shown the failure picture. Any routine of the monitor that the error cut short is reset.
//
// Implements: SR-13.
func (m *Monitor) Intake(found event.Mechanism) {
	m.supervision.Rewind()
	m.change.Rewind()
	_ = m.load() // Damage found here belongs to the same cycle, and counts as the same error.
	m.held.ledger.Charge(m.policyTime(), &m.heldRule, found)
	if m.held.mode == etcs.DMISuspect {
		m.record.Store(m.held)
	} else {
		m.changeMode(modes.Detect, "an error was found by "+string(found))
	}
}

// Pass ends a Start-up whose tests have all passed, by the trigger Operate or Configure.
func (m *Monitor) Pass(trigger modes.Trigger) *checks.Alarm {
	if alarm := m.load(); alarm != nil {
		return alarm
	}
	m.held.ledger.Recovered(m.policyTime())
	m.changeMode(trigger, "every start-up test has passed")
	return nil
}

// Restart goes through Start-up for maintenance. The policy does not count it.
func (m *Monitor) Restart(reason string) *checks.Alarm {
	if alarm := m.load(); alarm != nil {
		return alarm
	}
	m.changeMode(modes.Restart, reason)
	return nil
}
