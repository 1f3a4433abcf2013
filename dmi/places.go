package dmi

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/etcs"
)

// MemoryName names one of the board's memories.
type MemoryName string

// The memories.
const (
	RAM     MemoryName = "ram"
	ROM     MemoryName = "rom"
	Display MemoryName = "display"
)

// Memories lists the memories.
func Memories() []MemoryName { return []MemoryName{RAM, ROM, Display} }

// Of gives that memory of a board, or nil if there is none of this name.
func (m MemoryName) Of(b *board.Board) *board.Memory {
	return map[MemoryName]*board.Memory{RAM: &b.RAM, ROM: &b.ROM, Display: &b.Display.Memory}[m]
}

// Place is a part of a memory, named for what it holds. A place may lie inside another, as the speed
// lies inside the order.
type Place struct {
	Name   string // such as "channel1.speed"
	Holds  string // for people
	Memory MemoryName
	board.Span
	// Received says that the place is read only in a cycle that has a new message.
	Received bool
}

// Contains reports whether the place lies in a word, wholly or in part.
func (p Place) Contains(memory MemoryName, word board.Addr) bool {
	return p.Memory == memory && word >= p.Region().Start && word < p.Region().End()
}

// Places is the map of the memories of a DMI with these settings, which must be valid. It covers every
// word, in the order of Memories and then by address; a place comes before those inside it.
func Places(config Config) []Place {
	d := New(config, nil)
	places := slices.Concat(d.supervisorPlaces(), d.channels[0].places(), d.channels[1].places(), d.displayPlaces())
	slices.SortStableFunc(places, func(a, b Place) int {
		return cmp.Or(
			cmp.Compare(slices.Index(Memories(), a.Memory), slices.Index(Memories(), b.Memory)),
			cmp.Compare(a.First.Addr, b.First.Addr), cmp.Compare(a.First.Index, b.First.Index),
			cmp.Compare(b.Bits, a.Bits))
	})
	return places
}

func placeIn(memory MemoryName, name, holds string, span board.Span) Place {
	return Place{Name: name, Holds: holds, Memory: memory, Span: span}
}

func (d *DMI) supervisorPlaces() []Place {
	m := d.monitor.Layout()
	return []Place{
		placeIn(RAM, "supervisor.record1", "the mode and the policy's memory, with a CRC", m.Records[0].Span()),
		placeIn(RAM, "supervisor.score", "the restart policy's score, a 64-bit float", m.Score),
		placeIn(RAM, "supervisor.mode", "the DMI's mode", m.Mode),
		placeIn(RAM, "supervisor.record2", "the second copy of the record, inverted", m.Records[1].Span()),
		placeIn(RAM, "signature.monitor", "the control-flow signature of the monitor", m.Supervision.Span()),
		placeIn(RAM, "signature.mode_change", "the control-flow signature of a change of mode", m.Change.Span()),
		placeIn(RAM, "signature.executive", "the control-flow signature of the cycle", d.executive.Signature().Span()),
		placeIn(RAM, "signature.tests", "the control-flow signature of the self-tests", d.tests.Signature().Span()),
		placeIn(RAM, "signature.sound", "the control-flow signature of the sound manager", d.sound.Signature().Span()),
		placeIn(RAM, "keyboard.held", "the key that was down in the cycle before", d.heldKey.Region().Span()),
		placeIn(ROM, "supervisor.rules1", "the restart rules, with a CRC", m.Rules[0].Span()),
		placeIn(ROM, "supervisor.rules2", "the second copy of the rules, inverted", m.Rules[1].Span()),
		placeIn(ROM, "rom.checksums", "the CRC of each block of the ROM", d.rom.Checksums().Span()),
	}
}

func (c *channel) places() []Place {
	message := placeIn(RAM, "message", "the EVC's latest message, as it was received", c.inbox.Region().Span())
	message.Received = true
	places := append(c.orderPlaces(), message,
		placeIn(RAM, "state", "the open window, the driver's entry and the answer", c.state.Region().Span()),
		placeIn(RAM, "frame", "the picture that the channel drew, a word for each cell", c.frame.Span()),
		placeIn(ROM, "tables", "the backgrounds, symbols, texts and geometry for drawing", c.tables.Span()))
	for i := range places {
		places[i].Name = fmt.Sprintf("channel%d.%s", c.line+1, places[i].Name)
	}
	return places
}

func (c *channel) orderPlaces() []Place {
	type order = etcs.Order
	return []Place{
		placeIn(RAM, "order", "the decoded message", c.order.Region().Span()),
		field(c, "speed", "the train's speed, in 0.1 km/h", func(o *order) *etcs.Speed { return &o.Info.Speed }),
		field(c, "permitted_speed", "the permitted speed, in 0.1 km/h",
			func(o *order) *etcs.Speed { return &o.Info.Permitted }),
		field(c, "intervention_speed", "the speed at which the brake intervenes, in 0.1 km/h",
			func(o *order) *etcs.Speed { return &o.Info.Intervention }),
		field(c, "target_speed", "the target speed, in 0.1 km/h", func(o *order) *etcs.Speed { return &o.Info.Target }),
		field(c, "release_speed", "the release speed, in 0.1 km/h",
			func(o *order) *etcs.Speed { return &o.Info.Release }),
		field(c, "target_distance", "the distance to the target, in metres",
			func(o *order) *etcs.Metres { return &o.Info.TargetDistance }),
		field(c, "position", "the train's position, in metres",
			func(o *order) *etcs.Metres { return &o.Info.Position }),
		field(c, "mode", "the ETCS mode", func(o *order) *etcs.Mode { return &o.Info.Mode }),
		field(c, "level", "the ETCS level", func(o *order) *etcs.Level { return &o.Info.Mission.Level }),
		field(c, "status", "the supervision status", func(o *order) *etcs.Status { return &o.Info.Status }),
		field(c, "brake", "the brake that is commanded", func(o *order) *etcs.Brake { return &o.Info.Brake }),
		field(c, "request", "the number of the request to acknowledge",
			func(o *order) *uint32 { return &o.Request.ID }),
	}
}

// field is the place of one field of a channel's order.
func field[F any](c *channel, name, holds string, pick func(*etcs.Order) *F) Place {
	return placeIn(RAM, name, holds, stored.Field(&c.order, pick))
}

func (d *DMI) displayPlaces() []Place {
	cell := func(index int) board.Span { return board.Region{Start: board.Addr(index), Words: 1}.Span() }
	full, compact := cab.SpeedCells()
	return []Place{
		placeIn(Display, "display.cells", "the picture, row by row, a word for each cell",
			d.board.Display.All().Span()),
		placeIn(Display, "display.speed", "the last digit of the speed, in the full layout", cell(full)),
		placeIn(Display, "display.speed_compact", "the last digit of the speed, in the compact layout", cell(compact)),
	}
}
