package paint

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
)

// Sheet is a canvas that can also write phrases, in one language.
type Sheet struct {
	*Canvas
	words.Book
	Down board.Key // the button that is drawn as pressed
}

// Letters writes Latin-1 up to the first zero, and gives the point after it.
func (c *Canvas) Letters(p Point, letters []byte, ink Ink) Point {
	cells := c.Run(p, len(letters))
	for i, letter := range letters {
		if letter == 0 {
			return p.Add(i, 0)
		}
		cells[i] = ink.Cell(rune(letter))
	}
	return p.Add(len(letters), 0)
}

// Say writes a phrase from a point on, and gives the point after it.
func (s *Sheet) Say(p Point, phrase words.Phrase, ink Ink) Point {
	return s.Letters(p, s.Get(phrase), ink)
}

// SayBefore writes a phrase that ends just left of a point.
func (s *Sheet) SayBefore(p Point, phrase words.Phrase, ink Ink) {
	letters := s.Get(phrase)
	s.Letters(p.Add(-len(letters), 0), letters, ink)
}

// SayAround writes a phrase around a point.
func (s *Sheet) SayAround(p Point, phrase words.Phrase, ink Ink) {
	letters := s.Get(phrase)
	s.Letters(p.Add(-len(letters)/2, 0), letters, ink)
}

// Tile stands for a symbol that cells cannot draw: a word on a coloured field, and perhaps a mark.
type Tile struct {
	Word words.Phrase
	Mark rune
	Ink  Ink
}

// TileWidth holds any tile whole.
const TileWidth = 6

// Tile draws a tile. A narrow one loses the end of its word, and keeps its mark.
func (s *Sheet) Tile(p Point, width int, t Tile) {
	s.Fill(Rect{p, width, 1}, t.Ink.Cell(' '))
	letters := s.Get(t.Word)
	s.Letters(p, letters[:min(len(letters), width)], t.Ink)
	if t.Mark != 0 {
		*s.At(p.Add(width-1, 0)) = t.Ink.Cell(t.Mark)
	}
}
