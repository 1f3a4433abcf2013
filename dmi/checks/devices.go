package checks

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// ErrTestPattern matches every finding of Display.
var ErrTestPattern = errors.New("the display does not hold its test pattern")

// patternError is a finding of Display, which names the wrong cell.
type patternError struct{ error }

func (patternError) Is(target error) bool { return target == ErrTestPattern }

// Display writes patterns to the display and reads them back. Each cell gets its own address and
// then the inverse, so every bit takes both values and no two cells hold the same. The failure
// picture covers the display meanwhile. The frame is scratch space.
//
// Implements: SR-03.
func Display(d *board.Display, frame *board.Frame) error {
	for _, mask := range [...]board.Cell{0, ^board.Cell(0)} {
		for i := range frame {
			frame[i] = board.Cell(i) ^ mask
		}
		d.Show(frame[:])
		if err := SameCells(ErrTestPattern.Error(), d.Cells()[:], frame[:]); err != nil {
			return patternError{err}
		}
	}
	return nil
}

// Keyboard checks that no key is down, and discards the strokes that wait on the lines.
//
// Implements: SR-03, SR-16.
func Keyboard(k *board.Keyboard) error {
	first, second := k.Scan(0), k.Scan(1)
	if first.Held != board.NoKey || second.Held != board.NoKey {
		return errors.New("a key is down during the keyboard test")
	}
	return InputLines(k)
}

// InputLines sends a test stroke down both input lines of the keyboard, and checks that both report it. A
// stroke of the driver that is waiting is kept.
//
// Implements: SR-12.
func InputLines(k *board.Keyboard) error {
	for _, key := range [...]board.Key{0x5555, 0xAAAA} {
		for line, scan := range k.Loop(board.Stroke{Key: key}) {
			if scan.Stroke.Key != key {
				return fmt.Errorf("line %d of the keyboard does not carry a test stroke", line+1)
			}
		}
	}
	return nil
}

// Sounder commands every sound for an instant and senses the feedback. Then it goes on with what it played.
//
// Implements: SR-03.
func Sounder(s *board.Sounder) error {
	defer s.Play(s.Playing())
	for sound := board.Silence; sound <= board.Warning; sound++ {
		s.Play(sound)
		if err := Feedback(s, sound); err != nil {
			return err
		}
	}
	return nil
}

// Feedback checks that the sounder plays what it was told to.
//
// Implements: SR-09, SR-18.
func Feedback(s *board.Sounder, commanded board.Sound) error {
	if playing := s.Playing(); playing != commanded {
		return fmt.Errorf("the sounder's feedback senses %s where %s was commanded", playing, commanded)
	}
	return nil
}
