package checks_test

import (
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/event"
)

func everyBit(r board.Region, try func(addr board.Addr, mask board.Word)) {
	for addr := r.Start; addr < r.End(); addr++ {
		for index := range board.WordBits {
			try(addr, 1<<index)
		}
	}
}

// Verifies: SR-05.
func TestEveryBitOfROMIsCoveredBySomeSlice(t *testing.T) {
	const blocks = 7
	rom := &boardWithRAM(30).RAM
	sealed := checks.SealROM(rom, blocks)
	everyBit(rom.All(), func(addr board.Addr, mask board.Word) {
		rom.Flip(addr, mask)
		found := 0
		for n := range blocks {
			if sealed.Slice(3*blocks+n) != nil {
				found++
			}
		}
		if found != 1 || sealed.Full() == nil {
			t.Fatalf("word %d, mask %X: found by %d slices; by the full check: %v", addr, mask, found, sealed.Full())
		}
		rom.Flip(addr, mask)
	})
	if err := sealed.Full(); err != nil {
		t.Errorf("a healthy ROM: %v", err)
	}
}

type treasure struct {
	mode  uint8
	count int64
}

func guardedTreasure() (*board.Memory, *checks.Guarded[treasure]) {
	b := board.New()
	return &b.RAM, checks.NewGuarded("treasure", &b.RAM, &checks.Panel{Lines: &b.Alarms}, treasure{3, 77})
}

// Verifies: SR-11.
func TestAGuardedValueOutvotesEverySingleFlip(t *testing.T) {
	ram, guarded := guardedTreasure()
	everyBit(ram.All(), func(addr board.Addr, mask board.Word) {
		ram.Flip(addr, mask)
		value, trusted, alarm := guarded.Load()
		if value != (treasure{3, 77}) || !trusted || alarm == nil || alarm.Mechanism != event.Integrity {
			t.Fatalf("word %d, mask %X: %v, trusted %t, alarm %v", addr, mask, value, trusted, alarm)
		}
		ram.Flip(addr, mask)
	})
}

// Verifies: SR-11.
func TestAGuardedValueIsNotTrustedWithoutAMajority(t *testing.T) {
	ram, guarded := guardedTreasure()
	half := board.Region{Words: ram.All().Words / 2}
	stale := append([]board.Word(nil), ram.View(half)...)
	guarded.Store(treasure{4, 78})
	ram.Write(0, stale)
	if _, trusted, alarm := guarded.Load(); trusted || alarm == nil {
		t.Error("trusted two whole copies that differ")
	}
	ram.Flip(0, 1)
	ram.Flip(half.End(), 1)
	if _, trusted, alarm := guarded.Load(); trusted || alarm == nil {
		t.Error("trusted two damaged copies")
	}
}
