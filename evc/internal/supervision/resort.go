package supervision

import "github.com/cabwatch/cabwatch/evc/internal/braking"

// The standard's limits assume that a train keeps the acceleration that was last measured, and no more
// than 0.4 m/s² of it, until its emergency brake acts. With slow brakes that is too optimistic: the
// descent may steepen, and the driver may release the brake or open the throttle between two cycles. So
// this file adds a further check, called the last resort, which assumes the worst of these.

const (
	// buildUpSteps is the number of steps in which the last resort follows the brake's build-up.
	buildUpSteps = 16
	// commandDelay is the longest that a command takes to reach the train, in seconds.
	commandDelay = 0.25
)

// Effort is the acceleration that the traction gives, and the deceleration that the brakes give.
// Under the emergency brake the first cannot rise, and the second cannot fall.
type Effort struct{ Pull, Brake float64 }

// CanStop reports whether the emergency brake will still stop the train before the supervised
// location, if it is commanded only after some seconds at an effort.
//
// Implements: SR-31.
func (m *Monitor) CanStop(s State, effort Effort, seconds float64) bool {
	return m.authority.Kind == CeilingOnly || m.stopsBefore(m.authority.Supervised(), s, effort, seconds)
}

func (m *Monitor) stopsBefore(location float64, s State, effort Effort, seconds float64) bool {
	stop, delays := m.safe.To(location, 0), m.train.Delays
	lead, buildUp := seconds+commandDelay, max(1.5*delays.Emergency, delays.CutOff)
	// Most of the time the train is far enough away even for the greatest acceleration throughout.
	if most := s.Speed + m.train.Acceleration*(lead+buildUp); stop.Position(most) > s.Front+m.train.PositionError+most*(lead+buildUp) {
		return true
	}
	run := bound{m: m, start: s.Front, front: s.Front, speed: s.Speed}
	run.advance(lead, effort, 0)
	for i := 0.0; i < buildUpSteps && buildUp > 0; i++ {
		since := buildUp * i / buildUpSteps
		falling := Effort{effort.Pull * (1 - risen(since, 0, delays.CutOff)), effort.Brake}
		run.advance(buildUp/buildUpSteps, falling, risen(since, delays.Emergency/2, delays.Emergency))
	}
	return run.front+m.train.PositionError <= stop.Position(run.speed)
}

// risen gives the share of a force that has built up, some time after its command.
func risen(since, reaction, rise float64) float64 {
	if since >= reaction+rise {
		return 1
	}
	return max(since-reaction, 0) / rise
}

// bound is a worst-case run: the train cannot be further on or faster.
type bound struct {
	m                   *Monitor
	start, front, speed float64
}

// advance goes on with a share of the emergency brake. The real train may be slower and further back,
// so it takes the weakest brake at any lower speed and the steepest descent anywhere on the way.
func (b *bound) advance(seconds float64, effort Effort, share float64) {
	fastest := b.speed + b.m.train.Acceleration*seconds
	brake := effort.Brake + share*max(b.m.train.Safe.WeakestUpTo(fastest)-effort.Brake, 0)
	speed := max(b.speed+(effort.Pull-brake-b.m.steepest(b.start, b.front+fastest*seconds))*seconds, 0)
	b.front += (b.speed + speed) / 2 * seconds
	b.speed = speed
}

// steepest bounds the gradient's share of the deceleration while the front is in a stretch. The mean
// under the train is no lower than the lowest under it, and changes only by what the front gains over the rear.
func (m *Monitor) steepest(from, to float64) float64 {
	g, length := m.permille, m.train.Length
	fall := max(g.Highest(from-length, to-length)-g.Lowest(from, to), 0)
	mean := (g.Integral(0, from) - g.Integral(0, from-length) - fall*(to-from)) / length
	return max(braking.GradientRate(mean), m.safe.Gradient.Lowest(from, to))
}
