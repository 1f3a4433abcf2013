package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	messageLines = 5
	stampWidth   = len(" hh:mm ")
)

var messageInk = paint.On(board.White, board.Shadow)

// breakLine splits off as many whole words as fit a width, or cuts a word that is longer.
func breakLine(text []uint16, width int) (line, rest []uint16) {
	if len(text) <= width {
		return text, nil
	}
	for end := width; end > 0; end-- {
		if text[end] == ' ' {
			return text[:end], text[end+1:]
		}
	}
	return text[:width], text[width:]
}

func characters(text *etcs.Text) []uint16 { return text[:text.Len()] }

// line puts each character into one cell, whatever it is.
//
// Implements: SR-19.
func (v *scene) line(at paint.Point, text []uint16, ink paint.Ink) {
	cells := v.Run(at, len(text))
	for i, character := range text {
		cells[i] = ink.Cell(rune(character))
	}
}

// scrollMax is the number of lines of the messages that do not fit.
func scrollMax(messages *etcs.Messages, places *places) uint8 {
	lines := 0
	for i := range messages.List[:messages.Count] {
		for rest := characters(&messages.List[i].Text); len(rest) > 0; lines++ {
			_, rest = breakLine(rest, places.messages.Width-stampWidth)
		}
	}
	return uint8(max(0, lines-messageLines))
}

// messageList draws the important messages above the others, each group with its newest first.
func (v *scene) messageList() {
	list, row := v.info.Messages.List[:v.info.Messages.Count], -int(v.state.scroll)
	for _, important := range [...]bool{true, false} {
		for i := range list {
			if list[i].Important == important && row < messageLines {
				row = v.message(&list[i], row)
			}
		}
	}
}

// message draws the visible lines of a message that begins at a row, and gives the row after it.
func (v *scene) message(m *etcs.Message, row int) int {
	ink := messageInk
	if m.Important {
		ink = ink.Bold()
	}
	if row >= 0 {
		v.hoursAndMinutes(v.messages.Add(1, row), m.Clock, messageInk)
	}
	for rest := characters(&m.Text); len(rest) > 0; row++ {
		var line []uint16
		if line, rest = breakLine(rest, v.messages.Width-stampWidth); row >= 0 && row < messageLines {
			v.line(v.messages.Add(stampWidth, row), line, ink)
		}
	}
	return row
}
