package unit

import (
	"fmt"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

// DMIs lists the places for a DMI.
var DMIs = [2]event.Unit{event.DMI, event.Spare}

// Nodes are the identifiers of one train's units. Only they tell it from another train that shares
// its network and its key.
//
// Implements: SR-25.
type Nodes struct{ EVC, DMI, Spare link.NodeID }

func (n Nodes) of(name event.Unit) link.NodeID {
	switch name {
	case event.EVC:
		return n.EVC
	case event.Spare:
		return n.Spare
	default:
		return n.DMI
	}
}

// peersOf lists whom a unit talks to. Only an EVC has several, and so needs their names.
func (n Nodes) peersOf(name event.Unit) []link.Peer {
	if name == event.EVC {
		return []link.Peer{{ID: n.DMI, Name: string(event.DMI)}, {ID: n.Spare, Name: string(event.Spare)}}
	}
	return []link.Peer{{ID: n.EVC}}
}

func (n Nodes) validate() error {
	if n.EVC == n.DMI || n.EVC == n.Spare || n.DMI == n.Spare {
		return fmt.Errorf("the node identifiers are %d for the EVC, %d for the DMI and %d for the spare; give each its own", n.EVC, n.DMI, n.Spare)
	}
	return nil
}

func roleOf(name event.Unit) link.Role {
	if name == event.EVC {
		return link.Responder
	}
	return link.Initiator
}

// RelayFor describes the ALE relay that serves a unit, without its carriers and its sink.
func RelayFor(name event.Unit, settings LinkConfig) link.RelayConfig {
	config := link.RelayConfig{Role: roleOf(name), Patience: settings.MaxAge}
	for _, peer := range settings.Nodes.peersOf(name) {
		config.Peers = append(config.Peers, peer.ID)
	}
	return config
}
