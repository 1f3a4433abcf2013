package dmi

import (
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/flow"
)

const (
	resting flow.Block = iota
	supervising
	startingUp
	sweeping
	receiving
	takingKeys
	drawing
	comparing
	showing
	readingBack
	sounding
	replying
	blanking
	maintaining
)

var executiveGraph = flow.NewGraph("executive", []flow.Node{
	resting:     {Name: "rest", After: []flow.Block{supervising, startingUp, maintaining}},
	supervising: {Name: "supervise", After: []flow.Block{resting}},
	startingUp:  {Name: "start-up", After: []flow.Block{supervising}},
	sweeping:    {Name: "test", After: []flow.Block{supervising, startingUp}},
	receiving:   {Name: "receive", After: []flow.Block{sweeping}},
	takingKeys:  {Name: "keys", After: []flow.Block{receiving}},
	drawing:     {Name: "draw", After: []flow.Block{takingKeys}},
	comparing:   {Name: "compare", After: []flow.Block{drawing}},
	showing:     {Name: "show", After: []flow.Block{comparing}},
	readingBack: {Name: "read-back", After: []flow.Block{showing}},
	sounding:    {Name: "sound", After: []flow.Block{readingBack}},
	replying:    {Name: "reply", After: []flow.Block{sounding}},
	blanking:    {Name: "blank", After: []flow.Block{sweeping, receiving}},
	maintaining: {Name: "maintain", After: []flow.Block{replying, blanking}},
})

func (d *DMI) executiveSteps() []checks.Step {
	return []checks.Step{
		supervising: d.supervise, startingUp: d.startUp, sweeping: d.testSlice, receiving: d.receive,
		takingKeys: d.takeKeys, drawing: d.draw, comparing: d.compare, showing: d.show,
		readingBack: d.readBack, sounding: d.manageSound, replying: d.reply, blanking: d.blank,
		maintaining: d.maintain,
	}
}

// work runs the part of a cycle whose control flow is monitored. It ends at the first alarm.
func (d *DMI) work() *checks.Alarm {
	alarm := d.executive.Through(supervising)
	if alarm == nil && d.mode == etcs.DMIStartup {
		alarm = d.executive.Through(startingUp)
	}
	switch {
	case alarm != nil:
		return alarm
	case d.mode == etcs.DMINormal && d.in.Message.Serial != 0 && !d.in.Unseen:
		return d.operate()
	case d.mode == etcs.DMINormal, d.mode == etcs.DMIConfiguration:
		return d.executive.Run(sweeping, blanking, maintaining)
	default:
		return d.executive.Run()
	}
}

// operate is a cycle of Normal mode that has a message to show.
func (d *DMI) operate() *checks.Alarm {
	if alarm := d.executive.Through(sweeping, receiving); alarm != nil {
		return alarm
	}
	if d.undecodable {
		return d.executive.Run(blanking, maintaining)
	}
	d.drawn = true
	return d.executive.Run(takingKeys, drawing, comparing, showing, readingBack, sounding, replying, maintaining)
}

func (d *DMI) supervise() *checks.Alarm {
	if alarm := d.monitor.Supervise(d.in.Policy); alarm != nil {
		return alarm
	}
	return d.readMode()
}

func (d *DMI) readMode() (alarm *checks.Alarm) {
	d.mode, alarm = d.monitor.Mode()
	return alarm
}
