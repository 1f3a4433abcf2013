package sl

import (
	"context"
	"fmt"
	"time"

	"github.com/looplab/fsm"
)

// State is a state of the safety layer.
type State uint8

// The states of the PVS paper's figure 4. Idle is the safe one.
const (
	Idle   State = iota
	WFTC         // the initiator has sent AU1
	WFAR         // the initiator has sent AU3
	WFAU3        // the responder has sent AU2
	WFRESP       // the responder waits for its user's next cycle
	Data
)

var stateNames = [...]string{"IDLE", "WFTC", "WFAR", "WFAU3", "WFRESP", "DATA"}

// String is the paper's name for the state.
func (s State) String() string { return stateNames[s] }

// transitions name each event after the state that it leads to.
var transitions = fsm.Events{
	into(WFTC, Idle),
	into(WFAR, WFTC),
	into(WFAU3, Idle),
	into(WFRESP, WFAU3),
	into(Data, WFAR, WFRESP),
	into(Idle, WFTC, WFAR, WFAU3, WFRESP, Data),
}

func into(to State, from ...State) fsm.EventDesc {
	desc := fsm.EventDesc{Name: to.String(), Dst: to.String()}
	for _, state := range from {
		desc.Src = append(desc.Src, state.String())
	}
	return desc
}

// Machine is the state of one connection, with that state's timer.
type Machine struct {
	fsm      *fsm.FSM
	state    State // a copy, since the library takes a lock and compares strings
	deadline time.Duration
}

// NewMachine starts in Idle.
func NewMachine() Machine { return Machine{fsm: fsm.NewFSM(Idle.String(), transitions, nil)} }

// State is the present state.
func (m *Machine) State() State { return m.state }

// Enter moves to a state that may last until deadline. A move that the protocol does not have
// ends in Idle.
//
// Implements: SR-28.
func (m *Machine) Enter(to State, deadline time.Duration) error {
	if err := m.fsm.Event(context.Background(), to.String()); err != nil {
		from := m.state
		m.fsm.SetState(Idle.String())
		m.state = Idle
		return fmt.Errorf("the safety layer went from %v to %v: %w", from, to, err)
	}
	m.state, m.deadline = to, deadline
	return nil
}

// Extend moves the present state's deadline.
func (m *Machine) Extend(deadline time.Duration) { m.deadline = deadline }

// Overdue reports whether the present state's timer has run out.
func (m *Machine) Overdue(now time.Duration) bool { return m.state != Idle && now > m.deadline }
