package maint_test

import (
	"context"
	"errors"
	"net"
	"slices"
	"sync"
	"time"
)

// medium is an emulated link between two stations. Each queues whatever it is given, for all its
// connections together, so a sender that floods it delays the others. As on a radio channel, the
// time that one station transmits is lost to the other.
type medium struct {
	rate      float64 // bytes a second; zero for no limit
	roundTrip time.Duration
	carriers  *sync.WaitGroup
	accepted  chan net.Conn

	mutex  sync.Mutex
	freeAt map[bool]time.Time // when each direction's queue will be empty
	down   bool
	conns  []net.Conn
	fault  func(packet) []packet
}

type packet struct {
	inward bool // towards the DMI
	data   []byte
	due    time.Time
}

func (m *medium) setFault(fault func(packet) []packet) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.fault = fault
}

func (m *medium) setDown(down bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.down = down; down {
		m.cut()
	}
}

// cut breaks every connection. The caller holds the mutex, as a fault does.
func (m *medium) cut() {
	for _, conn := range m.conns {
		_ = conn.Close()
	}
	m.conns = nil
}

func (m *medium) dial(context.Context, string) (net.Conn, error) {
	time.Sleep(m.roundTrip) // TCP's handshake.
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.down {
		return nil, errors.New("the link is down")
	}
	caller, near := net.Pipe()
	callee, far := net.Pipe()
	m.conns = append(m.conns, near, far)
	m.carriers.Go(func() { m.carry(near, far, true) })
	m.carriers.Go(func() { m.carry(far, near, false) })
	m.accepted <- callee
	return caller, nil
}

func (m *medium) carry(from, to net.Conn, inward bool) {
	queue := make(chan packet, 1024)
	defer close(queue)
	m.carriers.Go(func() {
		for p := range queue {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.data)
		}
		_ = to.Close()
	})
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		for _, p := range m.transmit(packet{inward: inward, data: slices.Clone(buffer[:n])}) {
			queue <- p
		}
	}
}

func (m *medium) transmit(p packet) []packet {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	var airtime time.Duration
	if m.rate > 0 {
		airtime = time.Duration(float64(len(p.data)) / m.rate * float64(time.Second))
	}
	for _, inward := range []bool{true, false} {
		if backlog := max(time.Until(m.freeAt[inward]), 0); inward == p.inward || backlog > 0 {
			m.freeAt[inward] = time.Now().Add(backlog + airtime)
		}
	}
	p.due = m.freeAt[p.inward].Add(m.roundTrip / 2)
	if m.fault != nil {
		return m.fault(p)
	}
	return []packet{p}
}

func (m *medium) listen() net.Listener {
	listener := &listener{medium: m, closed: make(chan struct{})}
	listener.close = sync.OnceFunc(func() { close(listener.closed) })
	return listener
}

type listener struct {
	medium *medium
	closed chan struct{}
	close  func()
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.medium.accepted:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *listener) Close() error {
	l.close()
	return nil
}

func (l *listener) Addr() net.Addr { return &net.TCPAddr{} }
