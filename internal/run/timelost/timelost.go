// Package timelost measures the time that a train has lost through faults of its DMI and its link.
//
// A second train, the reference, runs on the same line with the same settings. Its DMI never fails, and
// its driver answers every request in time. The reference has a clock of its own, which advances only as
// far as it must to keep the two trains at the same place. The time lost is the difference of the clocks.
// So a command, such as a shortened authority, meets both trains at the same place.
package timelost

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
)

const (
	// samePlace is the distance within which the trains count as side by side. It is more than the
	// spread of the places at which the simulated driver stops at a platform.
	samePlace evc.Metres = 2
	// aheadMax is how far the real train may be ahead of the reference before the two are taken to be
	// on different runs.
	aheadMax evc.Metres = 50
	// sameSpeed is the difference of speed within which a command has the same effect on both trains.
	sameSpeed = 2 * etcs.KmH
	// stepMax is the longest step of the reference while it catches up.
	stepMax = 200 * time.Millisecond
)

// Meter follows one real train. It is not safe for concurrent use. A nil Meter measures nothing.
type Meter struct {
	evc               *evc.EVC // of the reference
	dmi               idealDMI
	actual, reference train
	lost              time.Duration
	unknown           bool // the two runs can no longer be compared
}

// train is what the meter knows of a train after its latest cycle.
type train struct {
	clock    time.Duration
	position evc.Metres
	distance evc.Metres // travelled, in either direction
	speed    etcs.Speed
	arrived  bool
}

func (t *train) update(clock time.Duration, summary evc.Summary, said evc.Outputs) {
	t.distance += evc.Metres(math.Abs(float64(summary.Position - t.position)))
	t.clock, t.position, t.speed, t.arrived = clock, summary.Position, said[evc.Main].Info.Speed, summary.Arrived
}

// New starts the reference. The arguments must be those that the real EVC was made with.
func New(config evc.Config, line *evc.Line, seed uint64) (*Meter, error) {
	reference, err := evc.New(config, line, seed, nil)
	if err != nil {
		return nil, err
	}
	start := train{position: config.StartPosition}
	return &Meter{evc: reference, actual: start, reference: start}, nil
}

// SetVersion must be called whenever that of the real EVC is.
func (m *Meter) SetVersion(place int, version etcs.Version) {
	if m != nil {
		m.evc.SetVersion(place, version)
	}
}

// Do gives the reference a command that the real EVC has got. A command that acts on the driving has
// another effect at another speed. If the speeds differ, the time lost is unknown from then on.
func (m *Meter) Do(command evc.Command) {
	if m == nil {
		return
	}
	harmless := command == evc.RaiseRequest || command == evc.SwitchProtocol || command == evc.DriveCarefully
	difference := max(m.actual.speed, m.reference.speed) - min(m.actual.speed, m.reference.speed)
	if !harmless && difference > sameSpeed && !m.actual.arrived {
		m.unknown = true
	}
	m.evc.Do(m.reference.clock, command)
}

// Step must be called after each cycle of the real EVC, with what that heard, said and has reached.
func (m *Meter) Step(now time.Duration, heard evc.Inputs, said evc.Outputs, summary evc.Summary) {
	if m == nil || m.unknown || m.actual.arrived {
		return
	}
	elapsed := now - m.actual.clock
	m.actual.update(now, summary, said)
	m.dmi.observe(heard, said)
	if m.lead() <= samePlace {
		m.advance(elapsed, heard)
	}
	for m.reference.clock < now && (m.lead() < -samePlace || m.actual.arrived && !m.reference.arrived) {
		m.advance(min(stepMax, now-m.reference.clock), heard)
	}
	m.unknown = m.lead() < -aheadMax
	m.lost = max(now-m.reference.clock+m.timeAhead(), 0)
}

// lead is how far the reference is ahead of the real train.
func (m *Meter) lead() evc.Metres { return m.reference.distance - m.actual.distance }

// timeAhead is how long ago a running reference passed the place of the real train.
func (m *Meter) timeAhead() time.Duration {
	metresPerSecond := float64(m.reference.speed) / float64(etcs.KmH) / 3.6
	if metresPerSecond < 2 {
		return 0
	}
	return time.Duration(float64(m.lead()) / metresPerSecond * float64(time.Second))
}

func (m *Meter) advance(by time.Duration, heard evc.Inputs) {
	clock := m.reference.clock + by
	said := m.evc.Step(clock, m.dmi.answer(clock, heard))
	m.dmi.show(clock, said)
	m.reference.update(clock, m.evc.Summary(), said)
}

// Lost returns how much later than the reference the real train is at its present place, to a tenth of
// a second. After the train has arrived, it is the delay of the arrival.
func (m *Meter) Lost() (lost time.Duration, known bool) {
	if m == nil || m.unknown {
		return 0, false
	}
	return m.lost.Round(100 * time.Millisecond), true
}
