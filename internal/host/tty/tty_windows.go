package tty

import (
	"os"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	console "github.com/charmbracelet/x/windows"
	"golang.org/x/sys/windows"
)

const keyboardPath = "CONIN$"

// takesKeys tells a console's input from its output, which has a mode of its own.
func takesKeys(file *os.File) bool {
	var waiting uint32
	return windows.GetNumberOfConsoleInputEvents(windows.Handle(file.Fd()), &waiting) == nil
}

// prepareInput has a console send keys and the mouse as escape sequences. That ends its own selection of
// text by the mouse, during which it would take no output.
func prepareInput(keyboard *os.File) {
	const mode = windows.ENABLE_VIRTUAL_TERMINAL_INPUT | windows.ENABLE_WINDOW_INPUT | windows.ENABLE_EXTENDED_FLAGS
	_ = windows.SetConsoleMode(windows.Handle(keyboard.Fd()), mode) // The raw mode alone still gives the keys.
}

// OutputMode is how a console took its output before TakeEscapes. It is zero if that is not known.
type OutputMode uint32

// TakeEscapes makes a console obey escape sequences. One that is too old for that shows them as text.
func TakeEscapes(output *os.File) OutputMode {
	var mode uint32
	if handle := windows.Handle(output.Fd()); windows.GetConsoleMode(handle, &mode) == nil {
		_ = windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
	return OutputMode(mode)
}

// Restore undoes TakeEscapes.
func (m OutputMode) Restore(output *os.File) {
	if m != 0 {
		_ = windows.SetConsoleMode(windows.Handle(output.Fd()), uint32(m)) // There is no other way to try.
	}
}

// Read waits at most patience for input. It returns no bytes and no error if none has come. It takes the
// console's events, since reading it as a file would wait on after an event that is no character.
func Read(keyboard *os.File, buffer []byte, patience time.Duration) (int, error) {
	handle := windows.Handle(keyboard.Fd())
	state, err := windows.WaitForSingleObject(handle, uint32(patience.Milliseconds()))
	if state != windows.WAIT_OBJECT_0 {
		return 0, err
	}
	records := make([]console.InputRecord, len(buffer)/utf8.UTFMax)
	var count uint32
	if err := console.ReadConsoleInput(handle, &records[0], uint32(len(records)), &count); err != nil {
		return 0, err
	}
	var text []uint16
	for _, record := range records[:count] {
		if key := record.KeyEvent(); record.EventType == console.KEY_EVENT && key.KeyDown && key.Char != 0 {
			text = append(text, uint16(key.Char))
		}
	}
	return copy(buffer, string(utf16.Decode(text))), nil
}

// Writable cannot ask a console, so one piece of a frame may wait in a blocked write.
func Writable(*os.File, time.Duration) bool { return true }

// InBackground is false, since Windows has no jobs that share a console.
func InBackground(*os.File, int) bool { return false }

// Notify has nothing to send: Windows has no job control, and a new size is found by asking.
func Notify(_, _, _ chan<- os.Signal) (undo func()) { return func() {} }

// Stop is never called for, since Notify never asks for it.
func Stop() {}

// prepareDiversion leaves os.Stderr as it is: only the runtime asks for the handle again.
func prepareDiversion() error { return nil }

func setRuntimeErrors(to *os.File) {
	_ = windows.SetStdHandle(windows.STD_ERROR_HANDLE, windows.Handle(to.Fd())) // Else the report goes as before.
}
