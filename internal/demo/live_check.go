package demo

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// This file says which parts of a scenario the real programs can play, and which program plays each.

// CheckLive refuses a scenario that needs the simulator, and names each such step. Otherwise it gives
// a notice on what the real programs will leave out, or "" if they play all of it.
func CheckLive(s *scenario.Scenario) (notice string, err error) {
	var refusals []error
	if s.Without != 0 {
		refusals = append(refusals, errors.New(`the key "without" at the top `+switchesOff))
	}
	for _, cue := range s.Cues {
		if key, reason := simulatedOnly(cue.Command); key != "" {
			refusals = append(refusals, fmt.Errorf("the step %q at %v %s", key, cue.At, reason))
		}
	}
	if refusals != nil {
		return "", fmt.Errorf("%w\nplay this scenario with dmi demo, or take that out", errors.Join(refusals...))
	}
	if parts := leftOut(s); parts != nil {
		notice = "only dmi demo plays these parts of the scenario, so they are left out: " + strings.Join(parts, "; ")
	}
	return notice, nil
}

const switchesOff = "switches mechanisms off, which the real programs never do"

// simulatedOnly names the key of a step whose effect the real programs cannot have, and says why.
func simulatedOnly(command bench.Command) (key, reason string) {
	if c, ok := command.(bench.SetWithout); ok && c.Mechanisms != 0 {
		return "without", switchesOff
	}
	if _, fault := injection(command); fault == faultinject.Blind {
		return "inject", "draws a blind fault, which needs the simulated clock (dmi --fault-thread strikes at random)"
	}
	return "", ""
}

// leftOut lists the parts of a scenario that change no outcome, and that only the demo can play.
func leftOut(s *scenario.Scenario) (parts []string) {
	note := func(part string) {
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	for _, cue := range s.Cues {
		switch cue.Command.(type) {
		case bench.SetSpeed:
			note(`"speed"`)
		case bench.Pause:
			note(`"pause"`)
		case bench.SetLayout:
			note(`"layout"`)
		}
	}
	if parts != nil {
		parts = []string{"each step " + suggest.Join(parts)}
	}
	if len(s.AllLanes()) > 0 {
		note("the lanes and their expectations")
	}
	if slices.ContainsFunc(s.Expectations, needsJudge) {
		note(`the expectations of "hazard", which need the judge`)
	}
	return parts
}

func needsJudge(e scenario.Expectation) bool { return e.Event == (sim.Hazard{}).Kind() }

// injection gives the DMI and the fault that a command names. The fault is empty for other commands.
func injection(command bench.Command) (on event.Unit, fault string) {
	switch c := command.(type) {
	case bench.Inject:
		return c.Unit, c.Fault
	case bench.Recur:
		return c.Unit, c.Fault
	}
	return "", ""
}

// plays reports whether a real program carries out a step. As in the simulator, the faults of the
// link are injected at the EVC's end.
func plays(program event.Unit, command bench.Command) bool {
	switch c := command.(type) {
	case bench.Narrate, bench.Calm, bench.SetDriver:
		return true
	case bench.Show, bench.SetPolicy, bench.Set:
		return program != event.EVC
	case bench.Drive:
		return program == event.EVC
	case bench.Press:
		return program == c.Unit
	case bench.Replace:
		return program == c.Unit
	case bench.Restart:
		return program == c.Unit
	}
	on, fault := injection(command)
	if faultinject.Describe(fault).OnWire {
		on = event.EVC
	}
	return program == on
}

// sourcesOf lists the real programs whose events an expectation counts. It is empty for an
// expectation that only the demo can decide.
func sourcesOf(s *scenario.Scenario, e scenario.Expectation) []event.Unit {
	dmis := []event.Unit{event.DMI}
	if s.Spare {
		dmis = append(dmis, event.Spare)
	}
	switch {
	case needsJudge(e) || e.LaneIn(s.AllLanes()) >= 0:
		return nil
	case e.Unit != "":
		return []event.Unit{e.Unit}
	}
	switch e.LoggedBy() {
	case scenario.ByDMI:
		return dmis
	case scenario.ByEVC:
		return []event.Unit{event.EVC}
	default:
		return append(dmis, event.EVC)
	}
}
