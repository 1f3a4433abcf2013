package lifecycle

import "github.com/cabwatch/cabwatch/event"

// This file holds what the Machine does about an error that the core has not booked itself.

func guardError(detail string) Action {
	return Action{Kind: LogError, Found: event.Guard, Detail: detail}
}

// object acts on an error that the guard has found. A core that only watches is not to blame for it.
func (m *Machine) object(in Input, detail string) []Action {
	if m.state == Watching {
		return nil
	}
	return m.failCore(in, detail, "the guard has objected")
}

func (m *Machine) coreDied(in Input) []Action {
	switch {
	case in.unguarded && !in.halted:
		return []Action{{Kind: Freeze}}
	case in.Detail == "":
		return m.failCore(in, "the core has died", "")
	default:
		return m.failCore(in, "the core has died: "+in.Detail, in.Detail)
	}
}

// failCore logs an error of the guard, and gives the core up for it. A unit that is out of service
// has no further errors.
func (m *Machine) failCore(in Input, detail, reason string) []Action {
	if in.halted {
		return m.stopCore(reason)
	}
	return append([]Action{guardError(detail)}, m.giveUp(event.Guard, reason)...)
}

// giveUp ends the core, and then charges an error that is already in the log to the policy.
func (m *Machine) giveUp(found event.Mechanism, reason string) []Action {
	return append(m.stopCore(reason), Action{Kind: BookError, Found: found})
}

// guardFailed ends the run. It says Safe instead of leaving the link, so that the EVC need not wait.
func (m *Machine) guardFailed() []Action {
	m.fire(end)
	return []Action{guardError("the guard has failed"), {Kind: StopCore, Detail: "the run ends"}, {Kind: SaySafe}}
}

// codeDamaged ends the program. If there is a terminal and a core, the core is left running, so that
// undamaged code writes the failure picture. Saying Safe needs a board on which no core is at work.
//
// Implements: SR-42.
func (m *Machine) codeDamaged(detail string) []Action {
	actions := []Action{{Kind: LogError, Found: event.Integrity, Detail: detail}}
	switch {
	case !m.hasTerminal || !m.state.hasCore():
		actions = append(actions, m.guardFailed()...)
	case m.state == Idle:
		actions = append(actions, Action{Kind: SaySafe})
	}
	m.fire(end)
	return append(actions, Action{Kind: Exit, Detail: detail})
}
