package supervision

import (
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
)

// command triggers and revokes the statuses and brake commands (3.13.10.3 to 3.13.10.5). A status
// latches: it never steps down, but goes straight back to rest.
func (m *Monitor) command() {
	switch {
	case m.Monitoring == etcs.RSM:
		m.latched = etcs.NoS
		m.Emergency = m.Emergency || m.state.Speed > m.release
	case m.revoked():
		m.latched = etcs.NoS
	default:
		m.trigger()
	}
	m.Emergency = m.Emergency && m.state.Speed > 0
	m.Service = m.latched == etcs.IntS
	m.CutOff = m.train.Delays.CutOffAtWarning && m.Monitoring == etcs.TSM && m.latched >= etcs.WaS
	switch {
	case m.Emergency:
		m.Status = etcs.IntS
	case m.Monitoring == etcs.CSM:
		m.Status = m.latched
	default:
		m.Status = max(m.latched, etcs.IndS)
	}
}

// revoked reports whether the train is within every permitted limit.
func (m *Monitor) revoked() bool {
	for i := range m.targets {
		if t := &m.targets[i]; m.state.Speed > t.floor && t.ahead.Permitted < 0 {
			return false
		}
	}
	return m.state.Speed <= m.Ceiling
}

func (m *Monitor) trigger() {
	m.exceed(m.Ceiling, true, braking.Limits{Permitted: -1, Warning: -1, Service: -1, Emergency: -1})
	for i := range m.targets {
		t := &m.targets[i]
		m.exceed(t.floor, t.speed > 0, t.ahead)
	}
}

// exceed applies the triggers for one speed, given the distances to its limits. A speed limit has
// margins above it; a release speed has none.
func (m *Monitor) exceed(limit float64, margins bool, ahead braking.Limits) {
	passed := func(distance float64, margin func(float64) float64) bool {
		return distance < 0 && m.state.Speed > limit && (!margins || m.state.Speed > limit+margin(limit))
	}
	switch {
	case passed(ahead.Service, braking.ServiceMargin):
		m.latched = etcs.IntS
	case passed(ahead.Warning, braking.WarningMargin):
		m.latched = max(m.latched, etcs.WaS)
	case ahead.Permitted < 0 && m.state.Speed > limit:
		m.latched = max(m.latched, etcs.OvS)
	}
	m.Emergency = m.Emergency || passed(ahead.Emergency, braking.EmergencyMargin)
}
