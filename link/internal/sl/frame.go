// Package sl is the safety layer: a 64-bit CRC for integrity, node identifiers for authenticity,
// and the states of a connection.
//
// Implements: SR-22, SR-25.
package sl

import (
	"encoding/binary"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

// The layout of a frame.
const (
	HeaderBytes   = 17 // type, source, destination, connection
	CRCBytes      = 8
	NonceBytes    = 16
	greetingBytes = 2*NonceBytes + 4
)

// Type is the kind of a frame. All but RJ have their numbers from SUBSET-037.
type Type uint8

// The types.
const (
	AU1 Type = 1  // the initiator calls
	AU2 Type = 2  // the responder challenges
	AU3 Type = 3  // the initiator proves that it is there now
	DT  Type = 5  // data
	DI  Type = 8  // disconnect
	AR  Type = 9  // the responder accepts
	RJ  Type = 15 // the responder could not take a call; only ever a hint
)

// Connected reports whether frames of this type belong to a connection, and go under its keys.
func (t Type) Connected() bool { return t == DT || t == DI || t == AR }

// Header starts every frame.
type Header struct {
	Type                Type
	Source, Destination uint32
	Connection          uint64 // zero unless the type is Connected
}

// Append starts a frame. The caller appends the body, then calls Seal.
func (h Header) Append(buffer []byte) []byte {
	buffer = binary.BigEndian.AppendUint32(append(buffer, byte(h.Type)), h.Source)
	buffer = binary.BigEndian.AppendUint32(buffer, h.Destination)
	return binary.BigEndian.AppendUint64(buffer, h.Connection)
}

// Seal appends the CRC of the frame that starts at buffer[start:]. Low byte first continues the bit
// order of a reflected CRC, so that its guarantee for bursts covers the CRC itself.
func Seal(buffer []byte, start int) []byte {
	return binary.LittleEndian.AppendUint64(buffer, CRC(buffer[start:]))
}

// Intact reports whether a frame agrees with its CRC.
func Intact(frame []byte) bool {
	end := len(frame) - CRCBytes
	return end >= HeaderBytes && CRC(frame[:end]) == binary.LittleEndian.Uint64(frame[end:])
}

// Parse checks a frame, fills h and returns the body.
func (h *Header) Parse(frame []byte) ([]byte, refusal.Reason) {
	if !Intact(frame) {
		return nil, refusal.BadCRC
	}
	h.Type, h.Connection = Type(frame[0]), binary.BigEndian.Uint64(frame[9:])
	h.Source, h.Destination = binary.BigEndian.Uint32(frame[1:]), binary.BigEndian.Uint32(frame[5:])
	if h.Type.Connected() != (h.Connection != 0) {
		return nil, refusal.Malformed
	}
	return frame[HeaderBytes : len(frame)-CRCBytes], refusal.None
}

// Nonce is one end's random share of a connection.
type Nonce [NonceBytes]byte

// Nonces make a connection unlike any other.
type Nonces struct{ Initiator, Responder Nonce }

// Append appends both, the initiator's first.
func (n *Nonces) Append(buffer []byte) []byte {
	return append(append(buffer, n.Initiator[:]...), n.Responder[:]...)
}

// Connection is the number, never zero, that marks the connection's frames.
func (n *Nonces) Connection() uint64 {
	return (binary.BigEndian.Uint64(n.Initiator[:]) ^ binary.BigEndian.Uint64(n.Responder[:])) | 1
}

// Greeting starts the body of AU1, AU2, AU3 and AR.
type Greeting struct {
	Nonces
	Cycle time.Duration // the sender's
}

// Append appends the greeting.
func (g *Greeting) Append(buffer []byte) []byte {
	return binary.BigEndian.AppendUint32(g.Nonces.Append(buffer), uint32(g.Cycle))
}

// Parse fills g and returns the rest of the body.
func (g *Greeting) Parse(body []byte) (rest []byte, ok bool) {
	if len(body) < greetingBytes {
		return nil, false
	}
	g.Initiator, g.Responder = Nonce(body), Nonce(body[NonceBytes:])
	g.Cycle = time.Duration(binary.BigEndian.Uint32(body[2*NonceBytes:]))
	return body[greetingBytes:], true
}
