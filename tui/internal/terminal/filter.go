package terminal

import (
	"image"
	"regexp"
	"strconv"
)

const (
	escape               = '\x1b'
	pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"
	// longestSequence is more than the length of any sequence that a terminal sends for a key or the mouse.
	longestSequence = 32
	// pasteAnswers is how many answers in a row show that the end of a paste will never come. The terminal
	// would have sent the rest of the text before them.
	pasteAnswers = 10
)

var positionReport = regexp.MustCompile(`^\x1b\[(\d{1,4});(\d{1,4})R$`)

// filter takes the terminal's answers out of its input, before any parser of keys can join them to
// something else. An answer begins with Esc and has no other, so nothing before it can hide it.
//
// It also drops pasted text, and leaves an empty paste in its place. So a paste without an end cannot
// swallow the keys for ever.
type filter struct {
	held    []byte // the start of a control sequence
	pasting bool
	quiet   int // the answers since the latest byte of a paste

	keys    []byte
	answers []image.Point
}

// split gives the keys and the answers in the next piece of input. It keeps an unfinished sequence.
func (f *filter) split(input []byte) (keys []byte, answers []image.Point) {
	f.keys, f.answers = nil, nil
	for _, b := range input {
		f.take(b)
	}
	return f.keys, f.answers
}

// flush gives Esc, or Alt with "[", if that is all that has been kept. Call it when no answer is on its
// way. While one is, these bytes may be its start, and its arrival will decide.
func (f *filter) flush() (keys []byte) {
	f.keys = nil
	if len(f.held) <= 2 && !f.pasting {
		f.passHeld()
	}
	return f.keys
}

func (f *filter) take(b byte) {
	switch {
	case b == escape:
		f.passHeld()
		f.held = append(f.held, b)
	case f.continues(b):
		f.held = append(f.held, b)
	case len(f.held) >= 2:
		f.held = append(f.held, b)
		f.finish()
	default:
		f.held = append(f.held, b)
		f.passHeld()
	}
}

// continues reports whether a byte belongs to the held sequence without ending it.
func (f *filter) continues(b byte) bool {
	if len(f.held) == 1 {
		return b == '['
	}
	return len(f.held) >= 2 && len(f.held) < longestSequence && b >= ' ' && b <= '?'
}

// finish handles a whole control sequence.
func (f *filter) finish() {
	switch report := positionReport.FindSubmatch(f.held); {
	case report != nil:
		row, _ := strconv.Atoi(string(report[1])) // The pattern allows only digits.
		column, _ := strconv.Atoi(string(report[2]))
		f.answers = append(f.answers, image.Pt(column, row))
		f.quiet++
		f.pasting = f.pasting && f.quiet < pasteAnswers
	case string(f.held) == pasteStart:
		f.pasting, f.quiet, f.keys = true, 0, append(f.keys, pasteStart+pasteEnd...)
	case string(f.held) == pasteEnd:
		f.pasting = false
	default:
		f.passHeld()
	}
	f.held = f.held[:0]
}

func (f *filter) passHeld() {
	switch {
	case len(f.held) == 0:
	case f.pasting:
		f.quiet = 0
	default:
		f.keys = append(f.keys, f.held...)
	}
	f.held = f.held[:0]
}
