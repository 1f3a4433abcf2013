package checks

import (
	"bytes"
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// SameCells compares two frames, and names the first cell in which they differ.
//
// Implements: SR-06, SR-07.
func SameCells(what string, a, b []board.Cell) error {
	if bytes.Equal(board.Bytes(a), board.Bytes(b)) {
		return nil
	}
	at := 0
	for at < len(a)-1 && a[at] == b[at] {
		at++
	}
	return cellError{what, at}
}

// cellError is a difference between two frames. Its text is made only when it is read, since the
// self-tests make such an error in every sweep.
type cellError struct {
	what string
	at   int
}

func (e cellError) Error() string {
	return fmt.Sprintf("%s at row %d, column %d", e.what, e.at/board.Columns+1, e.at%board.Columns+1)
}
