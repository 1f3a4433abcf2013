package live

import (
	"context"
	"encoding/json"
	"io"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// EVC is a live EVC. It is a bench.Bench, and all its methods are safe from any goroutine.
type EVC struct {
	*host
	unit *unit.EVC
	// Truths, if it is set before Run, gets a Truth a cycle as a line of JSON.
	Truths io.Writer
}

// NewEVC puts a train on a line.
func NewEVC(line *evc.Line, options Options) (e *EVC, err error) {
	for _, fault := range options.Faults {
		start := faultinject.Position(options.Config.EVC.StartPosition)
		if err := fault.OnTheWay(start, faultinject.Position(line.Length())); err != nil {
			return nil, err
		}
	}
	options.Config.MeasureTimeLost = true
	e = &EVC{host: newHost(event.EVC, options)}
	e.Emit(event.Start{Version: options.Version})
	e.logSetup()
	e.unit, err = unit.NewEVC(e.options.Config, line, e.forUnit())
	return e, err
}

// Run works the EVC until ctx ends. The EVC's screen is only the presenter's, so it does not matter
// whether the terminal is blocked.
func (e *EVC) Run(ctx context.Context, _ func() bool) error {
	err := runAll(ctx, e.serve, e.play(e),
		func(ctx context.Context) error { return e.inject(ctx, e.unit.Do) },
		func(ctx context.Context) error { return e.followTrain(ctx, e.unit.Locate) },
	)
	e.Emit(e.unit.Summary())
	return err
}

func (e *EVC) serve(ctx context.Context) error {
	defer func() { e.unit.Close(e.clock.Now()) }()
	e.cycle()
	every(ctx, e.options.Config.EVCCycle, e.cycle)
	return nil
}

// Truth is the EVC's state after a cycle that began at a time, for a judge in another program.
type Truth struct {
	At    time.Time
	State evc.State
	// Answer is that of the main DMI on which the EVC has acted in the cycle, or nil.
	Answer *etcs.Answer
}

func (e *EVC) cycle() {
	began := time.Now()
	heard, _ := e.unit.Step(e.receive(e.unit.Receive))
	if e.Truths != nil {
		truth := Truth{began, e.unit.State(), heard[evc.Main].Answer}
		_ = json.NewEncoder(e.Truths).Encode(truth) // A judge without it finds every picture wrong.
	}
}

// Finished implements Train.
func (e *EVC) Finished() bool { return e.unit.Finished() }

// Arrived implements Train.
func (e *EVC) Arrived() bool { return e.unit.Totals().Arrived }

// Snapshot describes the EVC for a screen.
func (e *EVC) Snapshot() bench.Snapshot {
	now := e.clock.Now()
	view := e.unit.View(now)
	snapshot := e.snapshot(now, view.Link)
	snapshot.EVC = view
	return snapshot
}

// Do obeys a key without waiting.
func (e *EVC) Do(command bench.Command) {
	e.arrange(command)
	if inject, ok := command.(bench.Inject); ok {
		offer(e.hotkeys, inject.Fault)
	} else {
		e.unit.Do(e.clock.Now(), command)
	}
}
