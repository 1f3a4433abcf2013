package dmi

import (
	"fmt"
	"sync"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
)

// channel is one of the two independent paths that decode the order, handle keys and draw. Each has its
// own copy of the received bytes, the decoded order, the cab's state and the frame in RAM, and of the
// drawing tables in ROM. The second channel stores its data with every bit inverted.
//
// Implements: SR-06.
type channel struct {
	board  *board.Board
	line   int
	inbox  stored.Variable[inbox]
	order  stored.Variable[etcs.Order]
	state  stored.Variable[cab.State]
	frame  board.Region
	tables board.Region

	keyCheckpoint, drawCheckpoint board.Checkpoint

	// These stand for the processor's registers: they hold results until those are written to RAM.
	key    [1]board.Word
	canvas board.Frame
}

// inbox is a message as it was received: the frame with the sender's CRC, or else the bare payload.
type inbox struct {
	serial         uint64
	length, within uint32 // the length of the frame, and that of the payload in it
	sealed, closed bool
	bytes          [etcs.MaxOrderBytesV2 + link.MaxSealBytes]byte
}

// open returns the payload, and whether it agrees with the sender's CRC.
func (b *inbox) open() (payload []byte, crcRight bool) {
	const crcBytes = 8
	if b.length > uint32(len(b.bytes)) {
		return nil, false
	}
	frame := b.bytes[:b.length]
	if !b.sealed {
		return frame, false
	}
	payload, crcRight = link.Unseal(frame, b.closed)
	if crcRight {
		return payload, true
	}
	end := max(len(frame)-crcBytes, 0) // Without the check of the CRC, the DMI uses these bytes.
	return frame[end-min(int(b.within), end) : end], false
}

func (c *channel) layOut(b *board.Board, line int, tables []board.Word) {
	inverted := line == 1
	c.board, c.line = b, line
	c.inbox = stored.New[inbox](&b.RAM, inverted)
	c.order = stored.New[etcs.Order](&b.RAM, inverted)
	c.state = stored.New[cab.State](&b.RAM, inverted)
	c.frame = b.RAM.Reserve(len(c.canvas))
	c.tables = b.ROM.Reserve(len(tables))
	b.ROM.Write(c.tables.Start, tables)
	c.keyCheckpoint = board.Checkpoint(fmt.Sprintf("channel-%d/key", line+1))
	c.drawCheckpoint = board.Checkpoint(fmt.Sprintf("channel-%d/frame", line+1))
}

// builtTables caches the drawing tables, since a campaign makes thousands of DMIs with the same ones.
var builtTables sync.Map

// Tables gives the drawing tables that a ROM is made from. The caller must not change them.
func Tables(dial cab.DialRange) []board.Word {
	tables, built := builtTables.Load(dial)
	if !built {
		tables, _ = builtTables.LoadOrStore(dial, cab.BuildTables(dial))
	}
	return tables.([]board.Word)
}

// forget clears the channel's message, order and cab state, as after power-on.
func (c *channel) forget() {
	c.inbox.Store(inbox{})
	c.order.Store(etcs.Order{})
	c.state.Store(cab.State{})
}

// take stores a message that the channel does not hold yet, and reports whether it did.
func (c *channel) take(m Message) bool {
	if c.inbox.Load().serial == m.Serial {
		return false
	}
	box := c.inbox.Blank()
	received := m.Payload
	box.sealed = m.Sealed != nil
	if box.sealed {
		received = m.Sealed
	}
	box.serial, box.closed, box.length, box.within = m.Serial, m.Closed, uint32(len(received)), uint32(len(m.Payload))
	copy(box.bytes[:], received)
	c.inbox.Save()
	return true
}

// decoding is the result of decoding a message: whether its CRC is right, and whether it is an order.
type decoding struct{ crcRight, decoded bool }

// decode checks the CRC of the channel's stored message, decodes it, and stores the order in RAM.
//
// Implements: SR-40.
func (c *channel) decode() decoding {
	payload, crcRight := c.inbox.Load().open()
	err := c.order.Blank().Decode(payload)
	c.order.Save()
	return decoding{crcRight: crcRight, decoded: err == nil}
}

// scan reads the channel's input line.
func (c *channel) scan() board.Scan {
	scan := c.board.Keyboard.Scan(c.line)
	c.key[0] = board.Word(scan.Stroke.Key)
	c.board.Processor.Reach(c.keyCheckpoint, c.key[:])
	scan.Stroke.Key = board.Key(c.key[0])
	return scan
}

func (c *channel) update(in *Input, stroke board.Stroke) {
	c.state.Load().Update(cab.Input{
		Now: in.Now, Order: c.order.Load(), Key: stroke.Key, PressedAt: stroke.At, Layout: in.Layout,
	})
	c.state.Save()
}

func (c *channel) draw(in *Input) {
	cab.Draw(&c.canvas, c.board.ROM.View(c.tables), c.state.Load(), cab.Input{
		Now: in.Now, Order: c.order.Load(), Layout: in.Layout, EntryUnconfirmed: in.EntryUnconfirmed,
	})
	c.board.Processor.Reach(c.drawCheckpoint, c.canvas[:])
	c.board.RAM.Write(c.frame.Start, c.canvas[:])
}

func (c *channel) cells() []board.Cell { return c.board.RAM.View(c.frame) }
