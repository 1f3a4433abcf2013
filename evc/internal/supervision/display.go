package supervision

import (
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
)

// display works out the values for the driver (3.13.10.3 to 3.13.10.5).
func (m *Monitor) display() {
	m.Permitted, m.Intervention = m.Ceiling, m.Ceiling+braking.ServiceMargin(m.Ceiling)
	m.Target, m.TargetDistance, m.Release, m.Indication, m.IndicationTarget = 0, 0, 0, 0, 0
	for i := range m.targets {
		t := &m.targets[i]
		if m.Monitoring == etcs.CSM {
			m.markIndication(t)
			continue
		}
		m.Permitted, m.Intervention = min(m.Permitted, t.permitted), min(m.Intervention, t.intervention)
		if t.targetID == m.displayed {
			m.displayTarget(t)
		}
	}
	if m.Monitoring == etcs.RSM {
		m.Intervention = max(m.Permitted, m.release)
	}
	if m.Release > m.Intervention {
		m.Release = 0 // A lower limit comes first, and the release speed would mislead.
	}
}

func (m *Monitor) displayTarget(t *target) {
	if m.Target, m.TargetDistance = t.speed, m.distanceTo(t); t.speed == 0 {
		m.Release = m.release
	}
}

func (m *Monitor) distanceTo(t *target) float64 {
	if t.speed > 0 {
		return max(m.limits(t, m.motion(t.speed, 0)).Permitted-m.state.Front, 0)
	}
	return max(min(t.at-m.state.Front, m.authority.Supervised()-m.maxFront()), 0)
}

// NextTarget returns the target that will end ceiling speed monitoring, if it is below the ceiling.
func (m *Monitor) NextTarget() (speed, distance float64, found bool) {
	for i := range m.targets {
		if t := &m.targets[i]; m.Indication > 0 && t.at == m.IndicationTarget && t.speed < m.Ceiling {
			return t.speed, m.distanceTo(t), true
		}
	}
	return 0, 0, false
}

// markIndication finds where ceiling speed monitoring will end: at a target's indication limit or,
// under the release speed, where that speed's monitoring starts (3.13.10.3.8).
func (m *Monitor) markIndication(t *target) {
	distance := never
	if m.state.Speed > t.floor {
		distance = t.ahead.Indication
	}
	if t.speed == 0 && m.state.Speed <= m.release {
		distance = min(distance, m.releaseStart-m.state.Front)
	}
	if distance > 0 && distance < never && (m.Indication == 0 || distance < m.Indication) {
		m.Indication, m.IndicationTarget = distance, t.at
	}
}
