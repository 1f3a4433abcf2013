package unit

import (
	"log/slog"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/timelost"
	"github.com/cabwatch/cabwatch/link"
)

// EVC is the on-board computer with its end of the link. All methods are safe for concurrent use.
type EVC struct {
	mu       sync.Mutex
	core     *evc.EVC
	lost     *timelost.Meter // nil unless the time lost is measured
	port     port
	answers  [len(DMIs)]etcs.Answer
	decoding [len(DMIs)]decodingLog
	encoded  [etcs.MaxOrderBytesV2]byte
}

// NewEVC puts a train on a line.
func NewEVC(config Config, line *evc.Line, host Host) (*EVC, error) {
	if !config.AutoDriver {
		config.EVC.Driver = evc.Manual
	}
	core, err := evc.New(config.EVC, line, host.Seed, host.Events)
	if err != nil {
		return nil, err
	}
	u := &EVC{core: core}
	if config.MeasureTimeLost {
		if u.lost, err = timelost.New(config.EVC, line, host.Seed); err != nil {
			return nil, err
		}
	}
	u.setVersion(evc.Spare, etcs.Newest) // Until a spare connects, nothing needs condensing for it.
	return u, u.port.open(event.EVC, config.EVCCycle, config.Link, host)
}

func (u *EVC) setVersion(place int, version etcs.Version) {
	u.core.SetVersion(place, version)
	u.lost.SetVersion(place, version)
}

func (u *EVC) drive(now time.Duration, command evc.Command) {
	u.core.Do(now, command)
	u.lost.Do(command)
}

// Receive takes a packet from the networks.
func (u *EVC) Receive(now time.Duration, packet link.Packet) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.port.wire.Inbound(now, packet)
}

// Step runs one cycle. It returns what the EVC heard and what it said, valid until the next Step.
func (u *EVC) Step(now time.Duration) (evc.Inputs, evc.Outputs) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.port.tick(now)
	var heard evc.Inputs
	for place, name := range DMIs {
		if version := u.port.version(name); version != 0 {
			heard[place].Connected = true
			u.setVersion(place, version)
		}
		heard[place].Answer = u.answerOf(now, place)
	}
	said := u.core.Step(now, heard)
	u.lost.Step(now, heard, said, u.core.Summary())
	for place, name := range DMIs {
		if heard[place].Connected && said[place] != nil {
			u.port.send(now, name, said[place].AppendAs(u.encoded[:0], u.port.version(name)))
		}
	}
	return heard, said
}

// answerOf decodes the freshest message of a DMI. It returns nil if there is none, or if it is no answer.
func (u *EVC) answerOf(now time.Duration, place int) (answer *etcs.Answer) {
	message, _ := u.port.newest(now, DMIs[place])
	reason := ""
	if len(message.Payload) > 0 {
		answer = &u.answers[place]
		if answer.Decode(message.Payload) != nil {
			answer, reason = nil, etcs.ExplainAnswer(message.Payload)
		}
	}
	u.decoding[place].note(now, u.port.events, DMIs[place], message.Payload, reason)
	return answer
}

// Do obeys the commands that concern the EVC or the wire.
func (u *EVC) Do(now time.Duration, command bench.Command) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch c := command.(type) {
	case bench.Inject:
		u.port.inject(now, c.Fault)
	case bench.Drive:
		u.drive(now, c.Command)
	case bench.SetDriver:
		if c.Auto {
			u.drive(now, evc.DriveCarefully)
		} else {
			u.drive(now, evc.DriveManually)
		}
	}
}

// View describes the unit for a screen.
func (u *EVC) View(now time.Duration) *bench.EVCView {
	u.mu.Lock()
	defer u.mu.Unlock()
	view := &bench.EVCView{View: u.core.View(), Link: u.port.endpoint.Status(now), Faults: u.port.cuts()}
	view.TimeLost.Time, view.TimeLost.Known = u.lost.Lost()
	return view
}

// Finished reports whether the train has arrived, or will go no further unless a person steps in.
func (u *EVC) Finished() bool {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.core.Finished()
}

// Totals gives the run so far.
func (u *EVC) Totals() evc.Summary {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.core.Summary()
}

// Summary gives the unit's last event.
func (u *EVC) Summary() event.Summary {
	u.mu.Lock()
	defer u.mu.Unlock()
	fields := u.core.Summary().Fields()
	if lost, known := u.lost.Lost(); known {
		fields = append(fields, slog.Float64("seconds_lost", float64(lost.Milliseconds())/1000))
	}
	return fields
}

// Close leaves the link.
func (u *EVC) Close(now time.Duration) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.port.endpoint.Disconnect(now)
}

// State gives the EVC's own state after its last Step, for a judge.
func (u *EVC) State() evc.State {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.core.State()
}
