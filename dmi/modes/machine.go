// Package modes holds the DMI's five operational modes and the restart policies that decide between
// another Start-up and Safe. It keeps no state of its own: the monitor keeps that in the board's RAM.
package modes

import (
	"context"
	"fmt"

	"github.com/looplab/fsm"

	"github.com/cabwatch/cabwatch/etcs"
)

// Trigger is a reason to change mode.
type Trigger string

// The triggers.
const (
	Operate   Trigger = "operate"   // Start-up has passed
	Configure Trigger = "configure" // Start-up has passed, and maintenance is wanted
	Detect    Trigger = "detect"    // an error was detected
	Restart   Trigger = "restart"   // by the policy's leave, or for maintenance
	GiveUp    Trigger = "give up"
)

// Machine knows which mode follows which. Nothing follows Safe.
//
// Implements: SR-15, SR-33.
type Machine struct{ table *fsm.FSM }

// transitions are those of figure 1 in "Design and Evaluation of a Safe Driver Machine Interface",
// with one more: from Normal to Start-up, on the way to Configuration.
var transitions = fsm.Events{
	transition(Operate, etcs.DMINormal, etcs.DMIStartup),
	transition(Configure, etcs.DMIConfiguration, etcs.DMIStartup),
	transition(Detect, etcs.DMISuspect, etcs.DMIStartup, etcs.DMINormal, etcs.DMIConfiguration),
	transition(Restart, etcs.DMIStartup, etcs.DMISuspect, etcs.DMINormal, etcs.DMIConfiguration),
	transition(GiveUp, etcs.DMISafe, etcs.DMISuspect),
}

func transition(on Trigger, to etcs.DMIMode, from ...etcs.DMIMode) fsm.EventDesc {
	description := fsm.EventDesc{Name: string(on), Dst: to.String()}
	for _, mode := range from {
		description.Src = append(description.Src, mode.String())
	}
	return description
}

// NewMachine makes the machine of the five modes.
func NewMachine() Machine { return Machine{fsm.NewFSM("", transitions, nil)} }

// Next gives the mode that a trigger leads to, or Safe and an error if there is no such edge.
func (m Machine) Next(from etcs.DMIMode, trigger Trigger) (etcs.DMIMode, error) {
	m.table.SetState(from.String())
	err := m.table.Event(context.Background(), string(trigger))
	for mode := etcs.DMIStartup; err == nil && mode <= etcs.DMISafe; mode++ {
		if m.table.Is(mode.String()) {
			return mode, nil
		}
	}
	return etcs.DMISafe, fmt.Errorf("no mode follows %s on %q", from, trigger)
}
