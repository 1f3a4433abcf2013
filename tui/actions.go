package tui

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// injects binds a key to a fault of the library.
func injects(key, name string) binding {
	fault, err := faultinject.Lookup(name)
	if err != nil {
		panic(err) // The key table is wrong.
	}
	return binding{key, name, "", func(m *model) { m.inject(fault) }}
}

func drives(command evc.Command) func(*model) {
	return func(m *model) { m.bench.Do(bench.Drive{Command: command}) }
}

func plays(command bench.Play) func(*model) { return func(m *model) { m.bench.Do(command) } }

func (m *model) replace() { m.bench.Do(bench.Replace{Unit: m.dmi().Unit}) }

func (m *model) restart() { m.bench.Do(bench.Restart{Unit: m.dmi().Unit}) }

func (m *model) nextPolicy() {
	all, chosen := modes.Policies(), m.dmi().Diagnostics.Policy.Policy
	for _, e := range m.snapshot.Events { // A paused DMI has not adopted the latest choice yet.
		if change, is := e.Body.(unit.PolicyChange); is {
			chosen = change.To
		}
	}
	m.setPolicy(all[(slices.Index(all, chosen)+1)%len(all)])
}

func (m *model) setPolicy(policy modes.Policy) {
	d := &m.dmi().Diagnostics
	change := unit.ChangePolicy(d.Mode, d.Policy, policy)
	m.bench.Do(bench.SetPolicy{Policy: policy})
	if change.ScoreLost > 0 {
		m.say(fmt.Sprintf("The policy is now %s. The score of %.3g is wiped.", policy, change.ScoreLost))
	} else {
		m.say(fmt.Sprintf("The restart policy is now %s.", policy))
	}
}

func (m *model) toggleDriver() {
	auto := m.scene().AutoDriver()
	m.bench.Do(bench.SetDriver{Auto: !auto})
	if auto {
		m.say("The simulated driver has stopped. You drive now.")
	} else {
		m.say("The simulated driver has taken over.")
	}
}

// nextUnit goes from the DMI to the EVC, if that is not already beside it, and on to the spare.
func (m *model) nextUnit() {
	m.sheet = openSheet{}
	switch s := &m.snapshot; {
	case len(s.DMIs) == 0:
	case !m.onEVC && !m.wide() && s.EVC != nil:
		m.onEVC = true
	default:
		m.onEVC, m.shown = false, (m.shown+1)%len(s.DMIs)
	}
}

// followCharge shows a DMI when the EVC puts it in charge, since the driver would look at it then.
func (m *model) followCharge() {
	if now, known := m.scene().InCharge(); known && now != m.inCharge {
		m.inCharge, m.shown = now, now
	}
}

// followScenario turns to the page that a scenario asks for. The presenter may leave it again.
func (m *model) followScenario() {
	p := m.snapshot.Scenario
	if p.Page == m.scripted {
		return
	}
	m.scripted, m.sheet, m.onEVC = p.Page, openSheet{}, false
	if b, opens := m.binding(map[bench.Page]string{bench.WorkbenchPage: "=", bench.InspectorPage: "/"}[p.Page]); opens {
		b.act(m)
	}
}

func (m *model) quit() {
	m.quitting = true
}
