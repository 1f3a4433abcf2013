package paint

import "math"

const brailleBlank = 0x2800

// brailleDots gives the bit of each dot of a cell, by row and column.
var brailleDots = [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func dotsAsASCII(cell rune) byte {
	const upperDots, lowerDots = 0x1B, 0xE4
	switch {
	case cell&lowerDots == 0:
		return '\''
	case cell&upperDots == 0:
		return '.'
	}
	return ':'
}

// Point is a place in a plot, as fractions of its width and height from the bottom left.
type Point struct{ X, Y float64 }

// Plot draws curves with two by four dots a cell. A cell has one ink, so it shows only the last
// curve through it.
type Plot struct {
	width, height int
	cells         []plotCell
}

type plotCell struct {
	glyph rune
	ink   Ink
}

// NewPlot makes an empty plot of at least one cell.
func NewPlot(width, height int) *Plot {
	width, height = max(width, 1), max(height, 1)
	return &Plot{width, height, make([]plotCell, width*height)}
}

func (p *Plot) dot(at Point) (x, y int) {
	return int(math.Round(unit(at.X) * float64(2*p.width-1))), int(math.Round((1 - unit(at.Y)) * float64(4*p.height-1)))
}

// Cell is the column and row of a point.
func (p *Plot) Cell(at Point) (column, row int) {
	x, y := p.dot(at)
	return x / 2, y / 4
}

// Curve joins points with straight lines. A point outside the plot is drawn on its edge.
func (p *Plot) Curve(ink Ink, points ...Point) { p.draw(ink, points, 1) }

// Weave is Curve, but takes only every third column from the curves that are already there, so that
// two close curves can both be seen.
func (p *Plot) Weave(ink Ink, points ...Point) { p.draw(ink, points, 3) }

func (p *Plot) draw(ink Ink, points []Point, takeEvery int) {
	for i, to := range points {
		x0, y0 := p.dot(points[max(i-1, 0)])
		x1, y1 := p.dot(to)
		steps := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
		for step := range steps + 1 {
			x, y := between(x0, x1, step, steps), between(y0, y1, step, steps)
			cell := &p.cells[y/4*p.width+x/2]
			if cell.glyph == 0 || cell.ink != ink && x/2%takeEvery == 0 {
				*cell = plotCell{brailleBlank, ink}
			}
			if cell.ink == ink {
				cell.glyph |= brailleDots[y%4][x%2]
			}
		}
	}
}

func between(from, to, step, steps int) int {
	return (from*(steps-step) + to*step + steps/2) / steps
}

// Mark puts a narrow glyph at a point. Marks go on after the curves.
func (p *Plot) Mark(ink Ink, at Point, glyph rune) {
	column, row := p.Cell(at)
	p.cells[row*p.width+column] = plotCell{glyph, ink}
}

// Block is the finished plot.
func (p *Plot) Block() Block {
	block := make(Block, p.height)
	for row := range block {
		block[row] = Strip(p.width, func(column int) (rune, Ink) {
			if cell := p.cells[row*p.width+column]; cell.glyph != 0 {
				return cell.glyph, cell.ink
			}
			return ' ', Plain
		})
	}
	return block
}

// Strip is a line made column by column from narrow glyphs.
func Strip(width int, cell func(column int) (rune, Ink)) Line {
	var line Line
	var run []rune
	var current Ink
	flush := func() { line, run = append(line, Span{text: string(run), width: len(run), ink: current}), run[:0] }
	for column := range width {
		glyph, ink := cell(column)
		if ink != current {
			flush()
		}
		run, current = append(run, glyph), ink
	}
	flush()
	return line
}
