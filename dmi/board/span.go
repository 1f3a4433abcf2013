package board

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
