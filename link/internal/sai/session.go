// Package sai is the safe application interface: sequence numbers against repetition, deletion
// and resequencing, and execution cycles, judged by SFDA, against delay.
//
// Implements: SR-23, SR-24.
package sai

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/cabwatch/cabwatch/link/sfda"
)

// SeedBytes is how much entropy a session takes.
const SeedBytes = 16

// wrapMargin is how far below their wrap the counters start, when they are asked to.
const wrapMargin = 12

// Config is the same for all sessions of an endpoint.
type Config struct {
	sfda.Params
	Cycle         time.Duration
	Coded         bool
	FixedEstimate bool
	NearWrap      bool
}

// Session is both directions of one connection.
type Session struct {
	// LatestTrip is the round trip that the newest credible header ended, fresh or not.
	LatestTrip time.Duration

	config *Config
	began  time.Duration
	origin uint32 // our execution cycle at time zero
	out    Header // as last sent
	heard  time.Duration

	in        Header        // as last taken
	seen      uint64        // bit n: the message n before that one was taken too
	peerCycle time.Duration // the length of the peer's cycle
	peerBase  time.Duration // the start of in.Sent.Cycle on the peer's clock, which does not wrap
	estimator sfda.Estimator
}

// NewSession draws the first values of the counters from seed.
func NewSession(config *Config, now time.Duration, seed [SeedBytes]byte) Session {
	word := func(i int) uint32 { return binary.BigEndian.Uint32(seed[4*i:]) }
	first := Header{Sequence: word(0), Sent: Instant{Cycle: word(1)}, SequenceCode: word(2) | 1, CycleCode: word(3) | 1}
	if config.NearWrap {
		first.Sequence, first.Sent.Cycle = math.MaxUint32-wrapMargin, math.MaxUint32-wrapMargin
	}
	return Session{
		config: config, began: now, heard: now, out: first,
		origin:    first.Sent.Cycle - uint32(now/config.Cycle),
		estimator: sfda.New(config.Params),
	}
}

// AppendNext appends the header of the next message.
func (s *Session) AppendNext(buffer []byte, now time.Duration) []byte {
	s.out.Sequence++
	s.out.SequenceCode = step(s.out.SequenceCode)
	return s.Append(buffer, now)
}

// Append appends a header under the present sequence number, as the handshake does. The cycle is
// read from the clock, so a process that was stopped does not fall behind.
func (s *Session) Append(buffer []byte, now time.Duration) []byte {
	sent := Instant{s.origin + uint32(now/s.config.Cycle), uint32(now % s.config.Cycle)}
	s.out.CycleCode = advance(s.out.CycleCode, sent.Cycle-s.out.Sent.Cycle)
	s.out.Sent, s.out.Held = sent, uint32(min(now-s.heard, math.MaxUint32))
	return s.out.append(buffer, s.config.Coded)
}

// Hear makes h the message that our next headers echo.
func (s *Session) Hear(now time.Duration, h *Header) { s.out.Echo, s.heard = h.Sent, now }

// HearIfQuicker is Hear, if h took no longer to come than the message that is echoed now. Any header of
// the peer's session is a valid echo, and the quickest gives the closest bound on the clock.
func (s *Session) HearIfQuicker(now time.Duration, h *Header, peerCycle time.Duration) {
	echo := s.out.Echo
	later := time.Duration(int32(h.Sent.Cycle-echo.Cycle))*peerCycle + time.Duration(h.Sent.Offset) -
		time.Duration(echo.Offset)
	if later >= now-s.heard {
		s.Hear(now, h)
	}
}

// Asked is when we sent the header that h echoes.
func (s *Session) Asked(now time.Duration, h *Header) time.Duration { return s.ourTime(now, h.Echo) }

// Trip is the time that h and the header that it echoes were on their way.
func (s *Session) Trip(now time.Duration, h *Header) time.Duration {
	return now - s.Asked(now, h) - time.Duration(h.Held)
}

// ourTime unwraps a reading of our own clock.
func (s *Session) ourTime(now time.Duration, at Instant) time.Duration {
	cycles := int64(now / s.config.Cycle)
	cycles += int64(int32(at.Cycle - s.origin - uint32(cycles)))
	return time.Duration(cycles)*s.config.Cycle + time.Duration(at.Offset)
}

// peerTime unwraps a reading of the peer's clock.
func (s *Session) peerTime(at Instant) time.Duration {
	return s.peerBase + time.Duration(int32(at.Cycle-s.in.Sent.Cycle))*s.peerCycle + time.Duration(at.Offset)
}
