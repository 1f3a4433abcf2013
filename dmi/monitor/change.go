package monitor

import (
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

const (
	choosing flow.Block = iota + 1
	storing
	announcing
)

var changeGraph = flow.NewGraph("mode-change", []flow.Node{
	resting:    {Name: "rest", After: []flow.Block{announcing}},
	choosing:   {Name: "choose", After: []flow.Block{resting}},
	storing:    {Name: "store", After: []flow.Block{choosing}},
	announcing: {Name: "announce", After: []flow.Block{storing}},
})

// request is a mode change under way.
type request struct {
	trigger modes.Trigger
	reason  string
	to      etcs.DMIMode
}

func (m *Monitor) changeSteps() []checks.Step {
	return []checks.Step{choosing: m.choose, storing: m.store, announcing: m.announce}
}

// changeMode stores the held record under its next mode. An error in here cannot lead to Suspect,
// since that takes a mode change, so it leads to Safe.
func (m *Monitor) changeMode(trigger modes.Trigger, reason string) {
	if m.board.Safe.Pulled() {
		m.held.mode = etcs.DMISafe
		return
	}
	m.request = request{trigger: trigger, reason: reason}
	if alarm := m.change.Run(choosing, storing, announcing); alarm != nil {
		m.failWith(alarm)
		m.held.mode = etcs.DMISafe
	}
}

func (m *Monitor) choose() *checks.Alarm {
	to, err := m.machine.Next(m.held.mode, m.request.trigger)
	if err != nil {
		return checks.Alarmf(event.Flow, "%v", err)
	}
	m.request.to = to
	return nil
}

func (m *Monitor) store() *checks.Alarm {
	m.held.mode, m.held.tests = m.request.to, 0
	m.record.Store(m.held)
	return nil
}

func (m *Monitor) announce() *checks.Alarm {
	if m.request.to == etcs.DMISafe {
		m.Fail(m.now, m.request.reason)
	} else {
		m.log(m.now, m.request.to, m.request.reason)
	}
	return nil
}
