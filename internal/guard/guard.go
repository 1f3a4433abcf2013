// Package guard is the independent watch on the picture. It takes the EVC's message as the sender
// sealed it, decodes it with code of its own, and reads every safety item off the cells that the
// DMI wants to show. A picture that it has not passed does not reach the driver.
//
// It also reads each answer to the EVC. It keeps its own record of the driver's presses, and reads off
// the last picture which button was pressed and which values were confirmed. An answer that it cannot
// account for in that way is not sent.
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
	Key     board.Key     // the key that the core is given
	Press   Press         // the guard's own record of that key

	Compact bool // the cab has 18 rows
	Words   bool // the terminal lacks the colours, so status and limits must be given in words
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

// Objection is the guard's refusal of a picture or of an answer.
type Objection struct {
	Item       string // one of the safety items, or what else is wrong
	Read, Sent string // what the guard found, and what the message says
}

// Error gives the objection as the log has it.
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
	inputs  inputs
	shown   shownPicture
}

// New makes a guard. It passes no picture until it has received a message.
func New(config Config) *Guard { return &Guard{config: config} }

// Begin starts a cycle. The guard makes its own copy of the message.
func (g *Guard) Begin(c Cycle) {
	c.Sealed = append(g.cycle.Sealed[:0], c.Sealed...)
	g.cycle = c
	g.inputs.altered = g.inputs.altered || c.Key != c.Press.Key
	if c.Press.Key != board.NoKey {
		g.inputs.take(c.Press, &g.shown)
	}
}

// Inspect reads the picture of the cycle that has begun, and the answer that is to go to the EVC.
// Cells are nil if the DMI offers no live picture.
func (g *Guard) Inspect(cells *board.Frame, encoded []byte) (Pass, *Objection) {
	if objection := g.checkAnswer(cells, encoded); objection != nil || cells == nil {
		return Pass{}, objection
	}
	if objection := g.checkPicture(); objection != nil {
		g.inputs.restart() // The answer is not sent either.
		return Pass{}, objection
	}
	g.remember()
	until := min(g.cycle.Expires, g.cycle.Now+g.config.Watchdog)
	return Pass{Sum: sum(cells), Until: until, Rows: g.reading.rows, Words: g.cycle.Words}, nil
}

// Follow takes the place of Inspect while a simulation has switched the guard off. It keeps track of
// the presses and the pictures, so that the guard raises no false alarm when it is switched on again.
func (g *Guard) Follow(cells *board.Frame, encoded []byte) {
	g.reading.cells = nil
	_ = g.checkAnswer(cells, encoded)
	if g.reading.cells != nil { // There is a picture, and a message to go with it.
		g.remember()
	}
}

func (g *Guard) checkAnswer(cells *board.Frame, encoded []byte) *Objection {
	var given answer
	wellFormed := given.decode(encoded)
	if cells == nil {
		g.request, g.shown.layout = request{}, nil
		g.inputs.restart()
	} else if objection := g.prepare(cells); objection != nil {
		return objection
	}
	switch o := &g.reading.order; {
	case !wellFormed:
		return &Objection{Item: "answer", Read: "it cannot be read"}
	case cells == nil && given != answer{}:
		return &Objection{Item: "answer", Read: "it tells the EVC of a picture that is not shown"}
	case cells == nil:
		return nil
	case given.live && given.shown != o.number:
		read, sent := fmt.Sprintf("order %d", given.shown), fmt.Sprintf("order %d", o.number)
		return &Objection{Item: "freshness", Read: read, Sent: sent}
	default:
		g.request.follow(g.cycle.Now, o.requestID, given.reply != 0)
		return g.inputs.account(&given, o)
	}
}

func (g *Guard) checkPicture() *Objection {
	g.reading.survey(g.request.due(g.cycle.Now, g.config.Cycle))
	return g.reading.objection()
}

// remember keeps the picture that the driver is about to see.
func (g *Guard) remember() {
	r, s := &g.reading, &g.shown
	s.frame, s.layout, s.request = *r.cells, r.layout, 0
	if r.showsRequest() {
		s.request, s.button, g.request.seen = r.requestID, r.frame(), true
	}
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
	r := &g.reading
	r.page, r.top, r.words = page{cells, layoutFor(c.Compact)}, speed(g.config.DialKmH)*kmh, c.Words
	if !g.reading.decode(payload) {
		return &Objection{Item: "message", Read: "a live picture is offered for a message that cannot be read"}
	}
	return nil
}
