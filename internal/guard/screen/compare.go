package screen

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/guard"
)

// Cab is a picture, and how it is meant to stand on the terminal.
type Cab struct {
	Cells     *board.Frame
	Top, Rows int
	// Pass is the guard's approval of these cells. Without one they must be the failure picture.
	Pass  *guard.Pass
	Depth Depth
	ASCII bool
}

// selfTestEvery is how many checks pass between two self-tests. A screen makes up to ten a second.
const selfTestEvery = 20

// Shows checks that the terminal, after what has been written, shows the cab cell for cell. From time
// to time it also proves that it can still find a wrong cell.
//
// Implements: SR-12.
func (m *Model) Shows(cab Cab) error {
	if err := m.compare(&cab); err != nil {
		return err
	}
	m.checks++
	if m.checks%selfTestEvery != 1 {
		return nil
	}
	last := &m.rows[cab.Top+cab.Rows-1][board.Columns-1]
	defer func(kept cell) { *last = kept }(*last)
	last.glyph = '\x00'
	if m.compare(&cab) == nil {
		return errors.New("the check of the terminal stayed silent in its self-test")
	}
	return nil
}

func (m *Model) compare(cab *Cab) error {
	if cab.Top < 0 || cab.Rows < 18 || cab.Top+cab.Rows > len(m.rows) || m.width < board.Columns {
		return errors.New("the cab does not fit on the terminal")
	}
	if err := cab.checkPass(); err != nil {
		return err
	}
	for row := range cab.Rows {
		for col, want := range cab.Cells[row*board.Columns:][:board.Columns] {
			if got := m.rows[cab.Top+row][col]; !cab.matches(want, got) {
				return fmt.Errorf(
					"the terminal would show %q at row %d, column %d, which is not the picture's %q in its colours",
					got.glyph, row+1, col+1, want.Glyph())
			}
		}
	}
	return nil
}

// checkPass checks that the cells are the failure picture, or those that the guard has approved.
func (c *Cab) checkPass() error {
	switch {
	case c.Pass == nil && isFailurePicture(c.Cells):
		return nil
	case c.Pass == nil:
		return errors.New("the screen shows a picture that the guard has not read")
	case !c.Pass.Covers(c.Cells) || c.Rows != c.Pass.Rows:
		return errors.New("the picture has changed since the guard read it")
	case c.Depth < Indexed && !c.Pass.Words:
		return errors.New("the picture needs colours that the terminal lacks")
	default:
		return nil
	}
}

// isFailurePicture looks for the red frame, and for black where the two layouts have the speed.
func isFailurePicture(cells *board.Frame) bool {
	for _, row := range [...]int{8, 10} {
		edge, speed := cells[row*board.Columns], cells[row*board.Columns+25]
		if edge.Foreground() != board.Red || speed.Background() != board.Black {
			return false
		}
	}
	return true
}

// ShowsNoSpeed checks that the terminal, after what has been written, has no hub of a dial anywhere
// in the cab's columns. It is the check for every page that is not compared with a picture.
func (m *Model) ShowsNoSpeed() error {
	for row := 1; row < len(m.rows)-1; row++ {
		for col := 1; col < board.Columns-1; col++ {
			if m.endsSpeed(row, col) {
				return fmt.Errorf("the terminal would show a speed at row %d, where none is due", row+1)
			}
		}
	}
	return nil
}

// endsSpeed recognises the last digit in a hub: it has full blocks above it, below it and after it.
func (m *Model) endsSpeed(row, col int) bool {
	if !isDigit(m.rows[row][col].glyph) {
		return false
	}
	above, below := &m.rows[row-1], &m.rows[row+1]
	for _, c := range [...]cell{above[col-1], above[col], m.rows[row][col+1], below[col-1], below[col]} {
		if c.glyph != '█' && c.glyph != '#' {
			return false
		}
	}
	return true
}

func isDigit(glyph rune) bool { return glyph >= '0' && glyph <= '9' }
