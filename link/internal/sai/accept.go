package sai

import (
	"time"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/sfda"
)

// Start takes the header that answers our last handshake frame. It is SFDA's first data message.
func (s *Session) Start(now time.Duration, h *Header, peerCycle time.Duration) refusal.Reason {
	s.in, s.seen, s.peerCycle = *h, 1, peerCycle
	trip, possible := s.roundTrip(now, h)
	if !possible || peerCycle < MinCycle || peerCycle > MaxCycle {
		return refusal.BadTime
	}
	s.LatestTrip = now - trip.Asked - trip.Reaction
	if !s.estimator.Start(now, trip) {
		return refusal.TooOld
	}
	s.Hear(now, h)
	return refusal.None
}

// Accept judges a message, and says how many before it have not come.
func (s *Session) Accept(now time.Duration, h *Header) (missing int, reason refusal.Reason) {
	ahead := int32(h.Sequence - s.in.Sequence)
	if ahead <= 0 {
		return 0, s.whyBehind(now, h)
	}
	trip, reason := s.credible(now, h)
	if reason != refusal.None {
		return 0, reason
	}
	s.LatestTrip = now - trip.Asked - trip.Reaction
	if !s.config.FixedEstimate {
		s.estimator.Refine(trip)
	}
	if !s.estimator.Fresh(now, trip.Stamp) {
		return 0, refusal.TooOld
	}
	s.in, s.seen, s.peerBase = *h, s.seen<<ahead|1, trip.Stamp-time.Duration(h.Sent.Offset)
	s.Hear(now, h)
	return int(ahead - 1), refusal.None
}

// Expiry is the last time at which the newest message is fresh.
func (s *Session) Expiry() time.Duration { return s.estimator.Expiry(s.peerTime(s.in.Sent)) }

// Stale reports whether a message is too old at now.
func (s *Session) Stale(now time.Duration, h *Header) bool {
	return !s.estimator.Fresh(now, s.peerTime(h.Sent))
}

func (s *Session) whyBehind(now time.Duration, h *Header) refusal.Reason {
	switch {
	case s.Stale(now, h):
		return refusal.TooOld
	case s.seen>>(s.in.Sequence-h.Sequence)&1 == 1:
		return refusal.Repeated
	default:
		return refusal.OutOfOrder
	}
}

// credible is the acceptance check on a new message. A correct peer never fails it, so a failure means
// that one end's state is damaged, or that a clock is outside its tolerance.
func (s *Session) credible(now time.Duration, h *Header) (sfda.RoundTrip, refusal.Reason) {
	if s.config.Coded && !s.codesAgree(h) {
		return sfda.RoundTrip{}, refusal.Miscoded
	}
	trip, possible := s.roundTrip(now, h)
	// A cycle of grace keeps a coarse clock from closing the connection.
	if !possible || trip.Stamp < s.peerTime(s.in.Sent) || trip.Stamp > s.estimator.Clock(now)+s.peerCycle {
		return trip, refusal.BadTime
	}
	return trip, refusal.None
}

func (s *Session) codesAgree(h *Header) bool {
	return h.SequenceCode == advance(s.in.SequenceCode, h.Sequence-s.in.Sequence) &&
		h.CycleCode == advance(s.in.CycleCode, h.Sent.Cycle-s.in.Sent.Cycle)
}

func (s *Session) roundTrip(now time.Duration, h *Header) (trip sfda.RoundTrip, possible bool) {
	trip = sfda.RoundTrip{Asked: s.ourTime(now, h.Echo), Stamp: s.peerTime(h.Sent), Reaction: time.Duration(h.Held)}
	// The peer cannot have held our message for longer than it has been gone.
	return trip, s.began <= trip.Asked && trip.Asked <= now &&
		time.Duration(h.Sent.Offset) < s.peerCycle && trip.Reaction <= now-trip.Asked+s.peerCycle
}
