package link

import (
	"cmp"
	"sync"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

// The blocks that a frame passes, upwards or downwards.
const (
	atRest flow.Block = iota
	inALE
	inAPL
	inSL
	inSAI
	inUser
)

// after lists the blocks that may come before another.
type after = []flow.Block

// The legal paths. On an open network none leads round APL, and only SAI leads to the user.
var (
	receivingOpen   = receivingGraph(after{inALE}, after{inAPL})
	receivingClosed = receivingGraph(nil, after{inALE})
	sendingOpen     = sendingGraph(after{inSL}, after{inAPL})
	sendingClosed   = sendingGraph(nil, after{inSL})
)

func receivingGraph(beforeAPL, beforeSL after) *flow.Graph {
	return flow.NewGraph("receiving", []flow.Node{
		atRest: {Name: "rest", After: after{inUser, inALE, inAPL, inSL, inSAI}},
		inALE:  {Name: "ALE", After: after{atRest}},
		inAPL:  {Name: "APL", After: beforeAPL},
		inSL:   {Name: "SL", After: beforeSL},
		inSAI:  {Name: "SAI", After: after{inSL}},
		inUser: {Name: "delivery", After: after{inSAI}},
	})
}

func sendingGraph(beforeAPL, beforeALE after) *flow.Graph {
	return flow.NewGraph("sending", []flow.Node{
		atRest: {Name: "rest", After: after{inALE}},
		inALE:  {Name: "ALE", After: beforeALE},
		inAPL:  {Name: "APL", After: beforeAPL},
		inSL:   {Name: "SL", After: after{inSAI, inUser}},
		inSAI:  {Name: "SAI", After: after{inUser}},
		inUser: {Name: "start", After: after{atRest}},
	})
}

// monitor is the PVS paper's control-flow monitor, for one direction.
type monitor struct {
	graph     *flow.Graph
	running   flow.Signature
	violation error
	usual     [inUser + 1]edge // by block: the way in that messages take
}

type edge struct{ from, to flow.Signature }

func newMonitors(closed bool) (receiving, sending monitor) {
	if closed {
		return closedMonitors()
	}
	return openMonitors()
}

var (
	openMonitors   = monitorsOf(receivingOpen, sendingOpen)
	closedMonitors = monitorsOf(receivingClosed, sendingClosed)
)

// monitorsOf prepares two monitors once, since a campaign makes thousands of endpoints. Each caller of
// the result gets copies of its own.
func monitorsOf(receiving, sending *flow.Graph) func() (monitor, monitor) {
	return sync.OnceValues(func() (monitor, monitor) { return newMonitor(receiving), newMonitor(sending) })
}

func newMonitor(graph *flow.Graph) monitor {
	m := monitor{graph: graph, running: graph.Start()}
	signature := func(block flow.Block) flow.Signature {
		s, _ := graph.Enter(0, block) // It gives the block's signature, whatever the edge.
		return s
	}
	for block, node := range graph.Nodes() {
		if len(node.After) > 0 {
			m.usual[block] = edge{signature(node.After[0]), signature(flow.Block(block))}
		}
	}
	return m
}

// enter checks the signature on entering a block. The usual edge is compared here, for speed, because a
// message enters a dozen blocks.
func (m *monitor) enter(block flow.Block) {
	if usual := m.usual[block]; m.running == usual.from {
		m.running = usual.to
		return
	}
	var err error
	m.running, err = m.graph.Enter(m.running, block)
	m.note(err)
}

// note keeps the first violation.
func (m *monitor) note(err error) {
	if err != nil && m.violation == nil {
		m.violation = err
	}
}

// closeOnViolation closes all connections if the control-flow monitor has found a violation, and reports
// whether it did. Every method that runs protocol code calls it last.
//
// Implements: SR-28.
func (e *Endpoint) closeOnViolation() bool {
	return (e.receiving.violation != nil || e.sending.violation != nil) && e.closeForViolation()
}

func (e *Endpoint) closeForViolation() bool {
	violation := cmp.Or(e.receiving.violation, e.sending.violation)
	e.config.Events.Emit(e.now, event.Refused{Layer: event.SL, Reason: violation.Error(), Count: 1})
	e.receiving, e.sending = newMonitors(e.config.Closed)
	e.closeAll(flowViolation)
	return true
}
