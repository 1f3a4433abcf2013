// Package supervision is the speed and distance monitoring of SUBSET-026 3.13: it turns the train's
// place and speed into a status, brake commands and the speeds to display. Units are metres and
// seconds.
package supervision

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
	"github.com/cabwatch/cabwatch/evc/internal/profile"
)

// Train is what the monitoring knows of the train.
type Train struct {
	Length        float64
	Safe, Service braking.Steps // A_brake_safe and A_brake_service
	Delays        braking.Delays
	Pull          float64                     // the most acceleration that the traction can give
	Acceleration  float64                     // the same, on the steepest descent
	PositionError float64                     // of the front, either way
	Inaccuracy    func(speed float64) float64 // how much the speed may be under-read
}

// State is the train's estimated place and movement.
type State struct{ Front, Speed, Acceleration float64 }

// Result is the monitoring's verdict, with the values that the driver is shown.
type Result struct {
	Monitoring etcs.Monitoring
	Status     etcs.Status

	Service, Emergency, CutOff bool // the commands to brakes and traction

	Ceiling                                  float64 // V_MRSP
	Permitted, Intervention, Target, Release float64
	TargetDistance                           float64
	TargetNumber                             uint8 // counts the targets displayed

	// In CSM, the distance to the first indication limit and the position of its target; else zero.
	Indication, IndicationTarget float64
}

// Monitor supervises one train on one line.
type Monitor struct {
	Result

	train                  Train
	lineMRSP, lineGradient profile.Profile
	permille               profile.Profile   // the gradients as they are
	lineSlippery           []profile.Profile // see braking.Deceleration

	// These cover only the authority, so that a cycle costs the same on a line of any length.
	authority      Authority
	mrsp           profile.Profile
	safe, expected braking.Deceleration
	release        float64
	releaseStart   float64

	state     State
	targets   []target
	displayed targetID    // the most relevant displayed target (MRDT)
	latched   etcs.Status // the worst status since the last revocation
}

// New prepares to supervise a train under speed limits, and gradients in per mille. The train's
// brakes must hold it on the steepest descent. Call Authorise before Update.
func New(train Train, limits, gradients profile.Profile) *Monitor {
	return &Monitor{
		train:        train,
		permille:     gradients,
		lineMRSP:     limits.Trailing(train.Length),
		lineGradient: gradients.Trailing(train.Length).Map(braking.GradientRate),
		targets:      make([]target, 0, 8),
	}
}

// Duplicate returns a second monitor for the same train and track.
func (m *Monitor) Duplicate() *Monitor {
	return &Monitor{
		train: m.train, state: m.state,
		lineMRSP: m.lineMRSP, lineGradient: m.lineGradient, permille: m.permille, lineSlippery: m.lineSlippery,
	}
}

// Suspend ends the monitoring and its commands until the next Update.
func (m *Monitor) Suspend() {
	m.Result = Result{TargetNumber: m.TargetNumber}
	m.targets, m.displayed, m.latched = m.targets[:0], targetID{}, etcs.NoS
}

// Update compares the train's new place and speed with the limits, and sets the status, the brake commands
// and the values to display.
//
// Implements: SR-31.
func (m *Monitor) Update(s State) {
	m.state = s
	m.Ceiling = m.authority.Ceiling
	if m.authority.Kind != CeilingOnly {
		m.Ceiling = min(m.Ceiling, m.mrsp.Lowest(s.Front-m.train.PositionError, m.maxFront()))
	}
	m.listTargets()
	m.chooseMonitoring()
	m.command()
	m.display()
}

// Overrun reports whether the train has certainly passed the end of its authority, and must be tripped.
func (m *Monitor) Overrun(front float64) bool { return front-m.train.PositionError > m.authority.End }

// Profile gives the static part of the MRSP from the train onwards, as far as the authority goes.
func (m *Monitor) Profile() profile.Profile {
	return m.mrsp.Window(m.state.Front-m.train.PositionError, m.authority.End)
}

func (m *Monitor) maxFront() float64 { return m.state.Front + m.train.PositionError }

func (m *Monitor) motion(speed, acceleration float64) braking.Motion {
	return braking.Motion{Speed: speed, Acceleration: acceleration, UnderReading: m.train.Inaccuracy(speed)}
}

var never = math.Inf(1)

// SlipperyRate is the most that the emergency brake is relied on where the adhesion is low
// (A_NVMAXREDADH2 and 3).
const SlipperyRate = 0.7

// SetTrack replaces the speed limits, and gives the grip: zero where the adhesion is low. The reduced
// brake must hold the train on every descent there. Call Authorise before the next Update.
func (m *Monitor) SetTrack(limits, grip profile.Profile) {
	m.lineMRSP, m.lineSlippery = limits.Trailing(m.train.Length), nil
	if len(grip) == 1 && grip[0].Value > 0 {
		return
	}
	grip = grip.Trailing(m.train.Length)
	for _, step := range m.train.Safe {
		lost := max(step.Rate-SlipperyRate, 0)
		m.lineSlippery = append(m.lineSlippery, profile.Combine(m.lineGradient, grip, func(gradient, grip float64) float64 {
			return gradient - lost*(1-grip)
		}))
	}
}
