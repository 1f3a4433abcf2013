package faultinject

import (
	"bytes"
	"crypto/subtle"
	"encoding/binary"
	"hash/crc64"
	"time"
)

// What an attacker learns from docs/link.md. The wire shares no code with the stack.
const (
	aleHeaderBytes  = 12
	aleTrailerBytes = 13
	aplBytes        = 16 // of its header, and of its MAC
	slHeaderBytes   = 17
	crcBytes        = 8
	kindAt          = 3 // in the ALE header
	nodesAt         = 4
	sourceAt        = 1 // in the SL header
	dataType        = 5
	payloadAt       = slHeaderBytes + 24 // on a closed network
	textLengthAt    = payloadAt + 18     // of an Order's request
	speedAfterText  = 10
	jonesPolynomial = 0x95AC9329AC4BC9B5
)

const (
	// burstMessages is few enough that the link, as set by default, outlasts their loss.
	burstMessages = 2
	streamsMax    = 16
)

// stream is the frames from one node to another, on both networks.
type stream struct {
	direction direction
	nodes     uint64
}

func streamOf(way direction, frame []byte) stream {
	return stream{way, binary.BigEndian.Uint64(frame[nodesAt:])}
}

// burst is one injection of a threat, which acts on the next few messages.
type burst struct {
	*threat
	until time.Duration
	first map[stream]uint64 // the ALE sequence number at which it met each stream
}

func newBurst(t *threat, now, maxAge time.Duration) *burst {
	until := now + 2*maxAge
	if t.timed {
		until = now + maxAge
	}
	return &burst{threat: t, until: until, first: map[stream]uint64{}}
}

// claim decides whether the burst hits a frame. Going by ALE's number, it hits both copies.
func (b *burst) claim(now time.Duration, way direction, frame []byte) (nth uint64, hit bool) {
	if now >= b.until || safetyFrame(frame) == nil {
		return 0, false
	}
	key, sequence := streamOf(way, frame), binary.BigEndian.Uint64(frame[len(frame)-aleTrailerBytes:])
	first, known := b.first[key]
	if !known && len(b.first) < streamsMax {
		first, b.first[key] = sequence, sequence
	}
	return sequence - first, b.timed || sequence-first < burstMessages
}

// safetyFrame is the part of a frame that belongs to SL, encrypted or not; nil if there is none.
func safetyFrame(frame []byte) []byte {
	start, end := aleHeaderBytes, len(frame)-aleTrailerBytes
	if len(frame) > kindAt && frame[kindAt] == 1 {
		start, end = start+aplBytes, end-aplBytes
	}
	if end-start <= slHeaderBytes+crcBytes {
		return nil
	}
	return frame[start:end]
}

// falsify chooses what a masquerade changes. In an Order that it can read, it halves the speed. In any
// other frame it flips the payload's last bit.
func falsify(frame []byte) (at int, flips []byte) {
	text := safetyFrame(frame)
	end := len(text) - crcBytes
	if frame[kindAt] == 0 && text[0] == dataType && end > textLengthAt && text[payloadAt+1] == 'O' {
		if at = textLengthAt + 2*int(text[textLengthAt]) + speedAfterText; at+2 <= end {
			speed := binary.BigEndian.Uint16(text[at:])
			return at, binary.BigEndian.AppendUint16(nil, speed^speed/2)
		}
	}
	return end - 1, []byte{1}
}

// forge flips bits in the safety layer's frame and corrects the CRC. A CRC is linear and
// so is counter mode, so this works through the encryption too. Only the MAC stops it.
func forge(frame []byte, at int, flips []byte) []byte {
	frame = bytes.Clone(frame)
	text := safetyFrame(frame)
	end := len(text) - crcBytes
	change := make([]byte, end-at)
	copy(change, flips)
	subtle.XORBytes(text[at:], text[at:], change)
	// hash/crc64 inverts before and after; undoing both leaves the linear part.
	correction := ^crc64.Update(^uint64(0), crc64.MakeTable(jonesPolynomial), change)
	binary.LittleEndian.PutUint64(text[end:], binary.LittleEndian.Uint64(text[end:])^correction)
	return frame
}
