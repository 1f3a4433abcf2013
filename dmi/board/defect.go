package board

// DefectKind is one of the classical fault models of a memory.
type DefectKind uint8

// The fault models.
const (
	// StuckAt holds the victim at Value.
	StuckAt DefectKind = iota
	// Transition keeps the victim from changing to Value.
	Transition
	// Alias makes the victim's address reach the aggressor's word.
	Alias
	// InversionCoupling inverts the victim when the aggressor changes to Trigger.
	InversionCoupling
	// IdempotentCoupling sets the victim to Value when the aggressor changes to Trigger.
	IdempotentCoupling
	// StateCoupling holds the victim at Value while the aggressor is at Trigger.
	StateCoupling
)

func (k DefectKind) hasAggressor() bool { return k >= Alias }

// Defect is a permanent fault of a memory.
type Defect struct {
	Kind              DefectKind
	Victim, Aggressor Bit
	Trigger, Value    bool
}

// holdBits applies the defects that hold a bit at a value, whatever is written.
func (d Defect) holdBits(words []Word) {
	switch {
	case d.Kind == StuckAt, d.Kind == StateCoupling && d.Aggressor.in(words) == d.Trigger:
		d.Victim.set(words, d.Value)
	case d.Kind == Alias:
		words[d.Victim.Addr] = words[d.Aggressor.Addr]
	}
}

// applyCoupling applies the effect of a write that replaced the value before at an address.
func (d Defect) applyCoupling(words []Word, written Addr, before Word) {
	switch {
	case d.Kind == Alias && written == d.Victim.Addr:
		words[d.Aggressor.Addr] = words[written]
	case d.Kind == Transition && d.Victim.changedTo(d.Value, words, written, before):
		d.Victim.set(words, !d.Value)
	case d.Kind == InversionCoupling && d.Aggressor.changedTo(d.Trigger, words, written, before):
		words[d.Victim.Addr] ^= d.Victim.mask()
	case d.Kind == IdempotentCoupling && d.Aggressor.changedTo(d.Trigger, words, written, before):
		d.Victim.set(words, d.Value)
	}
}

func (b Bit) in(words []Word) bool { return words[b.Addr]&b.mask() != 0 }

func (b Bit) set(words []Word, value bool) {
	words[b.Addr] &^= b.mask()
	if value {
		words[b.Addr] |= b.mask()
	}
}

func (b Bit) changedTo(value bool, words []Word, written Addr, before Word) bool {
	return written == b.Addr && (before&b.mask() != 0) != value && b.in(words) == value
}
