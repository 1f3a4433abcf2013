package board

import "unsafe"

// Word is the unit of RAM, ROM and display memory.
type Word uint32

// The size of a Word.
const (
	WordBits  = 32
	WordBytes = 4
)

// Addr is the address of a word.
type Addr int

// Bit is one bit of a memory.
type Bit struct {
	Addr  Addr
	Index uint8
}

func (b Bit) mask() Word { return 1 << b.Index }

// Region is a run of words.
type Region struct {
	Start Addr
	Words int
}

// End is the first address after the region.
func (r Region) End() Addr { return r.Start + Addr(r.Words) }

// Bytes views words as bytes, in the machine's order, without copying.
func Bytes(words []Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*WordBytes)
}

// Span is a run of bits, which may begin and end inside a word.
type Span struct {
	First Bit
	Bits  int
}

// Span gives all the bits of the region.
func (r Region) Span() Span { return Span{First: Bit{Addr: r.Start}, Bits: r.Words * WordBits} }

// Bit gives the n-th bit of the span, counted from 0 at its lowest.
func (s Span) Bit(n int) Bit {
	n += int(s.First.Index)
	return Bit{Addr: s.First.Addr + Addr(n/WordBits), Index: uint8(n % WordBits)}
}

// Region gives the words in which the span lies.
func (s Span) Region() Region {
	return Region{Start: s.First.Addr, Words: int(s.Bit(s.Bits-1).Addr-s.First.Addr) + 1}
}
