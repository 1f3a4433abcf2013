package pvsnet

import (
	"context"
	"errors"
	"net"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// Dial calls config's one peer, and returns when the handshake is complete. It keeps calling until
// ctx ends, and its error then gives the link's hint, if there is one. Once it has returned, ctx has
// no effect.
//
// The network is "udp" or "tcp". The address is HOST:PORT, or two with a comma between them for
// networks A and B. Of config, Local and Peers are needed, and Key unless Closed is set. Role,
// SingleNetwork and Transmit are ignored. Zero stands for a Cycle of 100 ms, a MaxAge of 1 s,
// 100 PPM and crypto/rand. Events must not call the Conn or the Listener.
func Dial(ctx context.Context, network, address string, config link.Config) (*Conn, error) {
	config.Role = link.Initiator
	s, err := newStation(ctx, network, address, config)
	if err != nil {
		return nil, &net.OpError{Op: "dial", Net: network, Err: err}
	}
	s.mutex.Lock()
	defer s.unlockAndSettle()
	conn, err := s.accept(ctx)
	s.accepting = false
	if err != nil {
		return nil, &net.OpError{
			Op: "dial", Net: network, Addr: addr{network, address}, Err: hinted{err, s.endpoint.Status(s.now()).Hint},
		}
	}
	return conn, nil
}

// hinted is a context's error with the likely reason why no connection came about.
type hinted struct {
	cause error
	hint  link.Hint
}

func (h hinted) Unwrap() error { return h.cause }

func (h hinted) Timeout() bool { return errors.Is(h.cause, context.DeadlineExceeded) }

func (h hinted) Error() string {
	if h.hint == "" {
		return h.cause.Error()
	}
	return h.cause.Error() + ": " + string(h.hint)
}

// Listener takes calls from the peers of its configuration. It is a net.Listener.
type Listener struct{ station *station }

// Listen opens the responder's end. Its arguments are those of Dial; port 0 takes a free one, and a
// missing host means loopback. The context only bounds the look-up of names.
func Listen(ctx context.Context, network, address string, config link.Config) (*Listener, error) {
	config.Role = link.Responder
	s, err := newStation(ctx, network, address, config)
	if err != nil {
		return nil, &net.OpError{Op: "listen", Net: network, Err: err}
	}
	return &Listener{s}, nil
}

// AcceptConn waits for the next connection. A peer has one at a time: a new one ends its last.
func (l *Listener) AcceptConn(ctx context.Context) (*Conn, error) {
	l.station.mutex.Lock()
	defer l.station.mutex.Unlock()
	conn, err := l.station.accept(ctx)
	if err != nil {
		return nil, l.failure("accept", err)
	}
	return conn, nil
}

// Accept is AcceptConn without a context.
func (l *Listener) Accept() (net.Conn, error) {
	conn, err := l.AcceptConn(context.Background())
	if err != nil {
		return nil, err
	}
	return conn, nil
}

func (s *station) accept(ctx context.Context) (*Conn, error) {
	for ; s.accepting; s.wait(ctx, time.Time{}) {
		if len(s.backlog) > 0 {
			conn := s.backlog[0]
			s.backlog = s.backlog[1:]
			return conn, nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, net.ErrClosed
}

// Addr is where it listens. Its String is an address for Dial.
func (l *Listener) Addr() net.Addr { return l.station.port.localAddr() }

// Close ends every Accept. Connections already accepted go on, and the sockets close with the last.
func (l *Listener) Close() error {
	s := l.station
	s.mutex.Lock()
	defer s.unlockAndSettle()
	if !s.accepting {
		return l.failure("close", net.ErrClosed)
	}
	backlog := s.backlog
	s.accepting, s.backlog = false, nil
	for _, conn := range backlog {
		s.hangUp(conn)
	}
	return nil
}

func (l *Listener) failure(op string, err error) error {
	return &net.OpError{Op: op, Net: l.Addr().Network(), Addr: l.Addr(), Err: err}
}
