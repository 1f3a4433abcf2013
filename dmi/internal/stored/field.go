package stored

import (
	"unsafe"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Field says where one field of a variable lies in memory. The function picks the field from a value.
// Bits are counted as a little-endian processor stores them.
func Field[T comparable, F any](v *Variable[T], pick func(*T) *F) board.Span {
	const byteBits = 8
	field := pick(&v.register.value)
	offset := uintptr(unsafe.Pointer(field)) - uintptr(unsafe.Pointer(v.register))
	return board.Span{First: v.region.Span().Bit(int(offset) * byteBits), Bits: int(unsafe.Sizeof(*field)) * byteBits}
}
