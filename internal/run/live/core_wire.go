package live

import (
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/host/shared"
	"github.com/cabwatch/cabwatch/internal/host/tty"
)

// Guard and core are the same executable, so what passes between them has no version.

// The files that a core is lent.
const (
	lentMemory = iota
	lentTerminal
	lentLog
	lentCrashes
	lentFiles
)

// setup is the first thing that a core is sent.
type setup struct {
	Unit        event.Unit
	Began       time.Time // when the guard's clock read zero
	Config      dmi.Config
	Seed        uint64
	Wear        board.Wear
	Fallback    *tty.Fallback
	MemoryBytes int
	MemoryKey   int
	Guard       int    // its process id
	Logged      uint32 // events, the core's own start included
}

// request is what follows: a cycle, or a new fallback.
type request struct {
	Input    *dmi.Input
	Armed    []faultinject.Timed
	Rules    *modes.Rules // nil unless they have changed
	Fallback *tty.Fallback
}

// report is what a core sends. Only one thing is in each, but Wear goes with a Fault.
type report struct {
	At       time.Duration
	Ready    bool
	TimedOut bool       // its watchdog has given the cycle up
	Damaged  bool       // it has found itself damaged, and runs no further cycle
	Event    event.Body // as sendable gives it
	Wear     board.Wear
	Output   *dmi.Output
}

// signals lie in the shared memory, so that they pass even when nothing else does.
type signals struct {
	// heartbeat changes with each live picture that goes to the terminal, and is zero while none stands.
	heartbeat atomic.Uint32
	// covered counts the failure pictures that a core has written.
	covered atomic.Uint32
	// coveredAt is when it wrote the latest, in Unix nanoseconds, until the guard has seen that.
	coveredAt atomic.Int64
	// logged is the number of the latest event.
	logged atomic.Uint32
}

// signalBytes keeps the board's RAM on a boundary that a debugger finds round.
const signalBytes = 64

func memoryBytes(b *board.Board) int { return signalBytes + b.Words()*board.WordBytes }

func signalsIn(m *shared.Memory) *signals { return (*signals)(unsafe.Pointer(&m.Bytes[0])) }

func boardIn(m *shared.Memory) []board.Word {
	return unsafe.Slice((*board.Word)(unsafe.Pointer(&m.Bytes[signalBytes])), (len(m.Bytes)-signalBytes)/board.WordBytes)
}
