package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func (f *demoFlags) given(flag string) bool { return f.cmd.Flags().Changed(flag) }

// script is the run that the command line describes.
func (f *demoFlags) script() (script demo.Script, err error) {
	if f.given("replay") {
		script, err = f.replayScript()
	} else {
		script, err = f.scenarioScript()
	}
	script.Version, script.StopAt = cli.Version(), f.Duration
	return script, err
}

func (f *demoFlags) scenarioScript() (s demo.Script, err error) {
	if f.given("faults") || f.given("double") || f.given("workloads") {
		return s, errors.New("--faults, --double and --workloads describe a campaign; add --replay RUN, or inject a fault with --inject NAME@4s")
	}
	if f.given("set") || f.given("made-by") || f.given("digest") {
		return s, errors.New("--set, --made-by and --digest describe a campaign's run; add --replay RUN, or give settings with --config FILE")
	}
	if s.Scenario, err = f.Scenario(); err != nil {
		return s, err
	}
	if err = f.override(&s.Scenario); err != nil {
		return s, err
	}
	s.Track, err = f.Line(s.Settings)
	return s, err
}

// override lays the settings file and the flags over a scenario.
func (f *demoFlags) override(s *scenario.Scenario) (err error) {
	if s.Settings, err = f.Settings(s.Settings); err != nil {
		return err
	}
	if f.given("seed") {
		s.Seed = f.seed
	}
	if f.given("spare") {
		s.Spare = f.spare
	}
	if f.given("without") {
		s.Without, err = unit.ParseMechanisms(f.without)
	}
	for _, fault := range f.Faults {
		if f.Duration == 0 || fault.At < f.Duration {
			s.Cues = append(s.Cues, cueFor(fault))
		}
	}
	slices.SortStableFunc(s.Cues, func(a, b sim.Cue) int { return cmp.Compare(a.At, b.At) })
	return err
}

func cueFor(fault faultinject.Timed) sim.Cue {
	if fault.Rhythm.Every > 0 || fault.Position != 0 {
		planned := bench.Recur{Unit: event.DMI, Fault: fault.Name, Rhythm: fault.Rhythm, Position: fault.Position}
		return sim.Cue{At: fault.At, Command: planned}
	}
	return sim.Cue{At: fault.At, Command: bench.Inject{Unit: event.DMI, Fault: fault.Name}}
}

// workloadSet is the one given. A stored command that names none is older than the flag, and means the basic
// set. A command without any origin means the set that assess campaign uses by default.
func (f *demoFlags) workloadSet() trial.WorkloadSet {
	if f.given("workloads") || f.origin != (trial.Origin{}) {
		return f.workloads
	}
	return trial.WholeCab
}

func (f *demoFlags) replayScript() (demo.Script, error) {
	for _, flag := range []string{"scenario", "inject", "driver", "network", "line", "column", "from", "to", "via",
		"default-speed", "train", "protocol", "cold", "ack-interval", "spare", "language"} {
		if f.given(flag) {
			return demo.Script{}, fmt.Errorf("--%s would make it another run than the campaign's; leave it out, or leave out --replay", flag)
		}
	}
	if f.replay < 0 {
		return demo.Script{}, fmt.Errorf("--replay %d is negative; a campaign counts its runs from 0", f.replay)
	}
	settings, settingsErr := f.Settings(config.DefaultSettings())
	settings.Language = cab.English // As in the campaign, whatever the locale: a fault may strike a text.
	faults, faultsErr := trial.ParseFaults(f.faults)
	without, withoutErr := unit.ParseMechanisms(f.without)
	if err := errors.Join(settingsErr, faultsErr, withoutErr); err != nil {
		return demo.Script{}, err
	}
	plan := trial.Plan{Seed: f.seed, Faults: faults, Double: f.double, Without: without, Workloads: f.workloadSet()}
	settings, err := config.Assign(settings, f.set)
	if err == nil {
		_, err = scenario.Equip(settings, &plan)
	}
	if err != nil {
		return demo.Script{}, err
	}
	return demo.Replay(plan, f.replay, f.origin, cli.Version())
}
