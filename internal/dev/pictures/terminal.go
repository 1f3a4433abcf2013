//go:build unix

package main

import (
	"image/color"
	"io"
	"os/exec"
	"sync"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/host/program"
)

// cell is one character on a screen.
type cell struct {
	glyph      rune
	ink, paper color.RGBA
	bold       bool
}

// screen is both terminals side by side, with a line between them.
type screen [rows][dmiColumns + 1 + evcColumns]cell

var (
	defaultInk   = color.RGBA{208, 208, 208, 255}
	defaultPaper = color.RGBA{16, 16, 16, 255}
)

// terminal is an emulated terminal with a program in it.
type terminal struct {
	program *program.Program
	pty     *program.Terminal

	mu       sync.Mutex
	emulator *vt.Emulator
}

func start(columns int, path string, args ...string) (t *terminal, err error) {
	t = &terminal{emulator: vt.NewEmulator(columns, rows)}
	if t.pty, err = program.OpenTerminal(columns, rows); err != nil {
		return nil, err
	}
	cmd := exec.Command(path, args...)
	cmd.Env = []string{"TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8"}
	t.pty.Attach(cmd)
	t.pty.Show(t)
	go func() { _, _ = io.Copy(t.pty, t.emulator) }() // These are its answers to the program's queries.
	t.program, err = program.Start(cmd)
	return t, err
}

// Write takes the program's output.
func (t *terminal) Write(output []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.emulator.Write(output)
}

func (t *terminal) press(key string) { _, _ = io.WriteString(t.pty, key) } // A lost key shows in the last check.

func (t *terminal) text() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.emulator.String()
}

func (t *terminal) close() {
	t.program.Stop()
	_ = t.pty.Close()
}

func sideBySide(dmi, evc *terminal) (s screen) {
	dmi.copyTo(&s, 0)
	evc.copyTo(&s, dmiColumns+1)
	for row := range s {
		s[row][dmiColumns] = cell{glyph: '│', ink: color.RGBA{96, 96, 96, 255}, paper: defaultPaper}
	}
	return s
}

func (t *terminal) copyTo(s *screen, left int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for row := range s {
		for column := range t.emulator.Width() {
			shown := t.emulator.CellAt(column, row)
			c := cell{ink: rgba(shown.Style.Fg, defaultInk), paper: rgba(shown.Style.Bg, defaultPaper)}
			c.glyph, _ = utf8.DecodeRuneInString(shown.Content + " ")
			c.bold = shown.Style.Attrs&uv.AttrBold != 0
			if shown.Style.Attrs&uv.AttrReverse != 0 {
				c.ink, c.paper = c.paper, c.ink
			}
			s[row][left+column] = c
		}
	}
}

func rgba(c color.Color, otherwise color.RGBA) color.RGBA {
	if c == nil {
		return otherwise
	}
	return color.RGBAModel.Convert(c).(color.RGBA)
}
