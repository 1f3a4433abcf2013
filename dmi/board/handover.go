package board

import (
	"unsafe"

	"github.com/cabwatch/cabwatch/event"
)

// A board outlasts the process that runs its executive. Share gives two processes the same
// memories, and Wear carries the rest from one to the other.

func (b *Board) memories() [3]*Memory { return [3]*Memory{&b.RAM, &b.ROM, &b.Display.Memory} }

// Words is the size of RAM, ROM and display together.
func (b *Board) Words() (words int) {
	for _, m := range b.memories() {
		words += len(m.words)
	}
	return words
}

// Share moves the memories, once they are laid out, into room, which has the size that Words gives. With
// fill, their contents are copied there. Without, they take the contents that another board has put there.
func (b *Board) Share(room []Word, fill bool) {
	for _, m := range b.memories() {
		size := len(m.words)
		if fill {
			copy(room, m.words)
		}
		m.words, room = room[:size:size], room[size:]
	}
}

// Wear is the lasting damage of a board, which the host carries over a restart. No detector may read it.
type Wear struct {
	Defects   [3][]Defect // of RAM, ROM and display
	Frozen    bool
	StuckKey  Key
	CutLines  [2]bool
	Mute      bool
	Broken    event.MechanismSet // alarm lines
	PowerLost bool
	// Devices is the whole state of the keyboard, the sounder and the alarm lines. So a new kind of
	// damage to one of them outlasts a restart without a field of its own here. It may be empty. It is
	// meant for another process of the same program, and must not be stored.
	Devices []byte
}

// devices are the parts of a board that hold no pointer, and so can be copied as bytes.
type devices struct {
	keyboard Keyboard
	sounder  Sounder
	alarms   AlarmLines
}

func (d *devices) bytes() []byte { return unsafe.Slice((*byte)(unsafe.Pointer(d)), unsafe.Sizeof(*d)) }

// takeDevices copies all of another board's devices, except the keys and the sound of the moment.
func (b *Board) takeDevices(state []byte) {
	var other devices
	if copy(other.bytes(), state) < len(other.bytes()) {
		return
	}
	other.keyboard.lines, other.sounder.commanded = b.Keyboard.lines, b.Sounder.commanded
	b.Keyboard, b.Sounder, b.Alarms = other.keyboard, other.sounder, other.alarms
}

// Wear describes the board's lasting damage.
func (b *Board) Wear() Wear {
	w := Wear{
		Frozen: b.Display.frozen, StuckKey: b.Keyboard.stuck, CutLines: b.Keyboard.cut, Mute: b.Sounder.mute,
		Broken: b.Alarms.broken, PowerLost: b.PowerLost.Pulled(),
		Devices: (&devices{b.Keyboard, b.Sounder, b.Alarms}).bytes(),
	}
	for i, m := range b.memories() {
		w.Defects[i] = m.defects[:len(m.defects):len(m.defects)]
	}
	return w
}

// Suffer applies the lasting faults that Wear recorded on another board, which must include those of
// this one. Defects of words that the board does not have are passed over.
func (b *Board) Suffer(w Wear) {
	b.takeDevices(w.Devices)
	b.Display.frozen, b.Keyboard.stuck, b.Keyboard.cut, b.Sounder.mute = w.Frozen, w.StuckKey, w.CutLines, w.Mute
	b.Alarms.broken = w.Broken
	if w.PowerLost {
		b.PowerLost.Pull()
	}
	for i, m := range b.memories() {
		for _, d := range w.Defects[i][min(len(m.defects), len(w.Defects[i])):] {
			if max(uint(d.Victim.Addr), uint(d.Aggressor.Addr)) < uint(len(m.words)) {
				m.Damage(d)
			}
		}
	}
}
