package pvsnet

import (
	"context"
	"fmt"
	"net"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

const (
	dialTimeout = 2 * time.Second
	retryAfter  = 100 * time.Millisecond
	// retiredMax bounds the sockets that are still read after another has taken their place.
	retiredMax = 8
)

// dialer keeps one network dialled. A socket that brings nothing is replaced, but not closed: the
// other end may answer to its address for a while yet, and on a slow network the answers to it are
// still on their way.
//
// Implements: SR-27.
type dialer struct {
	port    *Port
	network link.Network

	outbox    atomic.Pointer[outbox] // of the socket in use, or of the next
	heard     atomic.Int64           // when any socket last brought a frame
	lookingUp atomic.Bool
	retired   []context.CancelFunc
}

func (p *Port) dial(network link.Network) (sender, error) {
	if addr := p.addr(network); addr.Port() == 0 {
		return nil, fmt.Errorf("cannot call %v for network %v; give the port that the other end listens on", addr,
			network)
	}
	d := &dialer{port: p, network: network}
	d.outbox.Store(new(make(outbox, outboxFrames)))
	p.workers.Go(d.run)
	return d, nil
}

func (d *dialer) send(packet link.Packet) { d.outbox.Load().send(packet) }

func (d *dialer) run() {
	for conn := d.connect(); conn != nil; conn = d.connect() {
		began := Now()
		d.use(conn)
		if Now()-began < retryAfter {
			d.port.pause()
		}
	}
}

// connect gives nil once the port is closed. Its attempts overlap, since the system waits a second
// before it repeats a SYN that was lost.
func (d *dialer) connect() net.Conn {
	ctx, enough := context.WithCancel(d.port.ctx)
	defer enough()
	made := make(chan net.Conn)
	for {
		d.port.workers.Go(func() { d.attempt(ctx, made) })
		select {
		case conn := <-made:
			return conn
		case <-ctx.Done():
			return nil
		case <-time.After(2 * retryAfter):
			d.outbox.Load().discard() // It would be stale by the time that it could go.
			d.lookUp()
		}
	}
}

func (d *dialer) attempt(ctx context.Context, made chan<- net.Conn) {
	timed, stop := context.WithTimeout(ctx, dialTimeout)
	defer stop()
	conn, err := d.port.config.dial(timed, string(d.port.config.Kind), d.port.addr(d.network).String())
	if err != nil {
		return
	}
	select {
	case made <- conn:
	case <-ctx.Done():
		_ = conn.Close()
	}
}

// use sends through a socket until it fails, or the network has been silent for too long.
func (d *dialer) use(conn net.Conn) {
	d.port.inbox.addPeer(source{d.network, addrPort(conn.RemoteAddr())})
	d.port.locals[d.network].Store(new(addrPort(conn.LocalAddr())))
	d.heard.Store(int64(Now()))
	ctx, hangUp := context.WithCancel(d.port.ctx)
	works := make(chan struct{}, 1)
	s := &socket{port: d.port, network: d.network, conn: conn, outbox: *d.outbox.Load()}
	s.onFrame = func() { d.heard.Store(int64(Now())); notify(works) }
	d.port.workers.Go(func() { s.serve(ctx); hangUp() })

	d.awaitTrouble(ctx, works)
	d.outbox.Store(new(make(outbox, outboxFrames)))
	d.retired = append(d.retired, hangUp)
	d.closeRetired(retiredMax)
	d.lookUp()
}

func (d *dialer) awaitTrouble(socket context.Context, works <-chan struct{}) {
	for {
		left := d.port.config.Silence - (Now() - time.Duration(d.heard.Load()))
		if left <= 0 {
			return
		}
		select {
		case <-socket.Done():
			return
		case <-works:
			works = nil
			d.closeRetired(0)
		case <-time.After(left):
		}
	}
}

func (d *dialer) closeRetired(keep int) {
	for ; len(d.retired) > keep; d.retired = d.retired[1:] {
		d.retired[0]()
	}
}

// lookUp resolves the name again, and waits only briefly: the name server may be out of reach for
// the same reason as the other end. Until it answers, the last known address serves.
func (d *dialer) lookUp() {
	if d.lookingUp.Swap(true) {
		return
	}
	done := make(chan struct{})
	d.port.workers.Go(func() {
		defer close(done)
		defer d.lookingUp.Store(false)
		if addr, err := resolve(d.port.ctx, d.port.config.lookUp, d.port.config.Addrs[d.network]); err == nil {
			d.port.addrs[d.network].Store(&addr)
		}
	})
	select {
	case <-done:
	case <-time.After(retryAfter / 2):
	}
}
