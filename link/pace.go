package link

import (
	"time"

	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// streak is a period in which something keeps happening, with only short gaps.
type streak struct {
	first, last time.Duration
	on          bool
}

// note adds an occurrence, and reports whether it begins a new streak.
func (s *streak) note(now, gapMax time.Duration) (begins bool) {
	begins = !s.continues(now, gapMax)
	if begins {
		s.first = now
	}
	s.last, s.on = now, true
	return begins
}

func (s *streak) continues(now, gapMax time.Duration) bool { return s.on && now-s.last <= gapMax }

func (s *streak) length() time.Duration { return s.last - s.first }

// pace gathers the signs of a network that is too slow. They lead to hints, and decide nothing.
type pace struct {
	greeted streak        // handshake frames come, and no connection
	slow    streak        // every round trip takes more than half of MaxAge
	lapses  streak        // within that, the peer's frames grow too old
	trip    time.Duration // a typical round trip while the network is slow
}

// noteTrip takes the round trip that a frame has ended.
func (e *Endpoint) noteTrip(p *peer, trip time.Duration) {
	if trip <= e.config.MaxAge/2 {
		p.pace.slow.on = false
	} else {
		p.pace.noteSlowTrip(e.now, trip, &e.config)
	}
}

func (p *pace) noteSlowTrip(now, trip time.Duration, config *Config) {
	if p.slow.note(now, config.handshakeTimeout()) {
		p.lapses, p.trip = streak{}, trip
	}
	if (trip - p.trip).Abs() > p.trip/2 { // Jitter must not keep changing what people read.
		p.trip = trip
	}
	if trip > config.MaxAge {
		p.noteLapse(now, config)
	}
}

func (p *pace) noteLapse(now time.Duration, config *Config) {
	p.lapses.note(now, 3*config.handshakeTimeout())
}

// paceHint returns a hint only for trouble that lasts. One outage, or one burst of late frames, gives
// none.
func (p *peer) paceHint(now time.Duration, config *Config) Hint {
	patience, signs := config.handshakeTimeout(), &p.pace
	switch {
	case signs.slow.continues(now, patience) && signs.lapses.continues(now, 3*patience) &&
		signs.lapses.length() >= config.MaxAge:
		return TooSlow
	case !p.current.is(sl.Data) && signs.greeted.continues(now, config.MaxAge) && signs.greeted.length() > patience:
		return Unanswered
	default:
		return ""
	}
}

// timeChallenge measures the round trip of an AU2, which may answer a call long given up.
func (e *Endpoint) timeChallenge(in *inbound) {
	p := in.peer
	for _, c := range p.calls {
		if c != nil && c.nonces.Initiator == in.greeting.Initiator && !p.current.is(sl.Data) {
			p.pace.greeted.note(e.now, e.config.MaxAge)
			e.noteTrip(p, c.session.Trip(e.now, &in.stamp))
		}
	}
}
