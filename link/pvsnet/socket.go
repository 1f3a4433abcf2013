package pvsnet

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"net"
	"net/netip"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

const (
	outboxFrames = 64
	controlBytes = 128
	frameMax     = 1<<16 + 1
	socketBytes  = 1 << 20 // some systems' default is less than one full frame

	// stuckAfter is the least time for which a TCP connection may take nothing, or an accepted one
	// bring nothing, before it is closed. It is more than twice the longest cycle.
	stuckAfter = 5 * time.Second
	closeGrace = 100 * time.Millisecond
)

// outbox holds the packets that wait for one socket.
type outbox chan link.Packet

func (o outbox) send(packet link.Packet) {
	packet.Data = bytes.Clone(packet.Data)
	select {
	case o <- packet:
	default:
	}
}

func (o outbox) discard() {
	for range len(o) {
		<-o
	}
}

// socket is a UDP socket or a TCP connection at work.
type socket struct {
	port    *Port
	network link.Network
	conn    net.Conn
	outbox  outbox

	accepted bool   // a TCP connection that the other end made
	onFrame  func() // may be nil
	called   localAddresses
}

// serve moves packets both ways until the socket fails or ctx ends.
func (s *socket) serve(ctx context.Context) {
	ctx, fail := context.WithCancel(ctx)
	defer fail()
	hangUp := func() { _ = s.conn.Close() }
	// A write that is stuck must not hold up the end.
	context.AfterFunc(ctx, func() { time.AfterFunc(closeGrace, hangUp) })
	s.port.workers.Go(func() {
		defer fail()
		s.read()
	})
	s.writeUntil(ctx)
	hangUp()
}

func (s *socket) writeUntil(ctx context.Context) {
	for ctx.Err() == nil || len(s.outbox) > 0 {
		select {
		case packet := <-s.outbox:
			// A datagram that fails is lost. A stream that fails may have taken part of a frame.
			if err := s.write(packet); err != nil && s.port.config.Kind == TCP {
				return
			}
		case <-ctx.Done():
		}
	}
}

func (s *socket) write(packet link.Packet) (err error) {
	_ = s.conn.SetWriteDeadline(s.stuckAt())
	var called netip.Addr
	if udp, ok := s.conn.(*net.UDPConn); ok && udp.RemoteAddr() == nil {
		called = s.called.from(packet.Addr)
		_, _, err = udp.WriteMsgUDPAddrPort(packet.Data, leaveFrom(called), packet.Addr)
	} else {
		packet.Addr = addrPort(s.conn.RemoteAddr())
		_, err = s.conn.Write(packet.Data)
	}
	if err == nil {
		s.port.config.Tap(s.local(called), packet.Addr, packet.Data)
	}
	return err
}

func (s *socket) stuckAt() time.Time { return time.Now().Add(max(stuckAfter, s.port.config.Silence)) }

// local is the socket's own address, with the one that was called in place of a wildcard.
func (s *socket) local(called netip.Addr) netip.AddrPort {
	own := addrPort(s.conn.LocalAddr())
	return netip.AddrPortFrom(cmp.Or(called, own.Addr()), own.Port())
}

func (s *socket) received(from netip.AddrPort, called netip.Addr, frame []byte) {
	if called.IsValid() {
		s.called.note(source{s.network, from}, called, s.port.inbox)
	}
	if s.onFrame != nil {
		s.onFrame()
	}
	s.port.config.Tap(from, s.local(called), frame)
	s.port.inbox.put(link.Packet{Network: s.network, Addr: from, Data: frame})
}

func (s *socket) read() {
	if udp, ok := s.conn.(*net.UDPConn); ok {
		s.readDatagrams(udp)
	} else {
		s.readStream()
	}
}

// readDatagrams outlasts errors: they only tell that an earlier datagram found nobody listening.
func (s *socket) readDatagrams(conn *net.UDPConn) {
	_, _ = conn.SetReadBuffer(socketBytes), conn.SetWriteBuffer(socketBytes)
	buffer, control := make([]byte, frameMax), make([]byte, controlBytes)
	for {
		n, controls, _, from, err := conn.ReadMsgUDPAddrPort(buffer, control)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil {
			s.received(unmapped(from), calledIn(control[:controls]), buffer[:n])
		}
	}
}

func (s *socket) readStream() {
	from, frames := addrPort(s.conn.RemoteAddr()), bufio.NewScanner(s.conn)
	frames.Buffer(make([]byte, 2*frameMax), 0)
	frames.Split(link.SplitFrames)
	spoke := false
	for (!s.accepted || s.conn.SetReadDeadline(s.stuckAt()) == nil) && frames.Scan() {
		s.received(from, netip.Addr{}, frames.Bytes())
		spoke = true
	}
	if s.accepted && spoke {
		s.port.inbox.put(link.Packet{Network: s.network, Addr: from, Gone: true})
	}
	if _, ofSocket := errors.AsType[*net.OpError](frames.Err()); frames.Err() != nil && !ofSocket {
		s.port.outOfStep.Add(1)
	}
}
