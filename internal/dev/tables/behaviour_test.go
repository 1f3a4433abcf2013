package tables

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// contradictions runs a fault of the DMI a few times, and lists where it does not behave as its entry says.
func contradictions(f faultinject.Fault) (l lacks) {
	const (
		runs   = 3
		atOnce = trial.Millis(1000)
	)
	if f.OnWire || f.Target == faultinject.Terminal {
		return nil
	}
	landed := false
	for run := 0; run < runs && len(l) == 0; run++ {
		r := must(trial.Plan{Seed: 1, Faults: f.Name}.Trial(run).Play())
		if landed = landed || len(r.Landings) > 0; len(r.Landings) == 0 || r.Mechanism == "" && f.MayBeHarmless {
			continue
		}
		by := event.Mechanism(r.Mechanism)
		l.unless(by != "", libraryFile, "nothing caught it in run %d; correct its apply function, or set MayBeHarmless", run)
		l.unless(by == "" || f.Mechanisms.Has(by) || f.Symptoms != 0 || f.Target.IsMemory() && by.Info().ReadsData,
			libraryFile, "%s caught it; add that to Mechanisms", by)
		l.unless(f.Latent || r.Latency <= atOnce, libraryFile, "it lay unnoticed for %d ms; set Latent", r.Latency)
		l.unless(f.Lasting || r.Outcome != trial.Safe, libraryFile, "no restart cures it; set Lasting")
		l.unless(!f.Lasting || f.Period > 0 || r.Outcome != trial.Recovered, "dmi/board/handover.go",
			"it is Lasting, and a restart cures it; pass its damage on in Wear, and have Start-up test the part")
	}
	l.unless(landed, libraryFile, "it never lands; give it an apply function, and checkpoints that the cycle passes")
	return l
}

// falseAlarms runs a DMI through its power-on and a restart, without any fault.
func falseAlarms() (found []event.Error) {
	s := must(scenario.Parse("restart", `duration = "8s"`+"\n"+`step = [{at = "1s", restart = true}]`))
	settings := sim.Config{Config: s.Config, Line: must(config.ReadLine("")), Events: func(e event.Event) {
		if alarm, raised := e.Body.(event.Error); raised {
			found = append(found, alarm)
		}
	}}
	run := must(sim.New(settings))
	run.Schedule(s.Cues[0])
	run.Advance(s.Duration)
	return found
}

// hasSelfTest breaks a mechanism's alarm line, and reports whether Start-up notices. The guard has no
// such line, since it stands outside the executive.
func hasSelfTest(mechanism event.Mechanism) bool {
	noticed, settings := mechanism == event.Guard, dmi.DefaultConfig()
	d := dmi.New(settings, func(_ time.Duration, body event.Body) {
		found, isError := body.(event.Error)
		noticed = noticed || isError && found.Mechanism == mechanism
	})
	d.Board().Alarms.Break(mechanism)
	for now := time.Duration(0); now < settings.RestartTime(); now += settings.Cycle {
		d.Step(dmi.Input{Now: now})
	}
	// Without its alarm line a panic stops the processor, and then the watchdog notices.
	return noticed || mechanism == event.Panic && d.Watch(time.Minute)
}

// lacksOfScenario checks that a mechanism's scenario is a test of the harm without it.
func lacksOfScenario(info event.MechanismInfo) (l lacks) {
	file := "internal/demo/scenarios/" + info.Scenario + ".toml"
	s, err := demo.Open(info.Scenario)
	if _, missing := demo.Source(info.Scenario); missing != nil {
		return lacks{file + ": write the scenario that the mechanism's entry names"}
	} else if err != nil {
		return lacks{file + ": " + err.Error()}
	}
	const hazard = `"event":"hazard"`
	log := logOf(s)
	l.unless(strings.Contains(log, `"event":"error","mechanism":"`+string(info.Name)+`"`), file, "have the mechanism catch a fault")
	l.unless(strings.Contains(log, hazard), file, "switch the mechanism off, and show the harm: a hazard")
	l.unless(!strings.Contains(logOf(keepingOn(s, info.Name)), hazard), file,
		"the hazard occurs even with %s switched on; choose a fault from which this mechanism protects", info.Name)
	return l
}

func keepingOn(s scenario.Scenario, mechanism event.Mechanism) scenario.Scenario {
	s.Without, s.Cues = s.Without&^event.SetOf(mechanism), slices.Clone(s.Cues)
	for i, cue := range s.Cues {
		if c, switches := cue.Command.(bench.SetWithout); switches {
			s.Cues[i].Command = bench.SetWithout{Mechanisms: c.Mechanisms &^ event.SetOf(mechanism)}
		}
	}
	return s
}

func logOf(s scenario.Scenario) string {
	var log strings.Builder
	must(demo.Start(demo.Script{Scenario: s, Track: must(config.ReadLine(s.Line))}, &log)).Finish(context.Background())
	return log.String()
}
