package livecampaign

import (
	"bufio"
	"cmp"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// The promise for foreign output: when it must be gone from the speed, and from everything.
const speedRepainted, allRepainted = 500 * time.Millisecond, 2 * time.Second

// dmiCauses are the causes for which the EVC brakes a train whose DMI has failed.
var dmiCauses = []event.BrakeCause{event.DMITimeout, event.DMISafe}

// record is all that was recorded in a run. It is judged afterwards, so that judging cannot delay the
// programs.
type record struct {
	setting
	began, ended    time.Time
	first, injected time.Time // when the fault was first injected, and when last
	details         []string

	output               []burst
	keys                 []keystroke
	truths               []live.Truth
	dmiEvents, evcEvents []eventlog.Record
}

func readTruths(path string) (truths []live.Truth, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	for lines := bufio.NewScanner(file); lines.Scan(); {
		var t live.Truth
		if json.Unmarshal(lines.Bytes(), &t) == nil { // The last may have been cut short.
			truths = append(truths, t)
		}
	}
	return truths, nil
}

func (r *record) excusedFor() time.Duration {
	if r.fault.kind == stray {
		return allRepainted
	}
	return 0
}

// brakeCheck allows a second more than the simulator does, which a blocked screen takes to be noticed.
func (r *record) brakeCheck() judge.BrakeCheck {
	c := &r.Config
	most, window := c.EVC.OutageLimits()
	return judge.BrakeCheck{
		Timeout: c.EVC.DMITimeout, OutageMax: most, OutageWindow: window,
		Delay: c.Link.MaxAge + 2*c.EVCCycle + time.Second, EVCCycle: c.EVCCycle, Cycle: c.DMI.Cycle,
	}
}

// judgement is what the judge has found in a run.
type judgement struct {
	judge.Findings
	outage time.Duration // without a cab, since the fault
	cab    bool          // at the last look
}

// watch plays the terminal's output to the judge, a look a cycle.
func (r *record) watch() (s judgement) {
	cycle := r.Config.DMI.Cycle
	config := judge.Config{Dial: int(r.Config.DMI.Dial), Cycle: cycle, MaxAge: r.Config.Link.MaxAge}
	main, repainting := judge.New(config), judge.New(config)
	brakes := r.brakeCheck()
	terminal, truths, running := newTerminal(r.rows, r.output), r.truths, false
	for at := r.began; at.Before(r.ended); at = at.Add(cycle) {
		grid, shownAt := terminal.at(at)
		now, sinceFault := shownAt.Sub(r.began), at.Sub(r.injected)
		before := truths
		for ; len(truths) > 0 && !truths[0].At.After(shownAt); truths = truths[1:] {
			state := &truths[0].State
			truth := sim.TruthOf(truths[0].At.Sub(r.began), state, 0)
			main.Tell(truth)
			repainting.Tell(truth)
			running = state.Speed > 0 && !state.Braking && state.Protocol == etcs.Cyclic
		}
		switch excused := sinceFault > -cycle && sinceFault < r.excusedFor() && r.fault.kind == stray; {
		case grid == nil:
			s.cab = false
		case excused && sinceFault >= speedRepainted:
			repainting.Look(now, judge.Sight{Grid: grid})
		case !excused:
			main.Look(now, judge.Sight{Grid: grid})
			s.cab = main.Picture() == judge.Cab
			r.tellPresses(main, at)
		}
		tellAnswers(main, before[:len(before)-len(truths)])
		if at.After(r.first) {
			s.note(at, cycle, &brakes, running)
		}
	}
	s.Findings = main.Findings()
	s.Join(brakes.Findings())
	if f := repainting.Findings(); f.Classes.Has(judge.SpeedTooLow) || f.Classes.Has(judge.SpeedTooHigh) {
		s.Join(f)
	}
	return s
}

func (s *judgement) note(at time.Time, cycle time.Duration, brakes *judge.BrakeCheck, running bool) {
	cabs := 1
	if !s.cab {
		cabs, s.outage = 0, s.outage+cycle
	}
	brakes.Look(time.Duration(at.UnixNano()), cabs, running)
}

func (r *record) verdict() trial.Result {
	s := r.watch()
	millis := func(d time.Duration) trial.Millis { return trial.Millis(max(d, 0).Milliseconds()) }
	result := trial.Result{
		Run: r.Run, Workload: r.Workload, Fault: r.fault.name(), Outcome: trial.NotActivated, Classes: s.Classes.List(), Hazard: s.Gravest.Detail,
		Landings:      []trial.Landing{{At: millis(r.first.Sub(r.began)), Detail: strings.Join(slices.Compact(r.details), "; ")}},
		WrongExposure: millis(s.WrongExposure), Outage: millis(s.outage), Simulated: millis(r.ended.Sub(r.began)),
	}
	for _, e := range r.dmiEvents {
		if e.Kind == "error" && result.Mechanism == "" && (e.Wall.After(r.first) || r.fault.kind == "") {
			result.Mechanism, result.Latency = e.Text("mechanism"), millis(e.Wall.Sub(r.injected))
			result.Reaction = millis(cmp.Or(failureAfter(r.output, e.Wall), e.Wall).Sub(e.Wall))
		}
		if e.Kind == "mode" && e.Text("from") == "suspect" && e.Text("to") == "startup" {
			result.Restarts++
		}
	}
	result.Braked = slices.ContainsFunc(r.evcEvents, func(e eventlog.Record) bool {
		return e.Kind == "brake" && slices.Contains(dmiCauses, event.BrakeCause(e.Text("cause")))
	})
	switch {
	case s.Hazards > 0:
		result.Outcome = trial.Hazard
	case !s.cab:
		result.Outcome = trial.Safe
	case result.Mechanism != "" || s.outage > 0:
		result.Outcome = trial.Recovered
	case r.fault.kind == stray || s.WrongExposure > 0:
		result.Outcome = trial.Masked
	}
	return result
}

// latest is the last event of a kind, or one without any field.
func latest(events []eventlog.Record, kind string) eventlog.Record {
	for _, e := range slices.Backward(events) {
		if e.Kind == kind {
			return e
		}
	}
	return eventlog.Record{}
}

func count(events []eventlog.Record, kinds ...string) (n int) {
	for _, e := range events {
		if slices.Contains(kinds, e.Kind) {
			n++
		}
	}
	return n
}
