package dmi

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/etcs"
)

// The checkpoints inside the step that receives. Every step of a routine has one before it too,
// named "routine/step", and each channel has "channel-N/key" and "channel-N/frame" on its results.
const (
	receivedCheckpoint board.Checkpoint = "executive/received"
	// StoredCheckpoint follows the storing of a new order, and precedes its first use.
	StoredCheckpoint board.Checkpoint = "executive/stored"
)

// Landmarks gives the addresses of some of the DMI's data, so that a fault injector can damage them.
type Landmarks struct {
	Speed      board.Bit    // the lowest bit of the first channel's copy of the train's speed, in RAM
	OtherSpeed board.Bit    // the same bit of the second channel
	Retained   board.Region // the RAM of the supervisor, which a restart keeps
	Channels   board.Region // the RAM of both channels
	Tables     board.Region // the first channel's drawing tables, in ROM
	Entry      EntryMarks
}

// EntryMarks say where the two channels hold the driver's entry, in RAM.
type EntryMarks struct {
	Number, Kind, Length, Brakes, MaxSpeed [2]board.Span

	// Taken is the first channel's copy of the number of the last entry that the EVC has taken.
	Taken board.Span
}

func inBothStates[F any](d *DMI, pick func(*etcs.DriverEntry) *F) (copies [2]board.Span) {
	for i := range d.channels {
		copies[i] = stored.Field(&d.channels[i].state, func(s *cab.State) *F { return pick(s.Entry()) })
	}
	return copies
}

func (d *DMI) entryMarks() EntryMarks {
	return EntryMarks{
		Number:   inBothStates(d, func(e *etcs.DriverEntry) *uint32 { return &e.Number }),
		Kind:     inBothStates(d, func(e *etcs.DriverEntry) *etcs.EntryKind { return &e.Kind }),
		Length:   inBothStates(d, func(e *etcs.DriverEntry) *etcs.Metres { return &e.Train.Length }),
		Brakes:   inBothStates(d, func(e *etcs.DriverEntry) *etcs.Percent { return &e.Train.Brakes }),
		MaxSpeed: inBothStates(d, func(e *etcs.DriverEntry) *etcs.Speed { return &e.Train.MaxSpeed }),
		Taken:    stored.Field(&d.channels[0].order, func(o *etcs.Order) *uint32 { return &o.EntryTaken }),
	}
}

// Landmarks returns the addresses for this DMI.
func (d *DMI) Landmarks() Landmarks {
	first := &d.channels[0]
	start := first.inbox.Region().Start
	speed := func(o *etcs.Order) *etcs.Speed { return &o.Info.Speed }
	return Landmarks{
		Speed: stored.Field(&first.order, speed).First, OtherSpeed: stored.Field(&d.channels[1].order, speed).First,
		Channels: board.Region{Start: start, Words: int(d.board.RAM.All().End() - start)},
		Tables:   first.tables, Retained: d.retained, Entry: d.entryMarks(),
	}
}
