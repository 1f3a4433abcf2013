package terminal

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// pen is the look of a cell. A colour is its parameters in an SGR sequence, or empty.
type pen struct {
	fg, bg        string
	bold, reverse bool
}

// cell is one place of the terminal. The right half of a wide glyph has none of its own.
type cell struct {
	glyph rune
	pen
}

const rightHalf rune = -1

// looksLike reports whether two cells look the same. Nobody sees the foreground of a blank.
func (c *cell) looksLike(other *cell) bool {
	if c.glyph != other.glyph || c.reverse != other.reverse || c.bg != other.bg {
		return false
	}
	return c.glyph == ' ' && !c.reverse || c.bold == other.bold && c.fg == other.fg
}

// fill spreads a line of text with SGR sequences over a row, and blanks the rest of it.
func fill(row []cell, line string) {
	var p pen
	col := 0
	for line != "" && col < len(row) {
		if parameters, isSequence := strings.CutPrefix(line, "\x1b["); isSequence {
			parameters, line, _ = strings.Cut(parameters, "m")
			p.apply(parameters)
			continue
		}
		glyph, size := utf8.DecodeRuneInString(line)
		row[col] = cell{glyph, p}
		col++
		if isWide(glyph) && col < len(row) {
			row[col] = cell{rightHalf, p}
			col++
		}
		line = line[size:]
	}
	for ; col < len(row); col++ {
		row[col] = cell{glyph: ' '}
	}
}

func isWide(glyph rune) bool {
	drawing := glyph >= 0x2500 && glyph <= 0x25CF || glyph>>8 == 0x28
	return glyph >= 0x1100 && !drawing && ansi.StringWidth(string(glyph)) > 1
}

// apply takes the parameters of an SGR sequence. A sequence without any resets the pen.
func (p *pen) apply(parameters string) {
	for first := true; first || parameters != ""; first = false {
		var item string
		item, parameters = cutItem(parameters)
		p.applyItem(item)
	}
}

func (p *pen) applyItem(item string) {
	code, _, _ := strings.Cut(item, ";")
	n, _ := strconv.Atoi(code) // An empty parameter means zero.
	switch n {
	case 0:
		*p = pen{}
	case 1, 22:
		p.bold = n == 1
	case 7, 27:
		p.reverse = n == 7
	}
	switch n / 10 {
	case 3, 9:
		p.fg = item
	case 4, 10:
		p.bg = item
	}
}

// cutItem takes one number off the parameters, or all that make one colour.
func cutItem(parameters string) (item, rest string) {
	numbers := 1
	if strings.HasPrefix(parameters, "38;") || strings.HasPrefix(parameters, "48;") {
		numbers = 3
		if strings.HasPrefix(parameters[3:], "2") {
			numbers = 5
		}
	}
	rest = parameters
	for range numbers {
		_, rest, _ = strings.Cut(rest, ";")
	}
	return strings.TrimSuffix(parameters[:len(parameters)-len(rest)], ";"), rest
}

// appendChange appends one sequence that sets only what differs, or nothing.
func (p pen) appendChange(out []byte, to pen) []byte {
	if p == to {
		return out
	}
	out = append(out, "\x1b["...)
	out = appendIf(out, p.fg != to.fg, cmp.Or(to.fg, "39"))
	out = appendIf(out, p.bg != to.bg, cmp.Or(to.bg, "49"))
	out = appendIf(out, !p.bold && to.bold, "1")
	out = appendIf(out, p.bold && !to.bold, "22")
	out = appendIf(out, !p.reverse && to.reverse, "7")
	out = appendIf(out, p.reverse && !to.reverse, "27")
	out[len(out)-1] = 'm'
	return out
}

func appendIf(out []byte, needed bool, parameter string) []byte {
	if !needed {
		return out
	}
	return append(append(out, parameter...), ';')
}
