package stored_test

import (
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
)

func TestAVariableLivesInItsMemory(t *testing.T) {
	m := new(board.Memory)
	plain, inverted := stored.New[uint32](m, false), stored.New[uint32](m, true)
	plain.Store(0x0F)
	inverted.Store(0x0F)
	if got := m.View(m.All()); !slices.Equal(got, []board.Word{0x0F, 0xFFFFFFF0}) {
		t.Fatalf("stored as %X", got)
	}
	m.Flip(plain.Region().Start, 0x10)
	m.Flip(inverted.Region().Start, 0x20)
	if *plain.Load() != 0x1F || *inverted.Load() != 0x2F {
		t.Error("a flipped bit does not reach the value")
	}
}
