// Package apl is the access protection layer of an open network: AES-128 in counter mode, then
// AES-CMAC over the result.
//
// Implements: SR-22, SR-25.
package apl

import (
	"crypto/cipher"
	"crypto/subtle"
	"encoding/binary"
	"hash"
	"slices"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

// The layout of a frame.
const (
	HeaderBytes = 16 // connection, position in the key stream
	MACBytes    = 16
)

// Protector protects the frames of one direction of a connection, or those of the handshake, which are
// authenticated but not encrypted.
type Protector struct {
	connection uint64
	mac        hash.Hash
	sum        [MACBytes]byte

	// A direction has one key stream, and each frame says where in it it starts. So the stream is
	// set up again only after a loss, and not for every message.
	block    cipher.Block
	stream   cipher.Stream
	position uint64
}

// Begin appends room for the header. The caller appends the plain text, then calls Seal.
func Begin(buffer []byte) []byte { return append(buffer, make([]byte, HeaderBytes)...) }

// Seal protects the frame that was begun at buffer[start:], in place.
func (g *Protector) Seal(buffer []byte, start int) []byte {
	frame := buffer[start:]
	binary.BigEndian.PutUint64(frame, g.connection)
	binary.BigEndian.PutUint64(frame[8:], g.position)
	g.crypt(frame[HeaderBytes:], frame[HeaderBytes:], g.position)
	return append(buffer, g.authenticate(frame)...)
}

// Open checks a frame and, only then, decrypts it into buffer.
func (g *Protector) Open(buffer, frame []byte) ([]byte, refusal.Reason) {
	end := len(frame) - MACBytes
	if end < HeaderBytes || subtle.ConstantTimeCompare(g.authenticate(frame[:end]), frame[end:]) != 1 {
		return buffer, refusal.BadMAC
	}
	text := frame[HeaderBytes:end]
	buffer = slices.Grow(buffer[:0], len(text))[:len(text)]
	g.crypt(buffer, text, binary.BigEndian.Uint64(frame[8:]))
	return buffer, refusal.None
}

// Peek gives the connection that a frame claims, zero for the handshake, and its unchecked text.
func Peek(frame []byte) (connection uint64, text []byte) {
	if len(frame) < HeaderBytes+MACBytes {
		return 0, nil
	}
	return binary.BigEndian.Uint64(frame), frame[HeaderBytes : len(frame)-MACBytes]
}

func (g *Protector) authenticate(data []byte) []byte {
	g.mac.Reset()
	g.mac.Write(data)
	return g.mac.Sum(g.sum[:0])
}

func (g *Protector) crypt(dst, src []byte, position uint64) {
	if g.block == nil {
		copy(dst, src)
		return
	}
	if g.stream == nil || position != g.position {
		g.seek(position)
	}
	g.stream.XORKeyStream(dst, src)
	g.position = position + uint64(len(src))
}

func (g *Protector) seek(position uint64) {
	var counter [blockBytes]byte
	binary.BigEndian.PutUint64(counter[8:], position/blockBytes)
	g.stream = cipher.NewCTR(g.block, counter[:])
	skipped := counter[:position%blockBytes]
	g.stream.XORKeyStream(skipped, skipped)
}
