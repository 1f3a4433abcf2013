package checks

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
)

// These say where the detectors keep their data, for the DMI's map of its memory.

// Signature is where the routine keeps its running signature, in RAM.
func (r *Routine) Signature() board.Region { return board.Region{Start: r.signature, Words: 1} }

// Checksums is where the CRCs of the blocks lie, in ROM.
func (s SealedROM) Checksums() board.Region { return s.crcs }

// Copies is where the two copies lie, each with its CRC.
func (g *Guarded[T]) Copies() [2]board.Region {
	return [2]board.Region{g.copies[0].Region(), g.copies[1].Region()}
}

// GuardedField says where one field of the first copy lies. The function picks the field from a value.
func GuardedField[T comparable, F any](g *Guarded[T], pick func(*T) *F) board.Span {
	return stored.Field(&g.copies[0], func(s *sealed[T]) *F { return pick(&s.value) })
}
