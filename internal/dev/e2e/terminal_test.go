//go:build e2e && unix

package e2e

import (
	"io"
	"strings"
	"sync"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/host/program"
)

// failureWords are in every failure picture, and in no live one.
const failureWords = "Speed and limits are not shown"

// terminal is an emulated terminal with a program in it.
type terminal struct {
	*process
	pty    *program.Terminal
	paused sync.Mutex // while it is held, the terminal takes no output

	mu       sync.Mutex
	emulator *vt.Emulator
	output   []byte
}

func (p *process) startInTerminal(columns, rows int) *terminal {
	p.t.Helper()
	return p.startBehind(columns, rows, func(term *terminal) io.Writer { return term })
}

// startBehind starts the program in a terminal that its output reaches through another writer.
func (p *process) startBehind(columns, rows int, way func(*terminal) io.Writer) *terminal {
	p.t.Helper()
	pty, err := program.OpenTerminal(columns, rows)
	if err != nil {
		p.t.Fatal(err)
	}
	term := &terminal{process: p, pty: pty, emulator: vt.NewEmulator(columns, rows)}
	pty.Attach(p.cmd)
	p.start()
	pty.Show(way(term))
	go func() {
		_, _ = io.Copy(pty, term.emulator) // its answers to the program's queries
		_, _ = io.Copy(io.Discard, term.emulator)
	}()
	p.t.Cleanup(func() {
		if p.t.Failed() {
			p.t.Log("\n" + term.text())
		}
		_ = pty.Close()
	})
	return term
}

// Write takes the program's output.
func (term *terminal) Write(output []byte) (int, error) {
	term.paused.Lock()
	defer term.paused.Unlock()
	term.mu.Lock()
	defer term.mu.Unlock()
	term.output = append(term.output, output...)
	return term.emulator.Write(output)
}

func (term *terminal) resize(columns, rows int) {
	term.t.Helper()
	term.mu.Lock()
	defer term.mu.Unlock()
	term.emulator.Resize(columns, rows)
	if err := term.pty.Resize(columns, rows); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) press(keys string) {
	term.t.Helper()
	if _, err := io.WriteString(term.pty, keys); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) text() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.emulator.String()
}

// written is all that the program has sent to the terminal.
func (term *terminal) written() []byte {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.output
}

func (term *terminal) shows(words string) {
	term.t.Helper()
	eventually(term.t, words+" on the screen", func() bool { return strings.Contains(term.text(), words) })
}

// showsDial waits for the live picture, by the last number of the dial, which no pointer covers.
func (term *terminal) showsDial() {
	term.t.Helper()
	eventually(term.t, "the dial on the screen", func() bool {
		text := term.text()
		return strings.Contains(text, "180") && !strings.Contains(text, failureWords)
	})
}

// restored waits until the program has given the terminal back.
func (term *terminal) restored() {
	term.t.Helper()
	eventually(term.t, "the normal screen", func() bool {
		term.mu.Lock()
		defer term.mu.Unlock()
		return !term.emulator.IsAltScreen()
	})
}
