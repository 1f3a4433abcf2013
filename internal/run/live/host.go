// Package live runs a unit on the real clock and real sockets. It adds goroutines and processes:
// every rule is in the units, which the simulator drives too.
package live

import (
	"context"
	"crypto/rand"
	mathrand "math/rand/v2"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/host/clock"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/state"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/link"
)

// hotkeysMax bounds the faults that wait for the injector. Only a key that repeats can fill it.
const hotkeysMax = 16

// Options describes a live run. The caller closes Port and Log, after Run has returned.
type Options struct {
	Config  unit.Config
	Version string
	Setup   event.Body // describes the settings, for the log; it may be nil
	Faults  []faultinject.Timed
	// FaultThread starts a DMI's injection thread, with this mean time between two flips.
	FaultThread time.Duration
	// Player, if it is set, plays a scenario.
	Player Player
	// Change checks a bench.Set against a DMI's present policy and rules, and gives the commands that
	// carry it out. Without it a DMI passes over that command.
	Change func(modes.Policy, modes.Rules, bench.Set) ([]bench.Command, error)
	// Notices are shown during the first seconds of the run.
	Notices []string
	// ChangeKey names the key that changes over to the other program's screen, if there is one.
	ChangeKey string
	// Unplayed, if it is set, gets a warning for each fault whose position the run ended before.
	Unplayed func(warning string)

	Port      *transport.Port
	Transport transport.Kind
	Key       state.Key // not used on a closed network
	KeyPath   string    // for the remedy when the keys differ

	Log *eventlog.Queue
	// Terminal and LogFile are where a DMI's core writes if its guard dies. Either may be nil.
	Terminal, LogFile *os.File
	// Crashes, if it is set, brings what the runtime of a DMI's guard writes as it crashes.
	Crashes *os.File
}

// host is what a live DMI and a live EVC have in common.
type host struct {
	options   Options
	name      event.Unit
	clock     clock.Clock
	journal   bench.Journal
	hotkeys   chan string
	schedule  *faultinject.Schedule
	planned   chan struct{}                 // tells followTrain that a fault was added to the schedule
	logged    *atomic.Uint32                // counts the events
	linked    atomic.Bool                   // a connection has stood at some time
	displaced atomic.Pointer[time.Duration] // when another DMI last took this one's connection
	refusal   atomic.Pointer[timedNotice]   // of the latest change of settings, if that was refused
	// undecodable is the latest report on the messages of each of the peers.
	undecodable [len(peers)]atomic.Pointer[event.Undecodable]

	positionStuck atomic.Bool // the train moves, and its reported position does not
}

func newHost(name event.Unit, options Options) *host {
	options.Config.Link.SingleNetwork = len(options.Port.Addrs()) == 1
	return &host{
		options: options, name: name, clock: clock.Start(), hotkeys: make(chan string, hotkeysMax), logged: new(atomic.Uint32),
		schedule: faultinject.NewSchedule(mathrand.Uint64(), options.Faults...), planned: make(chan struct{}, 1),
	}
}

// logSetup follows the program's start event.
func (h *host) logSetup() {
	if h.options.Setup != nil {
		h.Emit(h.options.Setup)
	}
}

// forUnit gives a new unit what it needs of the real world.
func (h *host) forUnit() unit.Host {
	return unit.Host{
		Key: h.options.Key[:], Entropy: rand.Reader, Seed: mathrand.Uint64(),
		Transmit: h.options.Port.Send, Events: h.record,
	}
}

// record is the unit's event sink. It waits for neither the log nor the screen.
//
// Implements: SR-21.
func (h *host) record(at time.Duration, body event.Body) {
	switch change := body.(type) {
	case event.Link:
		h.noteLink(at, change)
	case event.Undecodable:
		h.noteUndecodable(change)
	}
	h.recordLate(at, 0, body)
}

func (h *host) recordLate(now, ago time.Duration, body event.Body) {
	ev := event.Event{At: now - ago, Unit: h.name, Body: body}
	h.journal.Add(ev)
	if h.options.Player != nil {
		h.options.Player.Take(ev)
	}
	h.options.Log.WriteLate(ev, ago)
	h.logged.Add(1)
}

// Options gives the options of the run.
func (h *host) Options() Options { return h.options }

// Now is the time since the run began.
func (h *host) Now() time.Duration { return h.clock.Now() }

// Emit reports an event of the program's own. Any goroutine may call it.
func (h *host) Emit(body event.Body) { h.record(h.clock.Now(), body) }

// receive hands over what the networks have brought, and gives the time of the cycle that follows.
// The clock is read after the packets were taken, so that none can pass for younger than it is.
func (h *host) receive(take link.Carrier) time.Duration {
	packets := h.options.Port.Drain()
	now := h.clock.Now()
	for _, packet := range packets {
		take(now, packet)
	}
	h.options.Port.Report(now, h.record)
	return now
}

// inject is the injector goroutine.
func (h *host) inject(ctx context.Context, do func(time.Duration, bench.Command)) error {
	h.schedule.Run(ctx, h.clock.Now, h.hotkeys, func(name string) {
		do(h.clock.Now(), bench.Inject{Unit: h.name, Fault: name})
	})
	return nil
}

// arrange begins or ends the faults that recur. It passes over other commands.
func (h *host) arrange(command bench.Command) {
	switch c := command.(type) {
	case bench.Recur:
		h.schedule.Add(c.Timed(h.clock.Now()))
		offer(h.planned, struct{}{})
	case bench.Calm:
		h.schedule.Calm()
	}
}

func (h *host) snapshot(now time.Duration, status link.Status) bench.Snapshot {
	snapshot := bench.Snapshot{
		Now: now, Transport: strings.ToUpper(string(h.options.Transport)), Notices: h.notices(now, status),
	}
	snapshot.ChangeKey = h.options.ChangeKey
	if h.options.Player != nil {
		snapshot.Scenario = h.options.Player.Describe()
	}
	snapshot.Repeating = h.schedule.Repeating()
	snapshot.Events, snapshot.EventCount = h.journal.Tail()
	return snapshot
}
