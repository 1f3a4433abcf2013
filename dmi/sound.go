package dmi

import (
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

const (
	choosingSound flow.Block = iota + 1
	commandingSound
	sensingSound
)

var soundGraph = flow.NewGraph("sound", []flow.Node{
	resting:         {Name: "rest", After: []flow.Block{sensingSound}},
	choosingSound:   {Name: "choose", After: []flow.Block{resting}},
	commandingSound: {Name: "command", After: []flow.Block{choosingSound}},
	sensingSound:    {Name: "feedback", After: []flow.Block{commandingSound}},
})

func (d *DMI) soundSteps() []checks.Step {
	return []checks.Step{choosingSound: d.chooseSound, commandingSound: d.commandSound, sensingSound: d.senseSound}
}

// manageSound plays the sound that both channels ask for, and checks the sounder's feedback line.
//
// Implements: SR-18.
func (d *DMI) manageSound() *checks.Alarm {
	return d.sound.Run(choosingSound, commandingSound, sensingSound)
}

func (d *DMI) chooseSound() *checks.Alarm {
	d.chosen = d.channels[0].state.Load().Sound(d.in.Now)
	return d.agree("call for different sounds", d.chosen == d.channels[1].state.Load().Sound(d.in.Now))
}

func (d *DMI) commandSound() *checks.Alarm {
	d.board.Sounder.Play(d.chosen)
	return nil
}

func (d *DMI) senseSound() *checks.Alarm {
	return d.panel.Raise(event.Plausibility, checks.Feedback(&d.board.Sounder, d.chosen))
}
