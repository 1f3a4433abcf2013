package launch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// addScenario adds the flag --scenario.
func (f *Flags) addScenario() {
	f.cmd.Flags().StringVar(&f.scenario, "scenario", "", "play the scenario `NAME|FILE`; 'dmi scenarios' lists the names")
	cli.SuggestFlag(f.cmd, "scenario")
	names := cobra.FixedCompletions(demo.Names(), cobra.ShellCompDirectiveDefault)
	cobra.CheckErr(f.cmd.RegisterFlagCompletionFunc("scenario", names))
}

func (f *Flags) given(flag string) bool { return f.cmd.Flags().Changed(flag) }

// Scenario reads the scenario of --scenario, or gives a free run without that flag. It leaves out
// each step that would undo a flag, since a flag holds for the whole run.
func (f *Flags) Scenario() (scenario.Scenario, error) {
	if !f.given("scenario") {
		return scenario.Default(), nil
	}
	s, err := demo.Open(f.scenario)
	s.Cues = slices.DeleteFunc(s.Cues, f.overrules)
	return s, err
}

func (f *Flags) overrules(cue sim.Cue) bool {
	switch c := cue.Command.(type) {
	case bench.SetPolicy:
		return f.given("policy")
	case bench.SetWithout:
		return f.given("without")
	case bench.SetDriver:
		return f.given("driver")
	case bench.Drive:
		return f.given("protocol") && c.Command == evc.SwitchProtocol
	}
	return false
}

// scenarioFile is empty for a built-in scenario, and without one.
func (f *Flags) scenarioFile() string {
	if _, err := os.Stat(f.scenario); err != nil {
		return ""
	}
	return f.scenario
}

// liveScenario is the scenario of a live program, as it was when the program started.
type liveScenario struct {
	scenario.Scenario
	leftOut string // a notice on the parts that only the demo plays, if there are any
}

// readScenario reads the scenario once, for all the lives of a DMI. Its errors are bad input.
func (f *LiveFlags) readScenario() (*liveScenario, error) {
	if f.script != nil {
		return f.script, nil
	}
	s, err := f.Scenario()
	if err != nil {
		return nil, cli.BadInput(err)
	}
	leftOut, err := demo.CheckLive(&s)
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", f.scenario, err))
	}
	f.script = &liveScenario{s, leftOut}
	return f.script, nil
}

// ReadSettings lays the settings files and the flags over the scenario's settings, or over the
// defaults. Its errors are bad input.
func (f *LiveFlags) ReadSettings() (config.Settings, error) {
	script, err := f.readScenario()
	if err != nil {
		return config.Settings{}, err
	}
	settings, err := f.Settings(script.Settings)
	if f.FaultThread < 0 || f.FaultThread > 0 && f.FaultThread < shortestThreadGap {
		refusal := fmt.Errorf("--fault-thread %v is out of range; give %v or more", f.FaultThread, shortestThreadGap)
		err = cmp.Or(err, cli.BadInput(refusal))
	}
	if err == nil {
		err = cli.BadInput(demo.CheckFaults(f.plannedFaults(), settings, nil))
	}
	return settings, err
}

// judgeScenario reports what came of the scenario in this program. In a pair that is left to the
// pair, which has all the logs.
func (s *Session) judgeScenario(interrupted bool) error {
	if s.player == nil || s.flags.paired != "" {
		return nil
	}
	warnings, err := s.player.Result()
	if !s.flags.Headless() { // Whoever quits on a screen knows that the scenario had not ended.
		return err
	}
	for _, warning := range warnings {
		s.console.warn(warning)
	}
	select {
	case <-s.player.Ended():
	default:
		if interrupted && s.flags.script.Duration > 0 {
			err = errors.Join(err, errors.New("interrupted before the end of the scenario"))
		}
	}
	return err
}
