package demo

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// work carries out a command of the workbench. A lane that it adds or changes is replayed from the start of the run.
func (r *Run) work(command bench.Command) error {
	switch c := command.(type) {
	case bench.StepParameter:
		return r.stepParameter(c)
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

func (r *Run) stepParameter(c bench.StepParameter) error {
	if !r.hasLane(c.Lane) {
		return workbench.ErrNoSuchLane
	}
	old := r.lanes[c.Lane].Lane
	choice, err := workbench.Choice{Policy: old.Policy, Rules: old.Rules}.Step(c.Parameter, c.Up)
	if err != nil {
		return err
	}
	changed := scenario.Lane{Policy: choice.Policy, Rules: choice.Rules}
	if err := changed.Apply(r.script.Settings).Validate(); err != nil {
		return err
	}
	err = r.dropLane(c.Lane)
	r.addLane(c.Lane, changed)
	return err
}

func (r *Run) copyLane(index int) error {
	switch {
	case !r.hasLane(index):
		return workbench.ErrNoSuchLane
	case len(r.lanes) >= bench.LanesMax:
		return workbench.ErrFull
	}
	r.addLane(index+1, r.lanes[index].Lane)
	return nil
}

// dropLane withdraws what the scenario expected of the lane, from the log too.
func (r *Run) dropLane(index int) error {
	if !r.hasLane(index) {
		return workbench.ErrNoSuchLane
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
	settings.Name = workbench.FreeName(settings.Policy, func(name string) bool {
		return slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.Title() == name })
	})
	if settings.Name == settings.Policy.String() {
		settings.Name = "" // A saved scenario need not spell it.
	}
	l := r.newLane(settings)
	l.replayAsync(r.simulationOf(l), workbench.NewHistory(), &r.progress, 0)
	r.lanes = slices.Insert(r.lanes, index, l)
}
