package checks

import "github.com/cabwatch/cabwatch/dmi/board"

// Samples are two small memories that are no part of the board, each with a known fault. The self-tests
// run the memory tests on them, to prove that those can still find a fault.
type Samples struct {
	ram board.Memory
	rom SealedROM
}

// NewSamples makes a RAM with a stuck bit, and a ROM with a flipped one.
func NewSamples() *Samples {
	const words = 4
	s, rom := new(Samples), new(board.Memory)
	s.ram.Reserve(words)
	s.ram.Damage(board.Defect{Kind: board.StuckAt, Victim: board.Bit{Addr: words - 1, Index: board.WordBits - 1}})
	rom.Reserve(words)
	s.rom = SealROM(rom, 2)
	rom.Flip(words-1, 1)
	return s
}

// March runs both march tests on the RAM. It returns nil if either misses the fault.
func (s *Samples) March() error {
	if marchX.Run(&s.ram, s.ram.All(), 0) == nil {
		return nil
	}
	return marchCMinus.Run(&s.ram, s.ram.All(), 0)
}

// Integrity checks the ROM. It returns nil if the check misses the fault.
func (s *Samples) Integrity() error { return s.rom.Full() }
