package demo

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// approachSpeed is the speed at which a replay goes to its fault.
const approachSpeed = 8

// Replay makes the script for one run of a campaign. It pauses just before the fault, and ends
// where the campaign found the outcome settled. version is this program's.
func Replay(plan trial.Plan, run int, origin trial.Origin, version string) (Script, error) {
	t := plan.Trial(run)
	result, err := t.Play()
	if err != nil {
		return Script{}, err
	}
	s := Script{Scenario: scenario.Default(), Track: t.Config.Line, Replay: plan.Replay(run) + origin.Flags()}
	s.Caveat = origin.Caveat(version, &result)
	s.Title = fmt.Sprintf("run %d of a campaign", run)
	s.Config, s.Seed, s.Spare, s.Without = t.Config.Config, t.Config.Seed, t.Config.Spare, t.Config.Without
	s.Duration = time.Duration(result.Simulated) * time.Millisecond

	pauseAt := t.FaultAt - time.Millisecond
	before := fmt.Sprintf("Run %d of the campaign (%s), just before %s. Press . for one cycle, or space to go on.", run, t.Workload, result.Fault)
	if origin.Version != "" && s.Caveat != "" {
		before += fmt.Sprintf(" Version %s made it; this one may differ.", origin.Version)
	}
	s.Cues = slices.Concat([]sim.Cue{
		{Command: bench.SetLayout{}}, // A campaign draws the full picture, in colour.
		{Command: bench.SetSpeed{Speed: approachSpeed}},
		{At: pauseAt, Command: bench.SetSpeed{Speed: 1}},
		{At: pauseAt, Command: bench.Narrate{Text: before}},
		{At: pauseAt, Command: bench.Pause{}},
		{At: t.FaultAt, Command: bench.Narrate{Text: fmt.Sprintf("Run %d of the campaign (%s): %s.", run, t.Workload, result.Fault)}},
		{At: s.Duration, Command: bench.Narrate{Text: verdict(result, origin.Confirms(version, &result))}},
	}, t.Script)
	slices.SortStableFunc(s.Cues, func(a, b sim.Cue) int { return cmp.Compare(a.At, b.At) })
	return s, nil
}

func verdict(r trial.Result, asStored bool) string {
	text := fmt.Sprintf("The campaign's outcome for run %d: %s.", r.Run, r.Outcome)
	if !asStored {
		text = fmt.Sprintf("This version's outcome for run %d: %s. The stored one may differ.", r.Run, r.Outcome)
	}
	if r.Mechanism != "" {
		text += fmt.Sprintf(" Detected by %s after %d ms.", r.Mechanism, r.Latency)
	}
	if r.Hazard != "" {
		text += " " + r.Hazard + "."
	}
	return text
}
