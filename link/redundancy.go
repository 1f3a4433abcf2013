package link

// acceptCopy tells ALE that the safety layers have accepted this copy of a frame. Only such frames may
// change ALE's tables, so a forged frame cannot.
//
// Implements: SR-26, SR-27.
func (e *Endpoint) acceptCopy(in *inbound) {
	in.peer.node.Accept(&in.Arrival)
	e.watch.Heard(e.now, in.Network, 0)
}

// acceptOpening is acceptCopy for the frame that opens a connection.
func (e *Endpoint) acceptOpening(in *inbound) {
	in.peer.node.Reopen(&in.Arrival)
	e.watch.Heard(e.now, in.Network, 0)
}

// acceptDuplicate counts a second copy as a sign that its network works, unless the connection has ended.
func (e *Endpoint) acceptDuplicate(in *inbound) {
	if in.peer.current != nil {
		e.watch.Heard(e.now, in.Network, in.peer.node.Paths[in.Network].Lag)
	}
}

// forget handles a carrier's report that its connection to an address has closed.
func (e *Endpoint) forget(packet Packet) {
	for i := range e.peers {
		e.peers[i].node.Forget(uint8(packet.Network), packet.Addr)
	}
}
