package link

import "github.com/cabwatch/cabwatch/flow"

// Jump leaves a monitor as if its routine had been broken off halfway.
func (e *Endpoint) Jump(sending bool) {
	m, path := &e.receiving, []flow.Block{inALE}
	if sending {
		m, path = &e.sending, []flow.Block{inUser, inSAI}
	}
	for _, block := range path {
		m.enter(block)
	}
}
