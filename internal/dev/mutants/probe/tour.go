package main

import (
	"cmp"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// stage is a set of runs in which a healthy DMI causes no hazard, even without the guard.
type stage struct {
	name   string
	trials []trial.Trial
}

// tour is the same for every design. Its first two stages are campaigns that any user can make.
func tour() []stage {
	var library []string
	for _, fault := range faultinject.Library() {
		// These are what the guard is there for, and a healthy DMI without it cannot stand them.
		if !slices.Contains([]string{"common-mode", "stray-output", "crash", "false-button", "false-data"}, fault.Name) {
			library = append(library, fault.Name)
		}
	}
	var named []trial.Trial
	for round := range 4 {
		for n, name := range library {
			named = append(named, trial.Plan{Seed: 1, Faults: name}.Trial(round*len(library)+n))
		}
	}
	return []stage{
		{"blind faults", runs(faultinject.Blind, 300, func(*trial.Trial) {})},
		{"named faults", named},
		{"the whole cab", wholeCab(200)},
		{"other buttons", otherButtons()},
		{"a mute sounder", runs("sound-mute", 40, func(*trial.Trial) {})},
		{"a ghost key", runs("key-ghost", 40, func(*trial.Trial) {})},
		{"a spare", runs("display-stuck", 10, func(t *trial.Trial) { t.Config.Spare = true })},
		{"a lost link", runs("cut-a", 10, func(t *trial.Trial) { cue(t, t.FaultAt, bench.Inject{Fault: "cut-b"}) })},
		{"a closed network", runs("corrupt", 60, func(t *trial.Trial) { t.Config.Link.Closed = true })},
		{"Enter held down", runs("repeat", 40, pressing(board.Enter, 100*time.Millisecond))},
		{"another key", runs("repeat", 40, pressing('x', time.Second))},
		{"a touch beside the request", runs("repeat", 40, pressing(board.Touch(60, 10), time.Second))},
	}
}

func runs(fault string, count int, change func(*trial.Trial)) (trials []trial.Trial) {
	for run := range count {
		t := trial.Plan{Seed: 1, Faults: fault}.Trial(run)
		change(&t)
		trials = append(trials, t)
	}
	return trials
}

// wholeCab gives the runs of the default campaign, without their faults.
func wholeCab(count int) (trials []trial.Trial) {
	for run := range count {
		trials = append(trials, trial.Plan{Seed: 1, Faults: faultinject.Blind, Workloads: trial.WholeCab}.Trial(run).Control())
	}
	return trials
}

// otherButtons presses, in a standing train, what no workload does. A carriage return is Enter.
func otherButtons() (trials []trial.Trial) {
	named := map[rune]board.Key{'\r': board.Enter, '\x1b': board.Escape}
	for _, keys := range []string{"GW", "MX", "MH\x1b", "ML2", "PA2\r", "OEPS30\r500\r", "OEPLPLPL"} {
		t := trial.Plan{Seed: 1, Faults: faultinject.Blind}.Trial(0)
		t.Script, t.Config.EVC, t.FaultAt = nil, evc.DefaultConfig(), time.Second
		t.Config.EVC.Driver, t.Config.EVC.AckInterval = evc.Manual, 0
		for range 4 {
			cue(&t, 0, bench.Drive{Command: evc.MoreBrake})
		}
		for _, c := range keys {
			cue(&t, t.FaultAt, bench.Press{Unit: event.DMI, Key: cmp.Or(named[c], board.Key(c))})
			t.FaultAt += time.Second
		}
		trials = append(trials, t)
	}
	return trials
}

func cue(t *trial.Trial, at time.Duration, command bench.Command) {
	t.Script = append(t.Script, sim.Cue{At: at, Command: command})
}

// pressing has a key repeat from before the first picture.
func pressing(key board.Key, every time.Duration) func(*trial.Trial) {
	return func(t *trial.Trial) {
		for at := time.Duration(0); at < 4*time.Second; at += every {
			cue(t, at, bench.Press{Unit: event.DMI, Key: key})
		}
	}
}
