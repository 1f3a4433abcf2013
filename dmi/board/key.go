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

const (
	touchFlag  Key = 1 << 15
	fingerFlag Key = 1 << 14 // without touchFlag: one half of a touch
	liftFlag   Key = 1 << 13
)

// Touch is the key of a click on a cell of the display.
func Touch(column, row int) Key { return touchFlag | Key(row&0x7F)<<8 | Key(column&0xFF) }

// Finger is the first half of a touch, from a device that reports both: a finger comes down on a cell.
func Finger(column, row int) Key {
	if column < 0 || column >= Columns || row < 0 || row >= Rows {
		column, row = Columns, Rows
	}
	return fingerFlag | Key(row)<<8 | Key(column)
}

// Lift is the second half of a touch: the finger leaves from a cell, which may lie off the display.
func Lift(column, row int) Key { return Finger(column, row) | liftFlag }

// Halves reports whether a key was made by Finger, or by Lift.
func (k Key) Halves() (finger, lift bool) {
	half := k&(touchFlag|fingerFlag) == fingerFlag
	return half && k&liftFlag == 0, half && k&liftFlag != 0
}

// Touched gives the cell of a touch or of one of its halves, and false for any other key.
func (k Key) Touched() (column, row int, ok bool) {
	if k&touchFlag == 0 {
		return int(k & 0xFF), int(k >> 8 & 0x1F), k&fingerFlag != 0
	}
	return int(k & 0xFF), int(k >> 8 & 0x7F), true
}

// Sound is what the sounder plays.
type Sound uint8

// The sounds of the ERA specification. Up to Warning, each is more urgent than the one before.
const (
	Silence     Sound = iota
	Information       // Sinfo
	Overspeed         // S1
	Warning           // S2
	Click             // a button goes down; it gives way to any other sound
)

// String gives the sound's name in the specification.
func (s Sound) String() string {
	if s > Click {
		return "an unknown sound"
	}
	return [...]string{"silence", "Sinfo", "S1", "S2", "click"}[s]
}
