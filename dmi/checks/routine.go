package checks

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

// Step is the body of one block of a routine.
type Step func() *Alarm

// Routine runs steps, and checks by control-flow signatures that they come in a legal order. The running
// signature lies in RAM. Block 0 means that the routine is not running, and has no step.
//
// Implements: SR-08.
type Routine struct {
	graph       *flow.Graph
	board       *board.Board
	panel       *Panel
	signature   board.Addr
	steps       []Step
	checkpoints []board.Checkpoint
}

// NewRoutine reserves the routine's signature. Steps are indexed like the graph's nodes, and each
// is preceded by the checkpoint "graph/node".
func NewRoutine(graph *flow.Graph, b *board.Board, panel *Panel, steps []Step) *Routine {
	r := &Routine{graph: graph, board: b, panel: panel, steps: steps, signature: b.RAM.Reserve(1).Start}
	for _, node := range graph.Nodes() {
		r.checkpoints = append(r.checkpoints, board.Checkpoint(graph.Name()+"/"+node.Name))
	}
	r.Rewind()
	return r
}

// Rewind sets the signature back to that of block 0, after a run that was cut short.
func (r *Routine) Rewind() { r.board.RAM.Store(r.signature, board.Word(r.graph.Start())) }

// Run runs the steps of some blocks, up to the first alarm, and then returns the routine to block 0.
func (r *Routine) Run(blocks ...flow.Block) *Alarm {
	if alarm := r.Through(blocks...); alarm != nil {
		return alarm
	}
	return r.Enter(0)
}

// Through runs the steps of some blocks, up to the first alarm, and leaves the routine in the last.
func (r *Routine) Through(blocks ...flow.Block) *Alarm {
	for _, block := range blocks {
		if alarm := r.dispatch(block); alarm != nil {
			return alarm
		}
	}
	return nil
}

// dispatch models the processor's branch to a block. A fault can skip it, repeat it or change its target.
func (r *Routine) dispatch(block flow.Block) *Alarm {
	switch r.board.Processor.Reach(r.checkpoints[block], nil) {
	case board.Skip:
		return nil
	case board.Repeat:
		if alarm := r.execute(block); alarm != nil {
			return alarm
		}
	case board.Jump:
		block = (block + 2) % flow.Block(len(r.steps))
	}
	return r.execute(block)
}

func (r *Routine) execute(block flow.Block) *Alarm {
	if alarm := r.Enter(block); alarm != nil || r.steps[block] == nil {
		return alarm
	}
	return r.steps[block]()
}

// Enter checks the signature on entering a block, without running its step.
func (r *Routine) Enter(block flow.Block) *Alarm {
	running := flow.Signature(r.board.RAM.Load(r.signature))
	signature, err := r.graph.Enter(running, block)
	r.board.RAM.Store(r.signature, board.Word(signature))
	if err == nil {
		return nil
	}
	return r.panel.Raise(event.Flow, StepError{error: err, Graph: r.graph, To: block, running: running})
}

// StepError is the finding of a routine: a block was entered out of turn.
type StepError struct {
	error
	Graph   *flow.Graph
	To      flow.Block
	running flow.Signature
}

// From gives the block that the routine came from, unless the signature is that of none.
func (e StepError) From() (from flow.Block, known bool) {
	for block := range flow.Block(len(e.Graph.Nodes())) {
		if signature, _ := e.Graph.Enter(e.running, block); signature == e.running {
			return block, true
		}
	}
	return 0, false
}
