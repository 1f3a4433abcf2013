// Package guard is the independent watch on the picture. It takes the EVC's message as the sender
// sealed it, decodes it with code of its own, and reads every safety item off the cells that the
// DMI wants to show. A picture that it has not passed does not reach the driver.
//
// It shares no code and no table with what it checks. Of cabwatch it imports only dmi/board, for
// the layout of a cell. It has no clock, socket or goroutine, so the live DMI and the simulator
// run the same guard.
//
// Implements: SR-37.
package guard

import (
	"fmt"
	"hash/crc32"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Config holds what the guard must know of the DMI's settings.
type Config struct {
	DialKmH  int  // where the dial ends
	Closed   bool // the network is closed, which makes a frame's header shorter
	Cycle    time.Duration
	Watchdog time.Duration // how long a picture may stand without a new one
}

// Cycle is what the guard learns before the DMI draws.
type Cycle struct {
	Now     time.Duration
	Sealed  []byte        // the freshest message under the sender's CRC; empty if there is none
	Expires time.Duration // when that becomes too old
	Key     board.Key     // what the driver pressed

	Compact bool // the cab has 18 rows
	Words   bool // the terminal lacks the colours, so status and limits must be given in words
	English bool // the driver has chosen no other language
}

// Pass is the guard's permission to show one picture until a certain time.
type Pass struct {
	Sum   uint32        // of its cells
	Until time.Duration // when it must be gone
	Rows  int           // that it takes on a terminal
	Words bool          // it can be read without colours
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func sum(cells *board.Frame) uint32 { return crc32.Checksum(board.Bytes(cells[:]), castagnoli) }

// Covers reports whether these are exactly the cells that the guard has passed.
func (p Pass) Covers(cells *board.Frame) bool { return sum(cells) == p.Sum }

// Objection is the guard's refusal of a picture.
type Objection struct {
	Item       string // one of the safety items, or what else is wrong
	Read, Sent string // what the guard found, and what the message says
}

func (o *Objection) Error() string {
	if o.Sent == "" {
		return fmt.Sprintf("%s: %s", o.Item, o.Read)
	}
	return fmt.Sprintf("%s: the picture shows %s where the EVC sent %s", o.Item, o.Read, o.Sent)
}

// Guard watches one DMI. It is not safe for concurrent use.
type Guard struct {
	config  Config
	cycle   Cycle // its Sealed is the guard's own copy
	request request
	reading reading
}

// New makes a guard. It passes no picture until it has received a message.
func New(config Config) *Guard { return &Guard{config: config} }

// Begin starts a cycle. The guard makes its own copy of the message.
func (g *Guard) Begin(c Cycle) {
	c.Sealed = append(g.cycle.Sealed[:0], c.Sealed...)
	g.cycle = c
}

// Inspect reads the picture of the cycle that has begun, and the answer that is to go to the EVC.
// Cells are nil if the DMI offers no live picture.
func (g *Guard) Inspect(cells *board.Frame, answer []byte) (Pass, *Objection) {
	given := decodeAnswer(answer)
	if cells == nil {
		g.request = request{}
		if given.live || given.reply != 0 {
			return Pass{}, &Objection{Item: "answer", Read: "it tells the EVC of a picture that is not shown"}
		}
		return Pass{}, nil
	}
	if objection := g.prepare(cells); objection != nil {
		return Pass{}, objection
	}
	r := &g.reading
	if objection := g.request.follow(&g.cycle, &r.order, given); objection != nil {
		return Pass{}, objection
	}
	r.due = g.request.due(g.cycle.Now, g.config.Cycle)
	if objection := r.objection(); objection != nil {
		return Pass{}, objection
	}
	g.request.seen = g.request.seen || r.showsRequest()
	until := min(g.cycle.Expires, g.cycle.Now+g.config.Watchdog)
	return Pass{Sum: sum(cells), Until: until, Rows: r.rows, Words: g.cycle.Words}, nil
}

// prepare starts the reading of a picture. It decodes the message again for each picture, so that no
// decoded copy has to be trusted.
func (g *Guard) prepare(cells *board.Frame) *Objection {
	c := &g.cycle
	payload, intact := unseal(c.Sealed, g.config.Closed)
	switch {
	case len(c.Sealed) == 0 || c.Now > c.Expires:
		return &Objection{Item: "freshness", Read: "a live picture is offered without a fresh message"}
	case !intact:
		return &Objection{Item: "message", Read: "the guard's copy does not agree with the sender's CRC"}
	}
	g.reading = reading{
		cells: cells, layout: layoutFor(c.Compact), top: speed(g.config.DialKmH) * kmh,
		words: c.Words, english: c.English,
	}
	if !g.reading.decode(payload) {
		return &Objection{Item: "message", Read: "a live picture is offered for a message that cannot be read"}
	}
	return nil
}
