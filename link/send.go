package link

import (
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/apl"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// The errors of Send.
var (
	ErrTooLarge     = errors.New("link: the payload is larger than 65,000 bytes")
	ErrNotConnected = errors.New("link: not connected")
)

// Send sends a message of up to MaxPayload bytes on both networks. Send one every cycle, empty if
// there is nothing to say: the peer closes a connection that brings no fresh message.
func (e *Endpoint) Send(now time.Duration, to NodeID, payload []byte) error {
	if len(payload) > MaxPayload {
		return fmt.Errorf("%w: split these %d into several messages", ErrTooLarge, len(payload))
	}
	e.advance(now)
	p := e.peer(to)
	if p == nil || !p.current.is(sl.Data) {
		return ErrNotConnected
	}
	frame := e.begin(sl.DT, to, p.current)
	e.sending.enter(inSAI)
	frame = append(p.current.session.AppendNext(frame, e.now), payload...)
	e.transmit(p, e.seal(frame, p.current.seal))
	if e.closeOnViolation() {
		return ErrNotConnected
	}
	return nil
}

// greeting builds a frame of the handshake.
func (e *Endpoint) greeting(p *peer, c *connection, kind sl.Type) []byte {
	greeting := sl.Greeting{Nonces: c.nonces, Cycle: e.config.Cycle}
	if kind == sl.AU1 {
		greeting.Responder = sl.Nonce{}
	}
	frame := greeting.Append(e.begin(kind, p.ID, c))
	e.sending.enter(inSAI)
	frame = c.session.Append(frame, e.now)
	if kind.Connected() {
		return e.seal(frame, c.seal)
	}
	return e.seal(frame, e.handshake)
}

func (e *Endpoint) rejection(to NodeID, stranger bool) []byte {
	var why byte
	if stranger {
		why = 1
	}
	return e.seal(append(e.begin(sl.RJ, to, nil), why), e.handshake)
}

func (e *Endpoint) sendDisconnect(p *peer, c *connection) {
	e.transmit(p, e.seal(append(e.begin(sl.DI, p.ID, c), byte(c.ended)), c.seal))
}

// begin lays down the headers of all layers below SAI, so that the payload is copied only once.
func (e *Endpoint) begin(kind sl.Type, to NodeID, c *connection) []byte {
	e.sending.enter(inUser)
	header := sl.Header{Type: kind, Source: uint32(e.config.Local), Destination: uint32(to)}
	if kind.Connected() {
		header.Connection = c.number
	}
	frame := ale.Begin(e.outData, ale.Header{
		Open: !e.config.Closed, Source: header.Source, Destination: header.Destination,
	})
	if !e.config.Closed {
		frame = apl.Begin(frame)
	}
	return header.Append(frame)
}

// seal appends the CRC and, on an open network, encrypts the frame and appends the MAC.
func (e *Endpoint) seal(frame []byte, protector *apl.Protector) []byte {
	e.sending.enter(inSL)
	if e.config.Closed {
		return sl.Seal(frame, ale.HeaderBytes)
	}
	frame = sl.Seal(frame, ale.HeaderBytes+apl.HeaderBytes)
	e.sending.enter(inAPL)
	return protector.Seal(frame, ale.HeaderBytes)
}

// finish appends ALE's trailer. It reports whether the frame passed the layers in a legal order, and so
// may be sent.
func (e *Endpoint) finish(frame []byte, sequence uint64) bool {
	e.sending.enter(inALE)
	e.outData = ale.Finish(frame, sequence)
	e.sending.enter(atRest)
	return e.sending.violation == nil
}

// transmit sends a frame to a peer on every network where it can be reached.
func (e *Endpoint) transmit(p *peer, frame []byte) {
	if e.finish(frame, p.node.Next()) {
		route := route{carrier: e.config.Transmit, networks: e.config.networks(), role: e.config.Role}
		route.spread(e.now, &p.node, e.outData)
	}
}

// reply sends a frame to the address and the network of the frame that is being received. It belongs to no
// connection, and has no frame number.
func (e *Endpoint) reply(in *inbound, frame []byte) {
	if e.finish(frame, 0) {
		ale.Label(e.outData, in.Network)
		e.config.Transmit(e.now, Packet{Network: Network(in.Network), Addr: in.From, Data: e.outData})
	}
}

// route is the way out to the networks.
type route struct {
	carrier  Carrier
	networks uint8
	role     Role
}

func (r route) spread(now time.Duration, node *ale.Node, frame []byte) {
	for network := range r.networks {
		var to netip.AddrPort
		if r.role == Responder {
			if !node.Paths[network].Bound {
				continue
			}
			to = node.Paths[network].Addr
		}
		ale.Label(frame, network)
		r.carrier(now, Packet{Network: Network(network), Addr: to, Data: frame, Standing: r.role == Responder})
	}
}
