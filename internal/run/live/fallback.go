package live

import (
	"hash/crc32"
	"slices"
	"sync/atomic"

	"github.com/cabwatch/cabwatch/internal/host/tty"
)

// keptFallback holds what a core writes to the terminal if the guard fails. That may lie unused for
// hours, so it is kept twice, and a CRC tells which copy is undamaged. Any goroutine may use it.
//
// Implements: SR-40.
type keptFallback struct {
	copies [2]atomic.Pointer[checkedFallback]
}

type checkedFallback struct {
	tty.Fallback
	sum uint32
}

func sumOf(f *tty.Fallback) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(f.Cover), crc32.IEEETable, f.ExitScreen)
}

// Store keeps a fallback. It passes over nil.
func (k *keptFallback) Store(f *tty.Fallback) {
	if f == nil {
		return
	}
	for i := range k.copies {
		kept := &checkedFallback{Fallback: *f, sum: sumOf(f)}
		kept.Cover, kept.ExitScreen = slices.Clone(f.Cover), slices.Clone(f.ExitScreen)
		k.copies[i].Store(kept)
	}
}

// Load gives an undamaged copy, or nil if none was stored. If both are damaged it gives the second,
// since a damaged failure picture is still better than an old speed.
func (k *keptFallback) Load() (f *tty.Fallback) {
	for i := range k.copies {
		if kept := k.copies[i].Load(); kept != nil {
			f = &kept.Fallback
			if sumOf(f) == kept.sum {
				break
			}
		}
	}
	return f
}
