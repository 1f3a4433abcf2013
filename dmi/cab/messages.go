package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

const stampWidth = len(" hh:mm ")

var messageInk = paint.On(board.White, board.Shadow)

// newest is the highest number among the messages so far. They leave the list from any place.
type newest struct {
	number uint16
	any    bool
}

// follow reports whether an important message has come that was not a request before.
func (n *newest) follow(messages *etcs.Messages) (news bool) {
	before := *n
	for i := range messages.List[:messages.Count] {
		m := &messages.List[i]
		if before.any && int16(m.Number-before.number) <= 0 {
			break
		}
		news = news || m.Important && !m.Acknowledged
		if i == 0 {
			*n = newest{m.Number, true}
		}
	}
	return news
}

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

// translation has room for any of the EVC's texts in any language.
type translation [2 * etcs.MaxTextLength]uint16

// of gives a text in the driver's language if it is one of the EVC's own, and else as it is.
func (room *translation) of(book *words.Book, text *etcs.Text, phrase etcs.Phrase) []uint16 {
	letters := book.Get(words.Status[phrase])
	if len(letters) == 0 {
		return characters(text)
	}
	result := room[:0]
	for _, letter := range letters {
		if letter == words.Name {
			result = append(result, phrase.Name(text)...)
		} else {
			result = append(result, uint16(letter))
		}
	}
	return result
}

// line draws a text with exactly one cell for each character, so that no text can spill over other
// objects.
//
// Implements: SR-19.
func (v *scene) line(at paint.Point, text []uint16, ink paint.Ink) {
	cells := v.Run(at, len(text))
	for i, character := range text {
		cells[i] = ink.Cell(rune(character))
	}
}

// listLines returns the number of lines for messages. It is one less where the ATO's objects take the
// last.
func (p *places) listLines(info *etcs.CyclicInfo) int {
	if info.ATO.Status != 0 && p.messages.Holds(p.ato.Point) {
		return p.messages.Height - 1
	}
	return p.messages.Height
}

// scrollMax is the number of lines of the messages that do not fit.
func (s *State) scrollMax(in Input) uint8 {
	places, messages := in.Layout.places(), &in.Order.Info.Messages
	book := words.Open(texts, int(s.Preferences(in.Layout.Preferences).Language))
	lines := int(min(messages.Omitted, 1))
	var room translation
	for i := range messages.List[:messages.Count] {
		for rest := room.of(&book, &messages.List[i].Text, messages.List[i].Phrase); len(rest) > 0; lines++ {
			_, rest = breakLine(rest, places.messages.Width-stampWidth)
		}
	}
	return uint8(max(0, lines-places.listLines(&in.Order.Info)))
}

// messageList draws the important messages above the others, each group with its newest first, and
// then the number of those that wait in the EVC.
func (v *scene) messageList() {
	messages, lines := &v.info.Messages, v.listLines(v.info)
	row := -int(v.state.scroll)
	for _, important := range [...]bool{true, false} {
		for i := range messages.List[:messages.Count] {
			if m := &messages.List[i]; m.Important == important && row <= lines {
				row = v.message(m, row, lines)
			}
		}
	}
	if messages.Omitted > 0 && row >= 0 && row < lines {
		v.Number(v.Text(v.messages.Add(stampWidth, row), "+", messageInk), uint32(messages.Omitted), messageInk)
	}
	buttons := v.state.scrollButtons(v.in, row+int(min(messages.Omitted, 1)) > lines)
	v.Button(&buttons[0])
	v.Button(&buttons[1])
}

// message draws the visible lines of a message that begins at a row, and gives the row after it.
func (v *scene) message(m *etcs.Message, row, lines int) int {
	ink := messageInk
	if m.Important {
		ink = ink.Bold()
	}
	if row >= 0 && row < lines {
		v.hoursAndMinutes(v.messages.Add(1, row), m.Clock, messageInk)
	}
	var room translation
	for rest := room.of(&v.Book, &m.Text, m.Phrase); len(rest) > 0; row++ {
		var line []uint16
		line, rest = breakLine(rest, v.messages.Width-stampWidth)
		if row >= 0 && row < lines {
			v.line(v.messages.Add(stampWidth, row), line, ink)
		}
	}
	return row
}
