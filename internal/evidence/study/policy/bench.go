package policy

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/run/whatif"
)

// benchFault is found in the cycle in which it lands, and a restart cures it.
const benchFault = "draw-error"

func (m *model) checkBench() error {
	if m.memoryShare > 0 || m.restartFailure > 0 {
		return errors.New(
			"--bench injects only " + benchFault + ", which a restart cures; " +
				"leave --memory-share and --restart-failure at 0")
	}
	if m.benchTime < time.Second {
		return fmt.Errorf("--bench-time is %v; give at least 1s", m.benchTime)
	}
	if err := m.settings.Validate(); err != nil {
		return fmt.Errorf("--bench needs settings that a DMI takes: %w", err)
	}
	return nil
}

// benchRun is a failing unit in the full simulator: the whole DMI, the link and the EVC.
type benchRun struct {
	service
	live                  bool
	blank, withoutPicture time.Duration // since when the picture is gone; for how long restarts have taken it
	restarts              int
	braked                bool
}

func (b *benchRun) observe(e event.Event) {
	switch body := e.Body.(type) {
	case event.Error, event.ModeChange:
		b.take(e.At, body)
	case event.Picture:
		if b.live = body.State == event.Live; !b.live {
			b.blank = e.At
		} else if b.errors > b.restarts {
			b.withoutPicture, b.restarts = b.withoutPicture+e.At-b.blank, b.errors
		}
	case event.Brake:
		b.braked = b.braked || body.State == event.Applied && body.Brake == event.Emergency
	}
}

// play injects errors at random gaps of time in Normal, until Safe or the end of the bench's time.
func (m *model) play(policy modes.Policy, rng *rand.Rand) (*benchRun, error) {
	line, err := evc.NewLine("Plain", []evc.Section{{To: 1_000_000, Limit: 120}}, nil)
	if err != nil {
		return nil, err
	}
	b, config := new(benchRun), unit.DefaultConfig()
	config.DMI, config.Policy = m.settings.DMI, policy
	config.EVCCycle, config.Link = m.settings.EVCCycle, m.settings.Link
	config.EVC.OutageMax, config.EVC.OutageWindow = m.settings.EVC.OutageMax, m.settings.EVC.OutageWindow
	config.EVC.DMITimeout, config.EVC.BootTime = m.settings.EVC.DMITimeout, m.settings.EVC.BootTime
	config.EVC.AckInterval = 0
	s, err := sim.New(sim.Config{Config: config, Line: line, Seed: rng.Uint64(), Events: b.observe})
	if err != nil {
		return nil, err
	}
	advanceUntil := func(done func() bool) {
		for limit := s.Now() + time.Minute + config.DMI.RestartTime(); !done() && s.Now() < limit; {
			s.Advance(s.Now() + config.DMI.Cycle)
		}
	}
	advanceUntil(func() bool { return b.live })
	for left := m.benchTime.Seconds(); b.mode == event.Normal; {
		gap := rng.ExpFloat64() * m.gap
		s.Advance(s.Now() + time.Duration(min(gap, left)*float64(time.Second)))
		if left -= gap; left < 0 {
			return b, nil
		}
		before := b.errors
		s.Do(bench.Inject{Unit: event.DMI, Fault: benchFault})
		advanceUntil(func() bool { return b.errors > before && (b.live || b.mode == event.Safe) })
	}
	s.Advance(s.Now() + config.EVC.DMITimeout + config.EVCCycle)
	return b, nil
}

// endsAsTheLedger reports whether the ledger alone, given the run's errors, ends as the whole DMI did.
func (b *benchRun) endsAsTheLedger(policy modes.Policy, rules modes.Rules) bool {
	r := replayOf(&b.service, policy, func(*loggedSettings) modes.Rules { return rules })
	return r.Errors == b.errors && (r.Ending == whatif.Safe) == (b.mode == event.Safe) && r.Ending != whatif.Unknown
}

// addBench checks the solution against the full simulator.
func (m *model) addBench(run study.Run, results []result, point *study.Point) error {
	if m.benchRuns == 0 {
		return nil
	}
	list := study.List{Key: "bench", Across: true, Swept: true, Brief: true,
		Title: fmt.Sprintf("The failing unit's first %s in the full simulator", study.Lapse(m.benchTime.Seconds()))}
	for i, r := range results {
		runs := make([]*benchRun, m.benchRuns)
		err := run.Part(i, len(results)).Each(len(runs), func(n int) (err error) {
			runs[n], err = m.play(r.policy, run.Rand(n))
			return err
		})
		if err != nil {
			return fmt.Errorf("--bench: %w", err)
		}
		list.Rows = append(list.Rows, m.benchFigures(r, runs))
	}
	point.Lists = append(point.Lists, list)
	return nil
}

func (m *model) benchFigures(r result, runs []*benchRun) study.Row {
	var safe, braked, alike, restarts int
	var withoutPicture time.Duration
	one := map[bool]int{true: 1}
	for _, b := range runs {
		safe, braked = safe+one[b.mode == event.Safe], braked+one[b.braked]
		restarts, withoutPicture = restarts+b.restarts, withoutPicture+b.withoutPicture
		alike += one[b.endsAsTheLedger(r.policy, m.settings.DMI.Rules)]
	}
	n, within := float64(len(runs)), m.benchTime.Seconds()
	bounds := stats.Proportion(safe, len(runs)).Scale(n)
	return study.Row{
		policyFigure(r.policy),
		study.Count("units", "Units", len(runs)),
		study.Count("as_the_ledger", "Ended as the policy code alone does", alike),
		study.Count("safe", "Safe", safe),
		study.Word("safe_interval", "95 % interval",
			study.Decimals(0)(bounds.Low)+" to "+study.Decimals(0)(bounds.High)),
		study.Computed("safe_solved", "Safe, by the solution", n*r.failing.SafeWithin(within), study.Decimals(1)),
		study.Count("restarts", "Restarts", restarts),
		study.Computed("restarts_solved", "Restarts, by the solution", n*r.failing.RestartsWithin(within),
			study.Decimals(1)),
		study.Computed("s_without_picture_per_restart", "Without a picture, a restart",
			withoutPicture.Seconds()/float64(restarts), study.Lapse),
		study.Count("braked", "Trains braked", braked),
		study.Computed("braked_solved", "Trains braked, by the solution",
			n*m.brakes(m.failing(r.policy), r.failing, within).chance, study.Decimals(1)),
	}
}
