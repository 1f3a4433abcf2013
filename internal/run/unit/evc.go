package unit

import (
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/link"
)

// EVC is the on-board computer with its end of the link. All methods are safe for concurrent use.
type EVC struct {
	mu      sync.Mutex
	core    *evc.EVC
	port    port
	answers [len(DMIs)]etcs.Answer
	encoded [etcs.MaxOrderBytesV2]byte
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
	core.SetVersion(evc.Spare, etcs.Newest) // Until a spare connects, nothing needs condensing for it.
	u := &EVC{core: core}
	return u, u.port.open(event.EVC, config.EVCCycle, config.Link, host)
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
			u.core.SetVersion(place, version)
		}
		message, fresh := u.port.newest(now, name)
		if fresh && len(message.Payload) > 0 && u.answers[place].Decode(message.Payload) == nil {
			heard[place].Answer = &u.answers[place]
		}
	}
	said := u.core.Step(now, heard)
	for place, name := range DMIs {
		if heard[place].Connected && said[place] != nil {
			u.port.send(now, name, said[place].AppendAs(u.encoded[:0], u.port.version(name)))
		}
	}
	return heard, said
}

// Do obeys the commands that concern the EVC or the wire.
func (u *EVC) Do(now time.Duration, command bench.Command) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch c := command.(type) {
	case bench.Inject:
		u.port.inject(now, c.Fault)
	case bench.Drive:
		u.core.Do(now, c.Command)
	case bench.SetDriver:
		if c.Auto {
			u.core.Do(now, evc.DriveCarefully)
		} else {
			u.core.Do(now, evc.DriveManually)
		}
	}
}

// View describes the unit for a screen.
func (u *EVC) View(now time.Duration) *bench.EVCView {
	u.mu.Lock()
	defer u.mu.Unlock()
	return &bench.EVCView{View: u.core.View(), Link: u.port.endpoint.Status(now), Faults: u.port.cuts()}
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
func (u *EVC) Summary() event.Summary { return u.Totals().Fields() }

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
