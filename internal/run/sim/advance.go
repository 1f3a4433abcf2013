package sim

import (
	"slices"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Cue is a command with its time.
type Cue struct {
	At      time.Duration
	Command bench.Command
}

// Schedule has a command carried out at its time, before any cycle of that time, exactly as Do would
// there. Cues of one time keep their order.
func (s *Sim) Schedule(cue Cue) {
	cue.At = max(cue.At, s.now)
	s.cues = slices.Insert(s.cues, sort.Search(len(s.cues), func(i int) bool { return s.cues[i].At > cue.At }), cue)
}

// Advance lets everything before a time happen. How a run is cut into calls makes no difference.
func (s *Sim) Advance(until time.Duration) {
	for {
		next := min(s.evcNext, s.network.nextDue())
		for _, c := range s.cabs {
			next = min(next, c.next)
		}
		if len(s.cues) > 0 {
			next = min(next, s.cues[0].At)
		}
		if next >= until {
			s.now = max(s.now, until)
			return
		}
		s.now = next
		s.happen()
	}
}

// happen does what is due now: commands, then arrivals, then cycles.
func (s *Sim) happen() {
	for len(s.cues) > 0 && s.cues[0].At == s.now {
		s.Do(s.cues[0].Command)
		s.cues = s.cues[1:]
	}
	for s.network.nextDue() == s.now {
		s.network.land(s.deliver)
	}
	if s.evcNext == s.now {
		s.evcNext += s.config.EVCCycle
		s.stepEVC()
	}
	for _, c := range s.cabs {
		if c.next == s.now {
			c.next += s.config.DMI.Cycle
			s.stepDMI(c)
			s.checkBrakes(new(s.evc.State())) // A picture between two cycles of the EVC counts too.
		}
	}
}

func (s *Sim) deliver(f flight) {
	if f.to == evcStation {
		s.evc.Receive(s.now, f.packet)
	} else if f.to >= 0 && int(f.to) < len(s.cabs) {
		s.cabs[f.to].unit.Receive(s.now, f.packet)
	}
}

// stepDMI lets a cycle's time pass for one DMI, and has the result judged.
func (s *Sim) stepDMI(c *cabin) {
	c.cores.tick()
	in := c.unit.Runner.Input()
	if in.Now != s.now { // The core hangs, so it has taken no new message and no key.
		in.Now, in.Stroke = s.now, board.Stroke{}
	}
	c.unit.Runner.Gate().Look(s.now, in.Layout, &c.observer.shown)
	c.observer.observe(&in, c.cores.board().Sounder.Playing())
}

func (s *Sim) stepEVC() {
	heard, said := s.evc.Step(s.now)
	state := s.evc.State()
	s.checkBrakes(&state)
	for place, c := range s.cabs {
		if answer := heard[place].Answer; answer != nil {
			c.observer.received(s.now, answer)
		}
		if order := said[place]; order != nil {
			c.observer.orders.record(s.now, order)
		}
		c.observer.judge.Tell(TruthOf(s.now, &state, place))
	}
}

// Do carries out a command now. One for a DMI that the run does not have is ignored.
func (s *Sim) Do(command bench.Command) {
	switch c := command.(type) {
	case bench.Press:
		s.doAt(c.Unit, c)
	case bench.Restart:
		s.doAt(c.Unit, c)
	case bench.Inject:
		if fault, _ := faultinject.Lookup(c.Fault); fault.OnWire {
			s.evc.Do(s.now, c)
		} else {
			s.doAt(c.Unit, c)
		}
	case bench.Replace:
		if place := s.placeOf(c.Unit); place >= 0 {
			_ = s.fit(station(place)) // The same settings have made a unit before.
		}
	default:
		s.evc.Do(s.now, c)
		for _, cab := range s.cabs {
			cab.unit.Do(s.now, c)
		}
	}
}

func (s *Sim) doAt(name event.Unit, command bench.Command) {
	if place := s.placeOf(name); place >= 0 {
		s.cabs[place].unit.Do(s.now, command)
	}
}

func (s *Sim) placeOf(name event.Unit) int {
	return slices.IndexFunc(s.cabs, func(c *cabin) bool { return c.name == name })
}
