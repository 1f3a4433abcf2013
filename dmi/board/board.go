// Package board models the DMI's hardware: RAM, ROM, display, keyboard, sounder and processor. Each device
// has methods through which a fault injector can damage it. A damaged device does not report its damage,
// so the detectors must find it.
package board

import "sync/atomic"

// Board is one DMI's hardware. Its devices belong to the executive's goroutine; only the latches
// and the processor's reset line may be used from others.
type Board struct {
	RAM       Memory
	ROM       Memory
	Display   Display
	Keyboard  Keyboard
	Sounder   Sounder
	Alarms    AlarmLines
	Processor Processor

	// Safe is set on entering Safe mode, and PowerLost when the supply fails.
	Safe, PowerLost Latch
	// Stray is text from another program on its way to the terminal. The host writes it there unchecked.
	Stray Stray
}

// Stray is text that overwrites the cells from an index on. The zero value is none.
type Stray struct {
	Cell int
	Text string
}

// New makes an undamaged board, whose RAM and ROM are still to be laid out with Reserve.
func New() *Board {
	b := &Board{}
	// Room for the DMI's layout saves Reserve from copying. A simulation makes a board at each restart.
	const ramWords, romWords = 7 << 10, 17 << 10
	b.RAM.expect(ramWords)
	b.ROM.expect(romWords)
	b.Display.Reserve(Rows * Columns)
	b.Processor.reset = make(chan struct{}, 1)
	return b
}

// Latch is a flag that can be set, but never cleared. Only a new board has a latch that is not set.
type Latch struct{ pulled atomic.Bool }

// Pull sets the latch, and reports whether this call was the first.
func (l *Latch) Pull() bool { return !l.pulled.Swap(true) }

// Pulled reports whether the latch is set.
func (l *Latch) Pulled() bool { return l.pulled.Load() }
