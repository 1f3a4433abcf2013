package live

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

func TestMain(m *testing.M) {
	ServeIfCore()
	goleak.VerifyTestMain(m)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func testLine() *evc.Line {
	return must(evc.NewLine("test", []evc.Section{{To: 5000, Limit: 80}}, nil))
}

// pair is newPair with the default settings, for a parallel test.
func pair(t *testing.T) (*DMI, *EVC) {
	t.Parallel()
	return newPair(t, unit.DefaultConfig())
}

// newPair makes both units on loopback ports. They do not run yet.
func newPair(t *testing.T, config unit.Config) (*DMI, *EVC) {
	options := func(port *transport.Port) Options {
		log := eventlog.NewQueue(io.Discard)
		t.Cleanup(func() { port.Close(); _ = log.Close() })
		return Options{Config: config, Port: port, Transport: transport.UDP, Log: log}
	}
	listening := must(transport.Listen(transport.Config{Kind: transport.UDP, Addrs: []string{"127.0.0.1:0", "127.0.0.1:0"}}))
	calling := must(transport.Dial(transport.Config{Kind: transport.UDP, Addrs: listening.Addrs()}))
	return must(NewDMI(event.DMI, options(calling))), must(NewEVC(testLine(), options(listening)))
}

// run works units until the test ends, or until stop is called.
func run(t *testing.T, units ...interface {
	Run(context.Context, func() bool) error
}) (stop func()) {
	var running sync.WaitGroup
	ctx, cancel := context.WithCancel(t.Context())
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	for _, u := range units {
		running.Go(func() {
			if err := u.Run(ctx, func() bool { return false }); err != nil {
				t.Error(err)
			}
		})
	}
	return stop
}

func await(t *testing.T, program bench.Bench, what string, holds func(bench.Snapshot) bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(program.Snapshot()); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s: %v", what, program.Snapshot().Events)
		}
	}
}

func isLive(s bench.Snapshot) bool { return s.DMIs[0].Picture.Live }

func logged[B event.Body](matches func(B) bool) func(bench.Snapshot) bool {
	return func(s bench.Snapshot) bool {
		return slices.ContainsFunc(s.Events, func(e event.Event) bool {
			body, ok := e.Body.(B)
			return ok && matches(body)
		})
	}
}

// Verifies: SR-15.
func TestKeysReachTheUnitsButCannotSwitchMechanismsOff(t *testing.T) {
	d, e := pair(t)
	run(t, d, e)
	await(t, d, "the live picture", isLive)
	e.Do(bench.Inject{Fault: "cut-b"})
	e.Do(bench.Drive{Command: evc.RaiseRequest})
	await(t, e, "the cut", func(s bench.Snapshot) bool { return slices.Contains(s.EVC.Faults, "cut-b") })
	await(t, e, "the request", logged(func(a event.Ack) bool { return a.State == event.Requested }))

	d.Do(bench.SetWithout{Mechanisms: event.EveryMechanism})
	d.Do(bench.SetDriver{Auto: false})
	d.Do(bench.Inject{Fault: "rom-corrupt"})
	await(t, d, "Safe", logged(func(m event.ModeChange) bool { return m.To == event.Safe }))
	d.Do(bench.Replace{})
	await(t, d, "the live picture of a new unit", isLive)
	if view := d.Snapshot().DMIs[0]; view.AutoDriver || view.Without != 0 || len(view.Faults) > 0 {
		t.Errorf("the new unit has auto driver %v, mechanisms off %v, faults %v", view.AutoDriver, view.Without, view.Faults)
	}
}

// Verifies: SR-29, SR-38.
func TestAGuardThatPanicsEndsTheRunAndTellsTheEVC(t *testing.T) {
	d, e := pair(t)
	run(t, e)
	err := d.Run(t.Context(), func() bool {
		if e.unit.Totals().Position > 0 {
			panic("a slip")
		}
		return false
	})
	if err == nil || !strings.Contains(err.Error(), "a slip") || isLive(d.Snapshot()) || !d.Failed() {
		t.Errorf("got %v", err)
	}
	await(t, e, "the brake for Safe", logged(func(b event.Brake) bool { return b.Cause == event.DMISafe }))
}

// The screen has hung with a live picture, and the rest of the guard ends the run. The failure picture
// is more than the terminal holds at once.
//
// Verifies: SR-38.
func TestTheCoreIsKeptUntilThePictureHasGone(t *testing.T) {
	d, e := pair(t)
	glass, terminal, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	picture, shown := bytes.Repeat([]byte("failed"), 100_000), make(chan []byte)
	go func() { shown <- must(io.ReadAll(glass)) }()
	d.options.Terminal = terminal
	d.SetFallback(tty.Fallback{Cover: picture})
	d.SetSight(bench.Seen)
	run(t, e)
	ctx, end := context.WithCancel(t.Context())
	err = d.Run(ctx, func() bool {
		if isLive(d.Snapshot()) {
			d.Heartbeat(true)
			end()
		}
		return false
	})
	err = errors.Join(err, terminal.Close())
	if got := <-shown; errors.Join(err, glass.Close()) != nil || !bytes.Equal(got, picture) {
		t.Errorf("the terminal has %d of %d bytes; %v", len(got), len(picture), err)
	}
}
