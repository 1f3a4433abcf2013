package demo

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

var errNoSuchLane = errors.New("there is no such lane")

// work carries out a command of the workbench. A lane that it adds or changes is replayed from the start of the run.
func (r *Run) work(command bench.Command) error {
	switch c := command.(type) {
	case bench.StepParameter:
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
			r.addLane(i, scenario.Lane{Policy: policy, Rules: r.script.DMI.Rules})
		}
	}
}

func (r *Run) hasLane(index int) bool { return index >= 0 && index < len(r.lanes) }

func (r *Run) turn(c bench.StepParameter) error {
	if !r.hasLane(c.Lane) {
		return errNoSuchLane
	}
	old := r.lanes[c.Lane].Lane
	changed, parameters := old, parametersOf(old.Policy)
	if c.Parameter >= 0 && c.Parameter < len(parameters) {
		parameters[c.Parameter].turn(&changed, c.Up)
	}
	if changed == old {
		return errors.New("that parameter goes no further")
	}
	if err := changed.Apply(r.script.Settings).Validate(); err != nil {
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
	l.cancelReplay()
	r.expectations.withdrawn[l.id] = true
	r.log.removeLane(l.id)
	r.lanes = slices.Delete(r.lanes, index, index+1)
	return nil
}

// addLane names the lane for its policy, since a name that the scenario gave may no longer be true.
func (r *Run) addLane(index int, settings scenario.Lane) {
	settings.Name = ""
	for letter := 'B'; slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.Title() == settings.Title() }); letter++ {
		settings.Name = fmt.Sprintf("%s %c", settings.Policy, letter)
	}
	l := r.newLane(settings)
	l.replayAsync(r.simulationOf(l), newLaneHistory(), &r.progress, 0)
	r.lanes = slices.Insert(r.lanes, index, l)
}
