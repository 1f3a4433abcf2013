package supervision

import (
	"slices"

	"github.com/cabwatch/cabwatch/evc/internal/braking"
)

// Speeds are the speeds of the limits at one place, for a train that is not accelerating.
type Speeds struct{ Ceiling, Indication, Permitted, Warning, Service, Emergency float64 }

const (
	// plotSamples is the number of speeds at which a target's limits are found. Between them the plot
	// interpolates.
	plotSamples     = 24
	laterTargetsMax = 12
)

// Plot gives the limits at each of the positions, which must lie ahead of the train.
func (m *Monitor) Plot(positions []float64) []Speeds {
	plot := make([]Speeds, len(positions))
	for i, at := range positions {
		v := m.authority.Ceiling
		if m.authority.Kind != CeilingOnly {
			v = min(v, m.mrsp.At(at))
		}
		plot[i] = Speeds{v, v, v, v + braking.WarningMargin(v), v + braking.ServiceMargin(v), v + braking.EmergencyMargin(v)}
	}
	for _, t := range m.plottedTargets() {
		m.plotTarget(&t, positions, plot)
	}
	return plot
}

// plottedTargets adds to the present targets the nearest of those that the train will get later, after
// a higher limit.
func (m *Monitor) plottedTargets() []target {
	if m.authority.Kind == CeilingOnly {
		return nil
	}
	targets, ahead := slices.Clone(m.targets), m.mrsp.Window(m.maxFront(), m.authority.End)
	for i := 1; i < len(ahead) && len(targets) < len(m.targets)+laterTargetsMax; i++ {
		piece := ahead[i]
		listed := slices.ContainsFunc(m.targets, func(t target) bool { return t.at == piece.Start })
		if !listed && piece.Value < min(ahead[i-1].Value, m.authority.Ceiling) {
			targets = append(targets, m.limitTarget(piece.Start, piece.Value))
		}
	}
	return targets
}

func (m *Monitor) plotTarget(t *target, positions []float64, plot []Speeds) {
	ceiling := m.authority.Ceiling
	step := (ceiling + braking.EmergencyMargin(ceiling) - t.speed) / (plotSamples - 1)
	var indication, permitted, warning, service, emergency [plotSamples]float64
	for i := range plotSamples {
		l := m.limits(t, m.motion(t.speed+float64(i)*step, 0))
		indication[i], permitted[i], warning[i], service[i], emergency[i] = l.Indication, l.Permitted, l.Warning, l.Service, l.Emergency
	}
	v := t.speed
	floor := Speeds{Warning: v + braking.WarningMargin(v), Service: v + braking.ServiceMargin(v), Emergency: v + braking.EmergencyMargin(v)}
	if v == 0 {
		floor = Speeds{Warning: m.release, Service: m.release, Emergency: m.release}
	}
	for i, at := range positions {
		if v > 0 && at > t.at {
			return
		}
		if at < indication[plotSamples-1] {
			continue
		}
		speed := func(limit *[plotSamples]float64) float64 { return v + step*sampleAt(limit, at) }
		p := &plot[i]
		p.Indication, p.Permitted = min(p.Indication, speed(&indication)), min(p.Permitted, speed(&permitted))
		p.Warning = min(p.Warning, max(speed(&warning), floor.Warning))
		p.Service = min(p.Service, max(speed(&service), floor.Service))
		p.Emergency = min(p.Emergency, max(speed(&emergency), floor.Emergency))
	}
}

// sampleAt gives the fractional index at which falling positions pass a place.
func sampleAt(positions *[plotSamples]float64, at float64) float64 {
	if at >= positions[0] {
		return 0
	}
	for i := 1; i < plotSamples; i++ {
		if positions[i] <= at {
			return float64(i) - (at-positions[i])/(positions[i-1]-positions[i])
		}
	}
	return never
}
