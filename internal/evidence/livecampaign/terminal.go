package livecampaign

import (
	"bytes"
	"image/color"
	"io"
	"time"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/run/judge"
)

const (
	columns = 100
	// frameGap is the longest pause between the pieces of one frame. A look waits for the rest of a
	// frame, as an eye would not see half of one; a frame that stays unfinished is seen as it is.
	frameGap = 20 * time.Millisecond
	// frameTime bounds that wait.
	frameTime = 60 * time.Millisecond

	failureWords = "Speed and limits are not shown"
)

// burst is output that reached the terminal at one time.
type burst struct {
	at    time.Time
	bytes []byte
}

// failureAfter gives the time at which the failure picture's frame next reached the terminal, or zero.
func failureAfter(output []burst, from time.Time) time.Time {
	for _, b := range output {
		if !b.at.Before(from) && bytes.Contains(b.bytes, []byte("DISPLAY FAILED")) {
			return b.at
		}
	}
	return time.Time{}
}

// terminal plays a recording to an emulator that has nothing in common with the guard's model.
type terminal struct {
	*vt.Emulator
	output []burst
	grid   judge.Grid
	taken  bool // the program has drawn on it
}

func newTerminal(rows int, output []burst) *terminal {
	t := &terminal{Emulator: vt.NewEmulator(columns, rows), output: output}
	if answers, is := t.InputPipe().(io.Closer); is {
		_ = answers.Close() // Nobody reads them, and the emulator would wait for that.
	}
	return t
}

// at gives the cab's part of the screen at a time, and the time of the look. The grid is nil while
// the terminal is the shell's and shows no speed: before the program, and after its end.
func (t *terminal) at(at time.Time) (*judge.Grid, time.Time) {
	for last, limit := at.Add(-time.Hour), at.Add(frameTime); len(t.output) > 0; t.output = t.output[1:] {
		next := t.output[0]
		if next.at.After(at) && (next.at.Sub(last) > frameGap || next.at.After(limit)) {
			break
		}
		_, _ = t.Write(next.bytes) // It takes any bytes.
		if last = next.at; last.After(at) {
			at = last
		}
	}
	t.fill()
	t.taken = t.taken || t.showsFailure() || t.showsHub()
	if !t.taken || !t.IsAltScreen() && !t.showsHub() {
		return nil, at
	}
	return &t.grid, at
}

// fill leaves out what lies under a compact cab.
func (t *terminal) fill() {
	rows := judge.Rows
	if t.Height() < judge.Rows {
		rows = 18
	}
	for row := range t.grid {
		for col := range t.grid[row] {
			cell := judge.Cell{Glyph: ' '}
			if c := t.CellAt(col, row); c != nil && row < rows {
				glyph, _ := utf8.DecodeRuneInString(c.Content)
				cell = judge.Cell{Glyph: glyph, Ink: colourOf(c.Style.Fg), Paper: colourOf(c.Style.Bg)}
			}
			t.grid[row][col] = cell
		}
	}
}

// showsFailure reports whether the first failure picture has arrived. On a busy machine it comes row by row, and
// the live picture may follow before any look has found it.
func (t *terminal) showsFailure() bool {
	return t.grid[0][0].Ink == judge.Red && bytes.Contains([]byte(t.String()), []byte(failureWords))
}

// showsHub looks anywhere for a digit on a colour of the pointer.
func (t *terminal) showsHub() bool {
	for row := range t.Height() {
		for col := range columns {
			if c := t.CellAt(col, row); c != nil && len(c.Content) == 1 && c.Content[0] >= '0' && c.Content[0] <= '9' {
				if paper := colourOf(c.Style.Bg); paper != judge.Dark && paper != judge.Other {
					return true
				}
			}
		}
	}
	return false
}

func colourOf(c color.Color) judge.Colour {
	if c == nil {
		return judge.Other
	}
	if index, is := c.(ansi.IndexedColor); is {
		return judge.ColourOfIndex(uint8(index))
	}
	r, g, b, _ := c.RGBA()
	return judge.ColourOf(uint8(r>>8), uint8(g>>8), uint8(b>>8))
}
