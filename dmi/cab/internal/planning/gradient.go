package planning

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

func slopeStyle(slope etcs.Permille) (text, block board.Colour, sign rune) {
	if slope < 0 {
		return board.White, board.DarkGrey, '-'
	}
	return board.Black, board.Grey, '+'
}

// gradients draws one block for each section. A section shorter than half a row is left out.
func (v *view) gradients() {
	from := 0
	for _, section := range v.track.Gradients[:v.track.GradientCount] {
		if to := v.half(section.End); to > from {
			v.gradient(from, to, section.Slope)
			from = to
		}
	}
}

// gradient draws the halves from one up to another. Sections are drawn upwards.
func (v *view) gradient(from, to int, slope etcs.Permille) {
	text, block, sign := slopeStyle(slope)
	strip := func(row, height int, cell board.Cell) {
		v.canvas.Fill(paint.Rect{Point: v.at(gradientAt, row), Width: gradientWidth, Height: height}, cell)
	}
	if from%2 == 0 {
		below := board.DarkBlue
		if from > 0 {
			below = v.canvas.At(v.at(gradientAt, from/2)).Foreground()
		}
		strip(from/2, 1, paint.On(block, below).Cell('▀'))
	}
	if to%2 == 0 {
		strip(to/2, 1, paint.Plain(block).Cell('▄'))
	}
	if first, last := from/2+1, (to-1)/2; first <= last {
		ink := paint.On(text, block)
		strip(last, last-first+1, ink.Cell(' '))
		v.slope(first, last, uint32(max(slope, -slope)), ink, sign)
	}
}

// slope writes the sign at both ends of a block and the value between them, or as much as fits.
func (v *view) slope(first, last int, permille uint32, ink paint.Ink, sign rune) {
	middle, digits := v.at(gradientAt, (first+last+1)/2), paint.Digits(permille)
	if last-first >= 2 {
		*v.canvas.At(v.at(gradientAt+1, first)) = ink.Cell(sign)
		*v.canvas.At(v.at(gradientAt+1, last)) = ink.Cell(sign)
	} else if permille > 0 {
		*v.canvas.At(middle) = ink.Cell(sign)
	}
	v.canvas.Number(middle.Add(min(1, gradientWidth-digits), 0), permille, ink)
}
