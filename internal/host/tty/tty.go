// Package tty is the terminal as the operating system has it: its modes, its size and job control.
package tty

import (
	"cmp"
	"os"
	"strconv"
	"unsafe"

	"golang.org/x/term"
)

// Mode is a terminal's mode, in a form that can be sent to another process of the same program.
type Mode [unsafe.Sizeof(term.State{})]byte

func modeOf(state *term.State) (mode Mode) {
	copy(mode[:], unsafe.Slice((*byte)(unsafe.Pointer(state)), len(mode)))
	return mode
}

func (m Mode) state() *term.State {
	state := new(term.State)
	copy(unsafe.Slice((*byte)(unsafe.Pointer(state)), len(m)), m[:])
	return state
}

// Modes are those of a terminal before and after it was made raw.
type Modes struct{ Before, Raw Mode }

// MakeRaw has a terminal pass on every key at once, without an echo.
func MakeRaw(keyboard *os.File) (Modes, error) {
	before, err := term.MakeRaw(int(keyboard.Fd()))
	if err != nil {
		return Modes{}, err
	}
	prepareInput(keyboard)
	raw, err := term.GetState(int(keyboard.Fd()))
	if err != nil {
		return Modes{}, err
	}
	return Modes{modeOf(before), modeOf(raw)}, nil
}

// PresentModes gives Modes that restore the terminal's present mode, whatever is set later. They are zero
// if that is not known, or if another job has the terminal.
func PresentModes(terminal *os.File) Modes {
	keyboard, err := Keyboard(terminal)
	if err != nil || InBackground(terminal, os.Getpid()) {
		return Modes{}
	}
	if keyboard != terminal {
		defer func() { _ = keyboard.Close() }()
	}
	present, err := term.GetState(int(keyboard.Fd()))
	if err != nil {
		return Modes{}
	}
	return Modes{Before: modeOf(present)}
}

// Restore undoes MakeRaw, unless a shell has set a mode of its own since.
func (m Modes) Restore(keyboard *os.File) {
	now, err := term.GetState(int(keyboard.Fd()))
	if err == nil && m != (Modes{}) && (m.Raw == Mode{} || m.Raw == modeOf(now)) {
		_ = term.Restore(int(keyboard.Fd()), m.Before.state()) // There is no other way to try.
	}
}

// Keyboard gives the terminal's input: the file given if that is a terminal, and else the
// process's own terminal.
func Keyboard(preferred *os.File) (*os.File, error) {
	if takesKeys(preferred) {
		return preferred, nil
	}
	return os.OpenFile(keyboardPath, os.O_RDWR, 0)
}

// Size gives a terminal's columns and rows. For one that does not know them, it gives those of the
// environment, or 80 by 24.
func Size(terminal *os.File) (columns, rows int) {
	columns, rows, _ = term.GetSize(int(terminal.Fd()))
	told := func(variable string) int {
		n, _ := strconv.Atoi(os.Getenv(variable))
		return max(n, 0)
	}
	const most = 2000
	return min(cmp.Or(columns, told("COLUMNS"), 80), most), min(cmp.Or(rows, told("LINES"), 24), most)
}

// Fallback is what a program gives to another process, so that this one can clear the terminal if
// the program dies.
type Fallback struct {
	Cover      []byte // puts up the failure picture, in the alternate screen
	ExitScreen []byte // gives the terminal back, with the failure picture as its latest output
	Modes      Modes
	Output     OutputMode
}
