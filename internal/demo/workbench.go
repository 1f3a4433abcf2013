package demo

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

var errNoSuchLane = errors.New("there is no such lane")

// work obeys a command of the workbench. A lane that it adds or changes plays the run from its start.
func (r *Run) work(command bench.Command) error {
	switch c := command.(type) {
	case bench.TurnKnob:
		return r.turn(c)
	case bench.CopyLane:
		return r.copyLane(c.Lane)
	case bench.DropLane:
		return r.dropLane(c.Lane)
	}
	r.openWorkbench()
	return nil
}

func (r *Run) openWorkbench() {
	if len(r.lanes) == 0 {
		for i, policy := range modes.Policies() {
			r.addLane(i, config.Lane{Policy: policy, Rules: r.script.DMI.Rules})
		}
	}
}

func (r *Run) hasLane(index int) bool { return index >= 0 && index < len(r.lanes) }

func (r *Run) turn(c bench.TurnKnob) error {
	if !r.hasLane(c.Lane) {
		return errNoSuchLane
	}
	old := r.lanes[c.Lane].Lane
	changed, knobs := old, knobsOf(old.Policy)
	if c.Knob >= 0 && c.Knob < len(knobs) {
		knobs[c.Knob].turn(&changed, c.Up)
	}
	if changed == old {
		return errors.New("that parameter goes no further")
	}
	if err := r.script.Under(changed).Validate(); err != nil {
		return err
	}
	err := r.dropLane(c.Lane)
	r.addLane(c.Lane, changed)
	return err
}

func (r *Run) copyLane(index int) error {
	switch {
	case !r.hasLane(index):
		return errNoSuchLane
	case len(r.lanes) >= bench.LanesMax:
		return fmt.Errorf("there are %d lanes already; take one away first", bench.LanesMax)
	}
	r.addLane(index+1, r.lanes[index].Lane)
	return nil
}

// dropLane withdraws what the scenario expected of the lane, from the log too.
func (r *Run) dropLane(index int) error {
	if !r.hasLane(index) {
		return errNoSuchLane
	}
	l := r.lanes[index]
	l.dismiss()
	r.referee.withdrawn[l.id] = true
	r.log.strike(l.id)
	r.lanes = slices.Delete(r.lanes, index, index+1)
	return nil
}

// addLane names the lane for its policy, since a name that the scenario gave may no longer be true.
func (r *Run) addLane(index int, settings config.Lane) {
	settings.Name = ""
	for letter := 'B'; slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.Title() == settings.Title() }); letter++ {
		settings.Name = fmt.Sprintf("%s %c", settings.Policy, letter)
	}
	l := r.newLane(settings)
	l.recast(r.simulationOf(l), newCareer(), &r.progress, 0)
	r.lanes = slices.Insert(r.lanes, index, l)
}
