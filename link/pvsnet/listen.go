package pvsnet

import (
	"net"
	"slices"
	"sync"

	"github.com/cabwatch/cabwatch/link"
)

// callersMax bounds the TCP connections of one network. It is more than peersMax, so that there
// is always one to give up for a newcomer.
const callersMax = 2 * peersMax

func (p *Port) listen(network link.Network) (sender, error) {
	if p.config.Kind == TCP {
		return p.listenTCP(network)
	}
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(p.addr(network)))
	if err != nil {
		return nil, p.cannotListen(network, err)
	}
	if p.addr(network).Addr().IsUnspecified() {
		askForCalled(conn)
	}
	p.listening(network, conn.LocalAddr())
	s := &socket{port: p, network: network, conn: conn, outbox: make(outbox, outboxFrames)}
	p.workers.Go(func() { s.serve(p.ctx) })
	return s.outbox, nil
}

func (p *Port) listening(network link.Network, local net.Addr) {
	p.addrs[network].Store(new(addrPort(local)))
	p.locals[network].Store(new(addrPort(local)))
}

func (p *Port) listenTCP(network link.Network) (sender, error) {
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(p.addr(network)))
	if err != nil {
		return nil, p.cannotListen(network, err)
	}
	p.listening(network, listener.Addr())
	p.workers.Go(func() { // The port's Close waits for this, so that the address is free afterwards.
		<-p.ctx.Done()
		_ = listener.Close()
	})
	c := &callers{}
	p.workers.Go(func() {
		for {
			if conn, err := listener.Accept(); err == nil {
				s := &socket{port: p, network: network, conn: conn, outbox: make(outbox, outboxFrames), accepted: true}
				c.add(s)
				p.workers.Go(func() { s.serve(p.ctx); c.remove(s) })
			} else if !p.pause() {
				return
			}
		}
	})
	return c, nil
}

// callers are the TCP connections accepted on one network, the oldest first.
type callers struct {
	mutex   sync.Mutex
	sockets []*socket
}

// add records a TCP connection. If there are too many, it closes the oldest that carries no connection of
// the link.
//
// Implements: SR-26.
func (c *callers) add(s *socket) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.sockets = append(c.sockets, s)
	if len(c.sockets) <= callersMax {
		return
	}
	oldest := max(0, slices.IndexFunc(c.sockets, func(old *socket) bool {
		return !old.port.inbox.isPeer(source{old.network, addrPort(old.conn.RemoteAddr())})
	}))
	_ = c.sockets[oldest].conn.Close()
	c.sockets = slices.Delete(c.sockets, oldest, oldest+1)
}

func (c *callers) remove(s *socket) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.sockets = slices.DeleteFunc(c.sockets, func(other *socket) bool { return other == s })
}

func (c *callers) send(packet link.Packet) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, s := range c.sockets {
		if !packet.Addr.IsValid() || packet.Addr == addrPort(s.conn.RemoteAddr()) {
			s.outbox.send(packet)
		}
	}
}
