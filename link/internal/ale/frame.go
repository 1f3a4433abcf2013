// Package ale is the adaptation and redundancy layer. It sends every frame on two networks and
// discards the second copy, after UniPRP. It holds no key and no safety rests on it: whatever it is
// unsure of, it passes up.
//
// Implements: SR-27.
package ale

import (
	"encoding/binary"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

// The layout of a frame.
const (
	Version      = 1
	HeaderBytes  = 12 // length, version, kind, source, destination
	TrailerBytes = 13 // sequence number, network, checksum, suffix
	Networks     = 2

	lengthBytes  = 2
	suffix       = 0x5056 // "PV"
	firstNetwork = 0xA
)

// Header says who sends to whom. It is not authenticated; the safety layer has its own copy.
type Header struct {
	Open                bool // the body is an APL frame
	Source, Destination uint32
}

// Frame is a parsed frame. Body points into the bytes that it came from.
type Frame struct {
	Header
	Body     []byte
	Sequence uint64
	SentOn   uint8 // the network that the sender meant
}

// Begin starts a frame in buffer. The caller appends the body, then calls Finish.
func Begin(buffer []byte, h Header) []byte {
	var kind byte
	if h.Open {
		kind = 1
	}
	frame := binary.BigEndian.AppendUint32(append(buffer[:0], 0, 0, Version, kind), h.Source)
	return binary.BigEndian.AppendUint32(frame, h.Destination)
}

// Finish appends the trailer. Label must follow before each sending.
func Finish(frame []byte, sequence uint64) []byte {
	frame = binary.BigEndian.AppendUint64(frame, sequence)
	frame = append(frame, 0, 0, 0, suffix>>8, suffix&0xFF)
	binary.BigEndian.PutUint16(frame, uint16(len(frame)-lengthBytes))
	return frame
}

// Label marks a finished frame as the copy for one network.
func Label(frame []byte, network uint8) {
	trailer := frame[len(frame)-TrailerBytes:]
	trailer[8] = firstNetwork + network
	binary.BigEndian.PutUint16(trailer[9:], checksum(frame, trailer))
}

// Parse checks the header and trailer of data and fills f.
func (f *Frame) Parse(data []byte) refusal.Reason {
	if len(data) < HeaderBytes+TrailerBytes || Size(data) != len(data) || !Ended(data) {
		return refusal.NotAFrame
	}
	if data[2] != Version {
		return refusal.OtherVersion
	}
	trailer := data[len(data)-TrailerBytes:]
	if binary.BigEndian.Uint16(trailer[9:]) != checksum(data, trailer) {
		return refusal.BadChecksum
	}
	f.Open, f.Source, f.Destination = data[3] == 1, binary.BigEndian.Uint32(data[4:]), binary.BigEndian.Uint32(data[8:])
	f.Body = data[HeaderBytes : len(data)-TrailerBytes]
	f.Sequence, f.SentOn = binary.BigEndian.Uint64(trailer), trailer[8]-firstNetwork
	if data[3] > 1 || f.SentOn >= Networks {
		return refusal.NotAFrame
	}
	return refusal.None
}

// Size is the size of the frame that data starts with, as far as data tells.
func Size(data []byte) int {
	if len(data) < lengthBytes {
		return lengthBytes
	}
	return lengthBytes + int(binary.BigEndian.Uint16(data))
}

// Ended reports whether data, of two bytes or more, ends as a frame does.
func Ended(data []byte) bool { return binary.BigEndian.Uint16(data[len(data)-2:]) == suffix }

// Fingerprint tells bodies apart that differ by accident. A plain sum will do: each body ends in a
// CRC or a MAC, and the worst that a match can do is hide a bad copy of a frame already taken.
func Fingerprint(body []byte) (sum uint64) {
	word := func(b []byte) uint64 { return binary.LittleEndian.Uint64(b) } // A method value would not be inlined.
	for ; len(body) >= 64; body = body[64:] {
		sum += word(body) + word(body[8:]) + word(body[16:]) + word(body[24:]) +
			word(body[32:]) + word(body[40:]) + word(body[48:]) + word(body[56:])
	}
	for ; len(body) >= 8; body = body[8:] {
		sum += word(body)
	}
	for _, b := range body {
		sum += uint64(b)
	}
	return sum
}

// checksum is the Internet checksum (RFC 1071) of the header, sequence number and network. It
// leaves the body to the safety layers, as SUBSET-098 does.
func checksum(header, trailer []byte) uint16 {
	word := func(b []byte) uint64 { return uint64(binary.BigEndian.Uint32(b)) }
	sum := word(header) + word(header[4:]) + word(header[8:]) + word(trailer) + word(trailer[4:]) +
		uint64(trailer[8])<<8
	for sum > 0xFFFF {
		sum = sum>>16 + sum&0xFFFF
	}
	return ^uint16(sum)
}
