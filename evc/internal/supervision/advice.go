package supervision

import "github.com/cabwatch/cabwatch/etcs"

// Advice gives the speed that keeps the train within every permitted limit if it takes the given
// time to get there, at the given acceleration, and if only the service brake is used.
func (m *Monitor) Advice(foresight, acceleration float64) float64 {
	if m.Monitoring == etcs.RSM {
		return m.release
	}
	advice, slowest := m.Ceiling, m.Ceiling
	motion, at := m.motion(m.state.Speed, acceleration), m.state.Front+m.state.Speed*foresight
	for i := range m.targets {
		t := &m.targets[i]
		floor := t.floor
		if floor >= slowest {
			floor = 0 // The release speed will cease to count under a limit on the way.
		}
		permitted, _ := m.speeds(t, motion, at)
		advice, slowest = min(advice, max(min(permitted, m.serviceBrakeSpeed(t, floor, at)), floor)), t.speed
	}
	return advice
}

// serviceBrakeSpeed returns the speed from which the service brake keeps up with a target's permitted
// limit, down to a floor. That limit is computed from the emergency brake and the gradient some way ahead,
// so it can fall faster than the driver can brake. Near the target, a few speeds on the way down are tried
// as well as the last.
func (m *Monitor) serviceBrakeSpeed(t *target, floor, at float64) float64 {
	const samples, nearSeconds = 5, 15
	reaching := func(speed float64) float64 {
		return m.expected.To(m.limits(t, m.motion(speed, 0)).Permitted, speed).Speed(at)
	}
	lowest, above := reaching(floor), m.state.Speed-floor
	if above > 0 && t.ahead.Indication < m.state.Speed*nearSeconds {
		for i := 1; i < samples; i++ {
			lowest = min(lowest, reaching(floor+above*float64(i)/samples))
		}
	}
	return lowest
}
