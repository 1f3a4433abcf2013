package link

import (
	"errors"
	"net/netip"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
)

// MaxPayload is the size of the largest message, in bytes.
const MaxPayload = 65_000

// Network is one of the two redundant networks.
type Network uint8

// The networks.
const (
	A Network = iota
	B
)

// String is "a" or "b".
func (n Network) String() string { return ale.Name(uint8(n)) }

// Packet is one frame on one network.
type Packet struct {
	Network Network
	// Addr is the other end. A responder answers to the address that it was given, and only ever
	// compares it. An initiator leaves it zero: its carrier knows where the responder is.
	Addr netip.AddrPort
	Data []byte
	// Standing is set on outgoing packets whose Addr has completed a handshake. A carrier that is
	// short of room should keep some for what comes from there.
	Standing bool
	// Gone marks an incoming packet that holds no frame. The carrier reports with it that its connection
	// to Addr has closed. The peer's next good frame may then come from elsewhere, and is answered there.
	Gone bool
}

// Carrier sends a packet on. It must not block, and must copy Data if it keeps or changes it.
type Carrier func(now time.Duration, packet Packet)

// Message is a payload that has passed every layer.
type Message struct {
	From NodeID
	// Payload is valid until the endpoint's next Receive, and must not be changed.
	Payload []byte
	// Sealed is the safety layer's frame that Payload lies in, with the CRC-64 that the sender made.
	// Whoever keeps a copy of it can check that copy with Unseal. It is valid as long as Payload.
	Sealed []byte
	// Sequence is the sender's running number. It wraps, and starts anew in each connection.
	Sequence uint32
	// Expires is the last local time at which the message is surely no older than MaxAge.
	Expires time.Duration
}

var errOutOfStep = errors.New("the stream does not hold PVS frames")

// SplitFrames is a [bufio.SplitFunc] that cuts a byte stream into frames, of at most 65,537 bytes.
// After an error the stream is out of step, and must be closed.
func SplitFrames(data []byte, _ bool) (advance int, frame []byte, err error) {
	size := ale.Size(data)
	if len(data) < size {
		return 0, nil, nil
	}
	if !ale.Ended(data[:size]) {
		return 0, nil, errOutOfStep
	}
	return size, data[:size], nil
}
