package hazard

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
)

const hour = 3600

// phase is what the DMI is doing about a fault.
type phase int

const (
	healthy    phase = iota // in Normal, without a fault
	latent                  // in Normal, with a permanent fault that the periodic test will find
	hidden                  // in Normal, with a permanent fault that the tests have missed
	restarting              // in Suspect or Start-up

	// The ways in which the story of one fault ends.
	recovered
	safe
	hazardous
)

// state is a state of the Markov chain.
type state struct {
	phase    phase
	class    int
	attempts int // restarts begun for this fault
}

type transition struct {
	to   state
	rate float64 // per hour
}

// transitions is the model. A second fault during the seconds that the first one takes is left out.
func (m *model) transitions(from state) []transition {
	c := m.classes[from.class]
	switch from.phase {
	case healthy:
		return m.faults()
	case latent: // a sweep reaches the fault after half a period on average
		return append(m.effect(from, hour/m.activation), transition{m.detected(from), 2 * hour / m.testPeriod})
	case hidden:
		return m.effect(from, hour/m.activation)
	}
	if c.test == transient {
		return split(hour/m.restart, m.restartSuccess, state{phase: recovered}, m.detected(from))
	}
	return split(hour/m.restart, m.coverage(startup), m.detected(from), state{hidden, from.class, from.attempts})
}

func (m *model) faults() (all []transition) {
	for i, c := range m.classes {
		if c.test == transient {
			all = append(all, m.effect(state{class: i}, c.rate)...)
		} else {
			all = append(all, split(c.rate, m.coverage(c.test), state{latent, i, 0}, state{hidden, i, 0})...)
		}
	}
	return all
}

// effect is a fault acting on the picture or the keys: it is detected, or it is a hazard.
func (m *model) effect(from state, rate float64) []transition {
	return split(rate, m.coverage(m.classes[from.class].online), m.detected(from), state{phase: hazardous})
}

// detected is the restart policy.
func (m *model) detected(from state) state {
	if from.attempts == m.attempts {
		return state{phase: safe}
	}
	return state{restarting, from.class, from.attempts + 1}
}

func split(rate, share float64, either, or state) []transition {
	return []transition{{either, rate * share}, {or, rate * (1 - share)}}
}

// rates are the model's results, per hour of operation. A unit is replaced after Safe or a hazard.
type rates struct {
	hazard, safe float64
}

// solve follows one fault from a healthy DMI to its end. By renewal, each rate is the probability of that
// end over the mean time that it all takes. The system is solved for visits, not for times, since
// rates that lie ten decades apart would make it ill-conditioned.
func (m *model) solve() (rates, error) {
	states, index := m.states()
	system := mat.NewDense(len(states), len(states), nil) // the transpose of I - P
	stay := mat.NewVecDense(len(states), nil)
	for i, from := range states {
		system.Set(i, i, 1)
		if from.phase >= recovered {
			continue
		}
		total, out := 0.0, m.transitions(from)
		for _, t := range out {
			total += t.rate
		}
		for _, t := range out {
			system.Set(index[t.to], i, system.At(index[t.to], i)-t.rate/total)
		}
		stay.SetVec(i, 1/total)
	}
	start, visits := mat.NewVecDense(len(states), nil), new(mat.VecDense)
	start.SetVec(0, 1)
	if err := visits.SolveVec(system, start); err != nil {
		return rates{}, fmt.Errorf("solving the Markov model: %w", err)
	}
	hours := mat.Dot(visits, stay)
	return rates{visits.AtVec(index[state{phase: hazardous}]) / hours, visits.AtVec(index[state{phase: safe}]) / hours}, nil
}

// states lists the states that the transitions reach, the healthy one first.
func (m *model) states() ([]state, map[state]int) {
	states, index := []state{{}}, map[state]int{{}: 0}
	for i := 0; i < len(states); i++ {
		if states[i].phase >= recovered {
			continue
		}
		for _, t := range m.transitions(states[i]) {
			if _, seen := index[t.to]; !seen {
				index[t.to], states = len(states), append(states, t.to)
			}
		}
	}
	return states, index
}
