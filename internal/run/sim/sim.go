// Package sim runs the DMI, the spare and the EVC on a virtual clock and network, under the eyes of
// the hazard judge. The units are those of the live programs. A seed decides everything, so the same
// settings and cues give the same events, to the byte.
package sim

import (
	"encoding/binary"
	"log/slog"
	"math"
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/link"
)

const never = time.Duration(math.MaxInt64)

// Config describes a simulated run.
type Config struct {
	unit.Config
	Line    *evc.Line
	Seed    uint64
	Spare   bool
	Without event.MechanismSet
	Version string // for the start events
	// Events takes every event as it happens. It may be nil, and must not call the Sim.
	Events func(event.Event)
	// Tap, if set, sees every frame that enters the networks.
	Tap Tap
}

// Sim is a simulated run. It is not safe for concurrent use.
type Sim struct {
	config     Config
	now        time.Duration
	entropy    *rand.ChaCha8
	key        []byte
	network    network
	cues       []Cue // by time
	journal    bench.Journal
	findings   Findings
	brakeCheck judge.BrakeCheck

	evc     *unit.EVC
	evcNext time.Duration
	cabs    []*cabin
}

// cabin is the place of one DMI, with its observer.
type cabin struct {
	name     event.Unit
	unit     *unit.DMI
	cores    *cores
	next     time.Duration
	observer observer
}

// New sets up a run at time zero. The units' settings must be valid.
func New(config Config) (s *Sim, err error) {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], config.Seed)
	s = &Sim{config: config, entropy: rand.NewChaCha8(seed), key: make([]byte, link.MinKeyBytes)}
	_, _ = s.entropy.Read(s.key) // It never fails.

	s.network.tap, s.brakeCheck = config.Tap, newBrakeCheck(&config)
	s.evcNext = s.phase(config.EVCCycle)
	s.sink(event.EVC).Emit(0, event.Start{Version: config.Version})
	toDMI := func(now time.Duration, packet link.Packet) { s.network.send(now, stationAt(packet.Addr), packet) }
	if s.evc, err = unit.NewEVC(config.Config, config.Line, s.host(event.EVC, toDMI)); err != nil {
		return nil, err
	}
	for place, name := range unit.DMIs {
		if name == event.Spare && !config.Spare {
			break
		}
		c := &cabin{name: name, next: s.phase(config.DMI.Cycle) * time.Duration(place)}
		c.observer.init(&config, s.sink(name), &s.findings)
		s.cabs = append(s.cabs, c)
		s.sink(name).Emit(0, event.Start{Version: config.Version})
		if err := s.fit(station(place)); err != nil {
			return nil, err
		}
		c.unit.Do(0, bench.SetWithout{Mechanisms: config.Without})
	}
	return s, nil
}

// phase draws where in its cycle a unit starts, in whole milliseconds.
func (s *Sim) phase(cycle time.Duration) time.Duration {
	return time.Duration(s.entropy.Uint64() % uint64(cycle)).Truncate(time.Millisecond)
}

// fit puts a DMI without faults in a place.
func (s *Sim) fit(place station) error {
	c := s.cabs[place]
	toEVC := func(now time.Duration, packet link.Packet) {
		packet.Addr = place.address()
		s.network.send(now, evcStation, packet)
	}
	host := &cores{sim: s}
	fitted, err := unit.NewDMI(c.name, s.config.Config, unit.DMIHost{Host: s.host(c.name, toEVC), Cores: host, MaySwitchOff: true})
	if err != nil {
		return err
	}
	if c.unit != nil {
		c.unit.Runner.Handle(lifecycle.Input{Kind: lifecycle.Shutdown})
		fitted.Inherit(s.now, c.unit)
	}
	c.unit, c.cores, host.unit = fitted, host, fitted
	return nil
}

func (s *Sim) host(name event.Unit, transmit link.Carrier) unit.Host {
	return unit.Host{Key: s.key, Entropy: s.entropy, Seed: s.entropy.Uint64(), Transmit: transmit, Events: s.sink(name)}
}

func (s *Sim) sink(name event.Unit) event.Sink {
	return func(at time.Duration, body event.Body) {
		e := event.Event{At: at, Unit: name, Body: body}
		s.journal.Add(e)
		if s.config.Events != nil {
			s.config.Events(e)
		}
	}
}

// Now is the virtual time. Everything before it has happened, and nothing at it.
func (s *Sim) Now() time.Duration { return s.now }

// Finished reports whether no cue is left, and the train has arrived or will go no further.
func (s *Sim) Finished() bool { return len(s.cues) == 0 && s.evc.Finished() }

// Findings gives the judge's totals.
func (s *Sim) Findings() Findings {
	findings := s.findings
	findings.Join(s.brakeCheck.Findings())
	for _, c := range s.cabs {
		findings.Join(c.observer.judge.Findings())
	}
	return findings
}

// Seen says what kind of picture the judge last saw on the main DMI.
func (s *Sim) Seen() judge.Picture { return s.cabs[evc.Main].observer.judge.Picture() }

// Totals gives the EVC's totals.
func (s *Sim) Totals() evc.Summary { return s.evc.Totals() }

// Standing is the state of the main DMI's restart policy. Unlike a Snapshot it costs next to nothing.
func (s *Sim) Standing() modes.Standing { return s.cabs[evc.Main].unit.Diagnostics().Policy }

// Board gives the main DMI's hardware, for an experimenter. After a restart it is another Board, with
// the same memories.
func (s *Sim) Board() *board.Board { return s.cabs[evc.Main].cores.board() }

// DamageRead reports whether the main DMI has read a value from RAM, ROM or display that a fault
// had changed.
func (s *Sim) DamageRead() bool {
	b := s.Board()
	return b.RAM.Activated() || b.ROM.Activated() || b.Display.Activated()
}

// Snapshot describes the run for a screen.
func (s *Sim) Snapshot() bench.Snapshot {
	snapshot := bench.Snapshot{Now: s.now, EVC: s.evc.View(s.now), Transport: "simulated"}
	snapshot.Events, snapshot.EventCount = s.journal.Tail()
	snapshot.Verdict = &bench.Verdict{Hazards: s.Findings().Hazards, Latest: s.findings.Latest.Detail}
	for _, c := range s.cabs {
		snapshot.DMIs = append(snapshot.DMIs, c.unit.View(s.now))
		snapshot.Verdict.HazardNow = snapshot.Verdict.HazardNow || c.observer.judge.Misleads()
	}
	return snapshot
}

// End emits each unit's summary.
func (s *Sim) End() {
	for _, c := range s.cabs {
		s.sink(c.name).Emit(s.now, c.unit.Summary())
	}
	s.sink(event.EVC).Emit(s.now, append(s.evc.Summary(), slog.Int("hazards", s.Findings().Hazards)))
}
