package pvsnet

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

var errDamaged = errors.New("the message was damaged while it waited in memory")

// Conn is one connection of the link. It is a net.Conn that carries state, not a stream: a message
// that is lost, or overtaken before it is read, is gone. While nothing is written, it keeps the
// connection up with empty messages, which are not read.
//
// It ends when the peer closes it, after which reading gives io.EOF, or when no fresh message has
// come for MaxAge, after which errors wrap link.ErrNotConnected. Then dial or accept again.
// Its methods are safe from any goroutine.
type Conn struct {
	station *station
	peer    link.Peer
	version uint8
	remote  net.Addr

	latest link.Message // its Sealed is ours; Payload is not set
	unread bool
	wrote  time.Duration
	ended  error
	closed bool

	readDeadline, writeDeadline time.Time
}

func (s *station) newConn(now time.Duration, peer link.Peer) *Conn {
	return &Conn{
		station: s, peer: peer, version: s.endpoint.PayloadVersion(peer.ID), remote: s.remoteAddr(now, peer.ID),
		wrote: now,
	}
}

// Peer is the node at the other end.
func (c *Conn) Peer() link.Peer { return c.peer }

// PayloadVersion is the version that the two ends have agreed on; see link.Config.PayloadVersion.
func (c *Conn) PayloadVersion() uint8 { return c.version }

func (c *Conn) keep(message link.Message) {
	if len(message.Payload) > 0 {
		message.Payload, message.Sealed = nil, append(c.latest.Sealed[:0], message.Sealed...)
		c.latest, c.unread = message, true
		c.station.announce()
	}
}

// Receive waits for a message that is fresh and has not been read, and gives the newest. The caller
// owns its memory, and may rely on it until [Now] has passed its Expires.
//
// Implements: SR-24.
func (c *Conn) Receive(ctx context.Context) (link.Message, error) {
	return c.receive(ctx, link.MaxPayload)
}

// Read is Receive for the payload alone. One that does not fit gives io.ErrShortBuffer, and stays.
func (c *Conn) Read(b []byte) (int, error) {
	message, err := c.receive(context.Background(), len(b))
	return copy(b, message.Payload), err
}

func (c *Conn) receive(ctx context.Context, room int) (link.Message, error) {
	s := c.station
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for ; ; s.wait(ctx, c.readDeadline) {
		switch err := c.usable(c.readDeadline); {
		case err != nil:
			return link.Message{}, c.failure("read", err)
		case ctx.Err() != nil:
			return link.Message{}, c.failure("read", ctx.Err())
		case c.unread && s.now() <= c.latest.Expires:
			return c.take(room)
		case errors.Is(c.ended, io.EOF):
			return link.Message{}, io.EOF
		case c.ended != nil:
			return link.Message{}, c.failure("read", c.ended)
		}
	}
}

func (c *Conn) take(room int) (link.Message, error) {
	message, intact := c.latest, false
	message.Sealed = bytes.Clone(message.Sealed)
	message.Payload, intact = link.Unseal(message.Sealed, c.station.config.Closed)
	if !intact {
		c.station.hangUp(c)
		return link.Message{}, c.failure("read", errDamaged)
	}
	if len(message.Payload) > room {
		return link.Message{}, c.failure("read", io.ErrShortBuffer)
	}
	c.unread = false
	return message, nil
}

// Write sends b, of at most link.MaxPayload bytes, as one message, and never waits. The message's
// age counts from this call, so make it just before.
func (c *Conn) Write(b []byte) (int, error) {
	s := c.station
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now, err := s.now(), c.usable(c.writeDeadline)
	if c.ended == nil && now-s.ticked > s.config.MaxAge {
		s.tick(now) // The process was stopped, and b may be from before.
	}
	if err == nil {
		err = c.send(now, b)
	}
	if err != nil {
		return 0, c.failure("write", err)
	}
	return len(b), nil
}

func (c *Conn) send(now time.Duration, payload []byte) error {
	if c.ended != nil {
		return link.ErrNotConnected
	}
	err := c.station.endpoint.Send(now, c.peer.ID, payload)
	if err == nil {
		c.wrote = now
	}
	c.station.reconcile(now)
	return err
}

// Close tells the peer, and ends every Read. It does not wait for what was written to arrive.
func (c *Conn) Close() error {
	c.station.mutex.Lock()
	defer c.station.unlockAndSettle()
	if c.closed {
		return c.failure("close", net.ErrClosed)
	}
	c.closed = true
	c.station.hangUp(c)
	return nil
}

// LocalAddr gives this end's addresses, with a comma between those of networks A and B.
func (c *Conn) LocalAddr() net.Addr { return c.station.port.localAddr() }

// RemoteAddr gives the peer's addresses in the same way, as they were when the handshake ended.
// A network that had brought nothing of this connection by then is left out.
func (c *Conn) RemoteAddr() net.Addr { return c.remote }

// SetDeadline sets both deadlines, as net.Conn describes.
func (c *Conn) SetDeadline(t time.Time) error { return c.set(t, &c.readDeadline, &c.writeDeadline) }

// SetReadDeadline sets the deadline of Read and Receive, also of those that are waiting.
func (c *Conn) SetReadDeadline(t time.Time) error { return c.set(t, &c.readDeadline) }

// SetWriteDeadline sets the time after which Write fails.
func (c *Conn) SetWriteDeadline(t time.Time) error { return c.set(t, &c.writeDeadline) }

func (c *Conn) set(t time.Time, deadlines ...*time.Time) error {
	c.station.mutex.Lock()
	defer c.station.mutex.Unlock()
	if c.closed {
		return c.failure("set", net.ErrClosed)
	}
	for _, deadline := range deadlines {
		*deadline = t
	}
	c.station.announce()
	return nil
}

func (c *Conn) usable(deadline time.Time) error {
	switch {
	case c.closed:
		return net.ErrClosed
	case !deadline.IsZero() && time.Until(deadline) <= 0:
		return os.ErrDeadlineExceeded
	default:
		return nil
	}
}

func (c *Conn) failure(op string, err error) error {
	return &net.OpError{Op: op, Net: c.remote.Network(), Addr: c.remote, Err: err}
}
