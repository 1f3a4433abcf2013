package guard

import "math/bits"

// Flag is a yes or no on which safety depends. Its two values differ in every bit, so that a flipped bit
// gives an invalid value and never the other valid one. The zero value is invalid too.
type Flag uint32

// The valid values of a Flag.
const (
	Off Flag = 0x5A3C_C3A5
	On  Flag = ^Off
)

// FlagOf gives On for true, and Off for false.
func FlagOf(on bool) Flag {
	if on {
		return On
	}
	return Off
}

// Valid reports whether the flag is On or Off.
func (f Flag) Valid() bool { return f == On || f == Off }

// Mended gives the valid value from which the flag differs in fewer bits, and Off in case of doubt.
func (f Flag) Mended() Flag { return FlagOf(bits.OnesCount32(uint32(f^On)) < 16) }
