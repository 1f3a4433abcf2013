package faultinject

import (
	"bytes"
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

// burst is a threat at work.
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

// forge flips a bit in one byte of the safety layer's frame and mends the CRC. A CRC is linear and
// so is counter mode, so this works through the encryption too. Only the MAC stops it.
func forge(frame []byte, at int) []byte {
	frame = bytes.Clone(frame)
	text := safetyFrame(frame)
	end := len(text) - crcBytes
	change := make([]byte, end-at)
	change[0] = 1
	text[at] ^= change[0]
	// hash/crc64 inverts before and after; undoing both leaves the linear part.
	mend := ^crc64.Update(^uint64(0), crc64.MakeTable(jonesPolynomial), change)
	binary.LittleEndian.PutUint64(text[end:], binary.LittleEndian.Uint64(text[end:])^mend)
	return frame
}
