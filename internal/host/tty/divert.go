package tty

import (
	"os"
	"sync"

	"golang.org/x/term"
)

// crashes are the two ends of the pipe that DivertCrashes has made.
var crashes struct{ reader, writer *os.File }

// DivertCrashes makes a pipe that can take what the Go runtime writes as it crashes, which on the terminal
// would scroll the picture. It gives the end to read, or nil if standard error is no terminal.
// Nothing goes there until SetDiverted is called.
var DivertCrashes = sync.OnceValue(func() *os.File {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	reader, writer, err := os.Pipe()
	if err != nil || prepareDiversion() != nil {
		return nil
	}
	crashes.reader, crashes.writer = reader, writer
	return reader
})

// SetDiverted sends the runtime's report of a crash into the pipe, or to the terminal again. A
// diverted report is lost unless another process reads the pipe. os.Stderr always leads to the terminal.
func SetDiverted(divert bool) {
	switch {
	case crashes.writer == nil:
	case divert:
		setRuntimeErrors(crashes.writer)
	default:
		setRuntimeErrors(os.Stderr)
	}
}
