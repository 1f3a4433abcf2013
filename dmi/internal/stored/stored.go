// Package stored keeps typed values in a board's memory.
package stored

import (
	"bytes"
	"crypto/subtle"
	"unsafe"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Variable is a typed value that lies in a board's memory. Code works on a temporary copy, called the
// register: Load fills it from the memory, and Save writes it back. T must hold no pointers.
type Variable[T comparable] struct {
	memory   *board.Memory
	region   board.Region
	inverted bool
	register *aligned[T]
}

// aligned pads a value to whole words.
type aligned[T comparable] struct {
	_     [0]board.Word
	value T
}

// New reserves room for a T. An inverted variable is stored with every bit flipped, so that
// a fault that sets both of two copies alike makes them disagree.
func New[T comparable](m *board.Memory, inverted bool) Variable[T] {
	v := Variable[T]{memory: m, inverted: inverted, register: new(aligned[T])}
	v.region = m.Reserve(int(unsafe.Sizeof(*v.register)) / board.WordBytes)
	return v
}

// Region is where the variable lies.
func (v *Variable[T]) Region() board.Region { return v.region }

// Load reads the value from memory. The result is valid until the next Load or Blank.
func (v *Variable[T]) Load() *T {
	copy(v.Register(), v.memory.View(v.region))
	v.invertIfAsked()
	return &v.register.value
}

// Blank gives a zero value to fill in and Save, without reading the memory.
func (v *Variable[T]) Blank() *T {
	clear(v.Register())
	return &v.register.value
}

// Save writes the value that Load or Blank gave to memory. That value must not be used afterwards.
func (v *Variable[T]) Save() {
	v.invertIfAsked()
	v.memory.Write(v.region.Start, v.Register())
}

// Store writes a value to memory.
func (v *Variable[T]) Store(value T) {
	*v.Blank() = value
	v.Save()
}

// Register gives the words of the value that Load or Blank gave.
func (v *Variable[T]) Register() []board.Word {
	return unsafe.Slice((*board.Word)(unsafe.Pointer(v.register)), v.region.Words)
}

func (v *Variable[T]) invertIfAsked() {
	if !v.inverted {
		return
	}
	for rest := board.Bytes(v.Register()); len(rest) > 0; {
		rest = rest[subtle.XORBytes(rest, rest, ones):]
	}
}

// ones lets the processor's vector instructions do the inverting.
var ones = bytes.Repeat([]byte{0xFF}, 2048)
