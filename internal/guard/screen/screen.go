// Package screen is the guard's model of the terminal. It takes the bytes that are about to be
// written, works out what the cab's cells will then hold, and compares that with the picture that
// the guard has read. It has a parser of its own, which knows only the few sequences that a screen
// needs, and refuses any other.
//
// Implements: SR-37.
package screen

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// cell is one place of the terminal. The zero cell is one whose content is not known.
type cell struct {
	glyph   rune
	fg, bg  colour
	reverse bool
}

// Model is the leftmost columns of a terminal, where the cab stands. The zero value has no rows.
type Model struct {
	rows     [][board.Columns]cell
	width    int
	row, col int  // the cursor
	placed   bool // the cursor's place is known; until then nothing may be printed or erased there
	pen      cell // the colours that the next character gets
	checks   int  // how often Shows has accepted a picture
}

// Reset forgets every cell. Call it after anyone else has written to the terminal.
func (m *Model) Reset(width, height int) {
	*m = Model{rows: make([][board.Columns]cell, height), width: width, checks: m.checks}
}

// Write applies output to the model. It takes whole sequences and whole characters, and returns an
// error at the first sequence that it does not know.
func (m *Model) Write(output []byte) error {
	for len(output) > 0 {
		size := m.print(output)
		if size == 0 {
			size = m.control(output)
		}
		if size == 0 {
			return fmt.Errorf("the screen writes %q, whose effect is not known", output[:min(len(output), 12)])
		}
		output = output[size:]
	}
	return nil
}

// print puts the first character of output at the cursor, and returns its length in bytes. It returns
// 0 for a control character, for bytes that are not UTF-8, and if the cursor's place is not known.
func (m *Model) print(output []byte) int {
	glyph, size := utf8.DecodeRune(output)
	if !m.placed || glyph < ' ' || glyph >= 0x7F && glyph < 0xA0 || glyph == utf8.RuneError && size == 1 {
		return 0
	}
	m.put(m.col, glyph)
	m.col = min(m.col+1, m.width-1)
	return size
}

func (m *Model) put(col int, glyph rune) {
	if col < board.Columns {
		m.rows[m.row][col] = m.pen
		m.rows[m.row][col].glyph = glyph
	}
}

// harmless are the sequences that change no cell. Each sets a mode to what the model assumes, asks a
// question, or rings the bell.
var harmless = []string{
	"\x1b\\", "\x1b(B", "\x0f", "\x1b%G", "\x1b#5", "\x1b[4l", "\x1b[?7l", "\x1b[?5l", "\x1b[?69l", "\x1b[?2026l",
	"\x1b[?25l", "\x1b[?1002h", "\x1b[?1006h", "\x1b[?2004h", "\x1b[6n", "\a",
}

// displacing are the sequences that end origin mode and remove the margins. They move the cursor in
// some terminals and not in others.
var displacing = []string{"\x1b[?6l", "\x1b[r"}

// control applies the sequence that output begins with, and returns its length, or 0 if it is unknown.
func (m *Model) control(output []byte) int {
	var room [12]int
	numbers, size := parameters(output, room[:0])
	if size > 0 {
		known := m.apply(output[size-1], numbers)
		if known {
			return size
		}
	}
	if size := prefixLength(output, displacing); size > 0 {
		m.placed = false
		return size
	}
	return prefixLength(output, harmless)
}

func prefixLength(output []byte, sequences []string) int {
	for _, sequence := range sequences {
		if bytes.HasPrefix(output, []byte(sequence)) {
			return len(sequence)
		}
	}
	return 0
}

// parameters reads a control sequence that consists of numbers and a final letter. It appends the
// numbers, and returns the length of the sequence, or 0 if output begins with no such sequence.
func parameters(output []byte, numbers []int) (_ []int, size int) {
	if !bytes.HasPrefix(output, []byte("\x1b[")) {
		return nil, 0
	}
	const mostNumbers = 16 // Some terminals ignore those that follow.
	number := 0
	for at := 2; at < len(output) && number < 10_000 && len(numbers) < mostNumbers; at++ {
		switch b := output[at]; {
		case b >= '0' && b <= '9':
			number = 10*number + int(b-'0')
		case b == ';':
			numbers, number = append(numbers, number), 0
		default:
			return append(numbers, number), at + 1
		}
	}
	return nil, 0
}

// apply carries out a control sequence, and reports whether the model knows it.
func (m *Model) apply(letter byte, numbers []int) bool {
	switch letter {
	case 'H':
		return len(numbers) == 2 && m.move(numbers[0], numbers[1])
	case 'X':
		return len(numbers) == 1 && m.eraseCells(numbers[0])
	case 'J':
		return len(numbers) == 1 && m.eraseScreen(numbers[0])
	case 'm':
		return m.pen.setStyle(numbers)
	default:
		return false
	}
}

// move takes a row and a column that count from 1.
func (m *Model) move(row, col int) bool {
	if row < 1 || row > len(m.rows) || col < 1 || col > m.width {
		return false
	}
	m.row, m.col, m.placed = row-1, col-1, true
	return true
}

// eraseCells refuses to erase in reverse video, because terminals differ in the colour that this gives.
func (m *Model) eraseCells(count int) bool {
	if !m.placed || count == 0 || m.pen.reverse {
		return false
	}
	for col := m.col; col < min(m.col+count, m.width); col++ {
		m.put(col, ' ')
	}
	return true
}

// eraseScreen knows only the erasing of the whole screen in the terminal's own colours.
func (m *Model) eraseScreen(part int) bool {
	const whole = 2
	if part != whole || m.pen != (cell{}) {
		return false
	}
	for row := range m.rows {
		for col := range m.rows[row] {
			m.rows[row][col] = cell{glyph: ' '}
		}
	}
	return true
}
