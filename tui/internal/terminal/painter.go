// Package terminal is the last stage of a screen. It turns pages into bytes, paints over whatever
// else has reached the terminal, has the guard read the bytes first, and takes a picture away when
// its time is up. It sends no more than the terminal can take, and measures the picture's age there.
// It does its own painting, because a general renderer neither repaints in turns nor keeps to the few
// sequences that the guard's model knows.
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

	doubleWidth   bool // the terminal has lines of double width, which foreign output may have asked for
	nextRow       int  // where paintChangedRow begins to look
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
		line, page, _ = strings.Cut(page, "\n")
		if line != p.lines[row] {
			p.lines[row] = line
			fill(p.wanted[row], line)
		}
	}
}

// Overlay lays lines over an area at the left edge of the page, until the next Set.
func (p *Painter) Overlay(area image.Rectangle, lines []string) {
	area = area.Intersect(p.Size())
	for n, line := range lines[:min(len(lines), area.Dy())] {
		row := area.Min.Y + n
		p.lines[row] = "\x00" // No page has this line, so the next one fills the row again.
		fill(p.wanted[row][:area.Max.X], line)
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
	p.begin(out)
	p.paintArea(p.Size())
	return appendMove(p.end(), 0, len(p.wanted)-1)
}

// begin starts to append bytes to out, and end returns them.
func (p *Painter) begin(out []byte) {
	out = append(out, "\x1b[m"...)
	p.out, p.pen, p.at = out, pen{}, image.Pt(-1, 0)
}

func (p *Painter) end() []byte { return append(p.out, "\x1b[m"...) }

// shows reports whether the terminal has been given all of an area of the page.
func (p *Painter) shows(area image.Rectangle) bool {
	area = area.Intersect(p.Size())
	for row := area.Min.Y; row < area.Max.Y; row++ {
		if p.nextChange(row, area.Min.X, area.Max.X) < area.Max.X {
			return false
		}
	}
	return true
}

// nextChange gives the first column from one on in which the terminal differs from the page, or the limit.
func (p *Painter) nextChange(row, col, limit int) int {
	wanted, shown := p.wanted[row], p.shown[row]
	for col < limit && wanted[col].looksLike(&shown[col]) {
		col++
	}
	return col
}

// paintChangedRow paints the next row that differs from the page, and reports whether there was one. It
// goes round the screen, so that no row waits for ever.
func (p *Painter) paintChangedRow() bool {
	for range p.wanted {
		row := p.nextRow % len(p.wanted)
		p.nextRow = row + 1
		if p.nextChange(row, 0, p.width) < p.width {
			p.paintRow(row, 0, p.width)
			return true
		}
	}
	return false
}

// paintArea paints the cells of an area that differ from the page.
func (p *Painter) paintArea(area image.Rectangle) {
	area = area.Intersect(p.Size())
	for row := area.Min.Y; row < area.Max.Y; row++ {
		p.paintRow(row, area.Min.X, area.Max.X)
	}
}

func (p *Painter) paintRow(row, from, limit int) {
	wanted, shown := p.wanted[row], p.shown[row]
	if p.doubleWidth && shown[0] == (cell{}) && shown[p.width-1] == (cell{}) {
		p.moveTo(0, row)
		p.out = append(p.out, singleWidth...)
	}
	for start := p.nextChange(row, from, limit); start < limit; {
		end, next := start+1, p.nextChange(row, start+1, limit)
		for next < limit && next-end <= bridgedGap {
			end, next = next+1, p.nextChange(row, next+1, limit)
		}
		if wanted[start].glyph == rightHalf {
			start--
		}
		p.paintRun(row, start, end)
		copy(shown[start:end], wanted[start:end])
		start = next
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
		col++
		if col < p.width {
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
