package board

// Key is a key of the driver's keyboard, or a touch on the display. Printable keys are their own
// ASCII code. Zero is no key.
type Key uint16

// The keys that have no character.
const (
	NoKey Key = iota
	Enter
	Escape
	Backspace
	Up
	Down
	Left
	Right
)

const touchFlag Key = 1 << 15

// Touch is the key of a click on a cell of the display.
func Touch(column, row int) Key { return touchFlag | Key(row&0x7F)<<8 | Key(column&0xFF) }

// Touched gives the cell of a touch, and false for any other key.
func (k Key) Touched() (column, row int, ok bool) {
	return int(k & 0xFF), int(k >> 8 & 0x7F), k&touchFlag != 0
}

// Sound is what the sounder plays.
type Sound uint8

// The sounds of the ERA specification, from the least urgent to the most.
const (
	Silence     Sound = iota
	Information       // Sinfo
	Overspeed         // S1
	Warning           // S2
)

// String gives the sound's name in the specification.
func (s Sound) String() string {
	if s > Warning {
		return "an unknown sound"
	}
	return [...]string{"silence", "Sinfo", "S1", "S2"}[s]
}
