package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// The lengths of the sounds that play once.
const (
	informationTime = 1700 * time.Millisecond
	overspeedTime   = 2100 * time.Millisecond
)

// sounds holds what is playing, and what the last order said of the things whose change is heard.
type sounds struct {
	informationUntil time.Duration
	overspeedUntil   time.Duration
	message          uint16 // the number of the newest
	anyMessage       bool
	target           uint8
	hasTarget        bool
	overspeed        bool
	warning          bool
	quietBrake       bool // a brake is applied, and no acknowledgement was asked for its release
	braking          bool
}

// start takes the state of the journey as known. An overspeed or a warning is still sounded.
func (s *sounds) start(info *etcs.CyclicInfo) {
	s.target, s.hasTarget = info.TargetNumber, hasTarget(info)
	s.message, s.anyMessage = info.Messages.List[0].Number, info.Messages.Count > 0
}

// follow starts the sounds that an order calls for.
//
// Implements: SR-18.
func (s *sounds) follow(in Input, newRequest bool) {
	info := &in.Order.Info
	newTarget := hasTarget(info) && (!s.hasTarget || s.target != info.TargetNumber)
	if released := s.followBrake(in.Order); released || newRequest || newTarget || s.newImportant(&info.Messages) {
		s.informationUntil = in.Now + informationTime
	}
	overspeed := info.Status == etcs.OvS && info.Monitoring == etcs.TSM
	if overspeed && !s.overspeed {
		s.overspeedUntil = in.Now + overspeedTime
	}
	s.overspeed, s.warning = overspeed, info.Status == etcs.WaS
	s.start(info)
}

// followBrake reports whether a brake was just released without an acknowledgement.
func (s *sounds) followBrake(order *etcs.Order) bool {
	braking := order.Info.Brake != etcs.NoBrake
	released := s.quietBrake && !braking
	s.quietBrake = braking && (s.quietBrake || !s.braking) && order.Request.Kind != etcs.AckBrake
	s.braking = braking
	return released
}

func (s *sounds) newImportant(messages *etcs.Messages) bool {
	for i := range messages.List[:messages.Count] {
		m := &messages.List[i]
		if s.anyMessage && int16(m.Number-s.message) <= 0 {
			break
		}
		if m.Important && !m.Acknowledged {
			return true
		}
	}
	return false
}

// Sound is the most urgent of the sounds that are playing.
func (s *State) Sound(now time.Duration) board.Sound {
	switch {
	case s.sounds.warning:
		return board.Warning
	case now < s.sounds.overspeedUntil:
		return board.Overspeed
	case now < s.sounds.informationUntil:
		return board.Information
	default:
		return board.Silence
	}
}

// soundIndicator shows what is playing. Advice on a refused press takes the place of Sinfo only.
func (v *scene) soundIndicator() {
	switch sound := v.state.Sound(v.in.Now); {
	case sound == board.Warning:
		v.Text(v.sound, " ♪ S2 warning ", paint.On(board.Black, board.Orange).Bold())
	case sound == board.Overspeed:
		v.Text(v.sound, " ♪ S1 overspeed ", paint.Plain(board.Orange).Bold())
	case v.in.Now < v.state.keys.adviceUntil:
		v.Text(v.sound, "Pause, then press again", paint.Plain(board.White).Bold())
	case sound == board.Information:
		v.Text(v.sound, " ♪ Sinfo ", paint.Plain(board.Grey))
	}
}
