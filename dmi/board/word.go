// Package board models the DMI's hardware: RAM, ROM, display, keyboard, sounder and processor. Each
// device has seams through which a fault can damage it. A damaged device tells no one.
package board

// Word is the unit of RAM, ROM and display memory.
type Word uint32

// WordBits is the width of a Word.
const WordBits = 32
