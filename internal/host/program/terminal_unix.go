//go:build unix

package program

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"syscall"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// Terminal is a pseudo-terminal. Programs can run on it one after another.
type Terminal struct {
	master, device *os.File
}

// OpenTerminal opens a pseudo-terminal of a size. Call Show to take the output of its programs.
func OpenTerminal(columns, rows int) (*Terminal, error) {
	master, device, err := pty.Open()
	if err != nil {
		return nil, err
	}
	t := &Terminal{master: master, device: device}
	if err := t.Resize(columns, rows); err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}

// Attach prepares a command to run in a session of its own, with t as its controlling terminal and
// as its standard input and output. Standard error stays as it is; see Device.
func (t *Terminal) Attach(cmd *exec.Cmd) {
	cmd.Stdin, cmd.Stdout = t.device, t.device
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
}

// Device is the programs' end of the terminal. What is written to it appears on the screen.
func (t *Terminal) Device() *os.File { return t.device }

// Show copies the programs' output to a screen, from another goroutine, until the terminal is closed.
// While the screen's Write blocks, the terminal takes no output.
func (t *Terminal) Show(screen io.Writer) {
	go func() { _, _ = io.Copy(screen, t.master) }() // It ends with an error when the terminal is closed.
}

// Write sends input to the program: keys, or the terminal's answers to its queries.
func (t *Terminal) Write(input []byte) (int, error) { return t.master.Write(input) }

// Resize changes the terminal's size, which signals the program.
func (t *Terminal) Resize(columns, rows int) error {
	return pty.Setsize(t.master, &pty.Winsize{Cols: uint16(columns), Rows: uint16(rows)})
}

// Mode returns the terminal's settings, which show whether a program has left it in raw mode.
func (t *Terminal) Mode() (*term.State, error) { return term.GetState(int(t.master.Fd())) }

// Close closes the terminal, as closing its window does.
func (t *Terminal) Close() error { return errors.Join(t.device.Close(), t.master.Close()) }
