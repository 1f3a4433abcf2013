// Package terminal is the last stage of a screen. It turns pages into bytes, paints over whatever
// else has reached the terminal, has the guard read the bytes first, and takes a picture away when
// its time is up. It does its own painting, because a general renderer neither repaints in turns
// nor keeps to the few sequences that the guard's model knows.
package terminal

import (
	"image"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	// erasedRun is the shortest run of blanks that is cheaper to erase than to write.
	erasedRun = 16
	// bridgedGap is the longest run of unchanged cells that is cheaper to write than to jump over.
	bridgedGap = 4
)

// Painter turns pages into the bytes that bring a terminal from one to the next. It does no output
// and has no clock.
type Painter struct {
	// Erases says that the terminal erases in the current background colour. GNU screen does not.
	Erases bool

	width         int
	lines         []string // what wanted was filled from
	wanted, shown [][]cell // in shown, the zero cell is one that is not known

	out []byte
	pen pen
	at  image.Point // the cursor; its X is negative if that is not known
}

// Resize forgets what the terminal shows, and what it should.
func (p *Painter) Resize(width, height int) {
	p.width, p.lines = width, make([]string, height)
	p.wanted, p.shown = make([][]cell, height), make([][]cell, height)
	for row := range height {
		p.wanted[row], p.shown[row] = make([]cell, width), make([]cell, width)
		fill(p.wanted[row], "")
	}
}

// Size is that of the terminal.
func (p *Painter) Size() image.Rectangle { return image.Rect(0, 0, p.width, len(p.lines)) }

// Set gives the page to show: lines of text with SGR sequences.
func (p *Painter) Set(page string) {
	for row := range p.lines {
		var line string
		if line, page, _ = strings.Cut(page, "\n"); line != p.lines[row] {
			p.lines[row] = line
			fill(p.wanted[row], line)
		}
	}
}

// Overlay lays lines over the first columns of the page, from a row on, until the next Set.
func (p *Painter) Overlay(top, width int, lines []string) {
	for n, line := range lines {
		if row := top + n; row < len(p.lines) {
			p.lines[row] = "\x00" // No page has this line, so the next one fills the row again.
			fill(p.wanted[row][:min(width, p.width)], line)
		}
	}
}

// Invalidate has an area written again, whatever the terminal is thought to show there.
//
// Implements: SR-39.
func (p *Painter) Invalidate(area image.Rectangle) {
	area = area.Intersect(p.Size())
	for row := area.Min.Y; row < area.Max.Y; row++ {
		clear(p.shown[row][area.Min.X:area.Max.X])
	}
}

// Paint appends the bytes that make the terminal show the page. They assume that lines do not wrap,
// and they end with the cursor in the last row.
func (p *Painter) Paint(out []byte) []byte {
	p.out, p.pen, p.at = out, pen{}, image.Pt(-1, 0)
	p.out = append(p.out, "\x1b[m"...)
	for row := range p.wanted {
		p.paintRow(row)
	}
	p.out = append(p.out, "\x1b[m"...)
	p.moveTo(0, len(p.wanted)-1)
	return p.out
}

func (p *Painter) paintRow(row int) {
	wanted, shown := p.wanted[row], p.shown[row]
	if shown[0] == (cell{}) && shown[p.width-1] == (cell{}) {
		p.moveTo(0, row)
		p.out = append(p.out, "\x1b#5"...) // The line may have been given double width.
	}
	for col := 0; col < p.width; col++ {
		if wanted[col].looksLike(shown[col]) {
			continue
		}
		start, end := col, col+1
		for next := end; next < min(p.width, end+bridgedGap+1); next++ {
			if !wanted[next].looksLike(shown[next]) {
				end = next + 1
			}
		}
		if wanted[start].glyph == rightHalf {
			start--
		}
		p.paintRun(row, start, end)
		copy(shown[start:end], wanted[start:end])
		col = end - 1
	}
}

func (p *Painter) paintRun(row, col, end int) {
	for cells := p.wanted[row][:end]; col < end; {
		c := cells[col]
		if c.glyph == rightHalf {
			col++
			continue
		}
		if c.glyph == ' ' && !c.reverse {
			c.fg, c.bold = p.pen.fg, p.pen.bold
		}
		p.moveTo(col, row)
		p.out, p.pen = p.pen.appendChange(p.out, c.pen), c.pen
		// The last column is always written: tmux takes a line to end at its last written cell.
		if blanks := min(leadingBlanks(cells[col:]), p.width-1-col); p.Erases && blanks >= erasedRun {
			p.out = append(strconv.AppendInt(append(p.out, "\x1b["...), int64(blanks), 10), 'X')
			col += blanks
			continue
		}
		p.out = utf8.AppendRune(p.out, c.glyph)
		if col++; col < p.width {
			p.at.X = col // After a wide glyph that is wrong, so the next cell is jumped to.
		} else {
			p.at.X = -1
		}
	}
}

func leadingBlanks(cells []cell) (n int) {
	for n < len(cells) && cells[n].glyph == ' ' && !cells[n].reverse && cells[n].bg == cells[0].bg {
		n++
	}
	return n
}

func (p *Painter) moveTo(col, row int) {
	if to := image.Pt(col, row); p.at != to {
		p.out, p.at = appendMove(p.out, col, row), to
	}
}

func appendMove(out []byte, col, row int) []byte {
	out = strconv.AppendInt(append(out, "\x1b["...), int64(row+1), 10)
	return append(strconv.AppendInt(append(out, ';'), int64(col+1), 10), 'H')
}
