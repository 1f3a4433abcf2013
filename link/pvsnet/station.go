package pvsnet

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

// station drives an endpoint on a port, for as long as it takes new connections or has any.
type station struct {
	port   *Port
	config link.Config
	done   chan struct{}

	mutex     sync.Mutex // guards the rest, and every Conn
	now       func() time.Duration
	endpoint  *link.Endpoint
	conns     map[link.NodeID]*Conn
	backlog   []*Conn
	accepting bool
	ticked    time.Duration
	reason    string        // why a link last went down
	changed   chan struct{} // closed and replaced at each change that somebody may wait for
}

func newStation(ctx context.Context, network, address string, config link.Config) (*station, error) {
	config.Cycle, config.MaxAge = cmp.Or(config.Cycle, 100*time.Millisecond), cmp.Or(config.MaxAge, time.Second)
	config.PPM, config.Entropy = cmp.Or(config.PPM, 100), cmp.Or(config.Entropy, rand.Reader)
	s := &station{
		config: config, done: make(chan struct{}), now: Now, conns: map[link.NodeID]*Conn{}, accepting: true,
		changed: make(chan struct{}),
	}
	addrs := strings.Split(address, ",")
	config.SingleNetwork, config.Events = len(addrs) == 1, s.record
	config.Transmit = func(now time.Duration, packet link.Packet) { s.port.Send(now, packet) }
	var err error
	if s.endpoint, err = link.New(config); err != nil {
		return nil, err
	}
	open := ListenPort
	if config.Role == link.Initiator {
		open = DialPort
	}
	if s.port, err = open(ctx, PortConfig{Kind: Kind(network), Addrs: addrs, Silence: config.MaxAge}); err != nil {
		return nil, err
	}
	go s.run()
	return s, nil
}

func (s *station) record(at time.Duration, body event.Body) {
	if change, ok := body.(event.Link); ok && change.State == event.Down {
		s.reason = change.Reason
	}
	s.config.Events.Emit(at, body)
}

func (s *station) run() {
	defer close(s.done)
	defer s.port.Close()
	ticker := time.NewTicker(s.period())
	defer ticker.Stop()
	for due := true; s.serve(due); {
		select {
		case <-s.port.Ready():
			due = false
		case <-ticker.C:
			due = true
		}
	}
}

// period is short beside MaxAge, so that a keep-alive is never much later than it is due.
func (s *station) period() time.Duration { return min(s.config.Cycle, s.config.MaxAge/10) }

// serve takes what has arrived, runs a cycle if one is due, and reports whether the station goes on.
func (s *station) serve(due bool) bool {
	packets := s.port.Drain()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := s.now()
	if s.idle() {
		s.endpoint.Disconnect(now)
		return false
	}
	for _, packet := range packets {
		if message, delivered := s.endpoint.Receive(now, packet); delivered && s.conns[message.From] != nil {
			s.conns[message.From].keep(message)
		}
		s.reconcile(now)
	}
	if due {
		s.tick(now)
	}
	return true
}

func (s *station) idle() bool { return !s.accepting && len(s.conns) == 0 }

func (s *station) tick(now time.Duration) {
	s.ticked = now
	s.endpoint.Tick(now)
	s.port.Report(now, s.config.Events)
	s.reconcile(now)
	for _, c := range s.conns {
		if now-c.wrote >= s.config.MaxAge/2 {
			_ = c.send(now, nil) // A failure ends the connection.
		}
	}
}

// reconcile ends or creates a Conn when the endpoint's connections have changed. It runs after every call
// of the endpoint, so that no Conn spans two connections.
func (s *station) reconcile(now time.Duration) {
	for _, peer := range s.config.Peers {
		switch c, connected := s.conns[peer.ID], s.endpoint.Connected(peer.ID); {
		case c != nil && !connected:
			s.end(c, ending(s.reason))
		case c == nil && connected && s.accepting:
			c = s.newConn(now, peer)
			s.dropFromBacklog(peer)
			s.conns[peer.ID], s.backlog = c, append(s.backlog, c)
			s.announce()
		case c == nil && connected:
			s.endpoint.DisconnectPeer(now, peer.ID)
		}
	}
}

func ending(reason string) error {
	if reason == event.PeerReleased {
		return io.EOF
	}
	return fmt.Errorf("%w: %s", link.ErrNotConnected, reason)
}

// end keeps an unread message only if the peer closed in good order.
func (s *station) end(c *Conn, why error) {
	c.ended, c.unread = why, c.unread && errors.Is(why, io.EOF)
	if !c.unread {
		s.dropFromBacklog(c.peer)
	}
	delete(s.conns, c.peer.ID)
	s.announce()
}

func (s *station) dropFromBacklog(peer link.Peer) {
	s.backlog = slices.DeleteFunc(s.backlog, func(c *Conn) bool { return c.peer == peer })
}

// hangUp ends a connection from this side.
func (s *station) hangUp(c *Conn) {
	if c.ended == nil {
		s.endpoint.DisconnectPeer(s.now(), c.peer.ID)
		s.end(c, net.ErrClosed)
	}
}

// unlockAndSettle ends a call that may have left the station idle. If so, its sockets are closed
// by the time that this returns.
func (s *station) unlockAndSettle() {
	idle := s.idle()
	s.announce()
	s.mutex.Unlock()
	if idle {
		notify(s.port.inbox.ready)
		<-s.done
	}
}

func (s *station) announce() {
	close(s.changed)
	s.changed = make(chan struct{})
}

// wait lets go of the mutex until something has changed, ctx ends or the deadline, if any, has come.
func (s *station) wait(ctx context.Context, deadline time.Time) {
	var timeout <-chan time.Time
	if !deadline.IsZero() {
		timeout = time.After(time.Until(deadline))
	}
	changed := s.changed
	s.mutex.Unlock()
	defer s.mutex.Lock()
	select {
	case <-changed:
	case <-ctx.Done():
	case <-timeout:
	}
}
