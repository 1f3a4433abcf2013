package paint

import "strings"

// fontHeight is in dots. At scale 1 a dot is a column wide and half a row high, which is about square.
const fontHeight = 7

// font has each character's rows from the top down.
var font = map[rune]string{
	'0': ".##. #..# #..# #..# #..# #..# .##.", '1': "..#. .##. ..#. ..#. ..#. ..#. .###", '2': ".##. #..# ...# ..#. .#.. #... ####",
	'3': "###. ...# ...# .##. ...# ...# ###.", '4': "#..# #..# #..# #### ...# ...# ...#", '5': "#### #... ###. ...# ...# #..# .##.",
	'6': ".##. #... #... ###. #..# #..# .##.", '7': "#### ...# ...# ..#. .#.. .#.. .#..", '8': ".##. #..# #..# .##. #..# #..# .##.",
	'9': ".##. #..# #..# .### ...# ...# .##.", '-': "... ... ... ### ... ... ...", '?': ".##. #..# ...# ..#. .#.. .... .#..",
	'A': ".##. #..# #..# #### #..# #..# #..#", 'B': "###. #..# #..# ###. #..# #..# ###.", 'C': ".### #... #... #... #... #... .###",
	'D': "###. #..# #..# #..# #..# #..# ###.", 'E': "#### #... #... ###. #... #... ####", 'F': "#### #... #... ###. #... #... #...",
	'G': ".### #... #... #.## #..# #..# .###", 'H': "#..# #..# #..# #### #..# #..# #..#", 'I': "### .#. .#. .#. .#. .#. ###",
	'L': "#... #... #... #... #... #... ####", 'M': "#...# ##.## #.#.# #.#.# #...# #...# #...#", 'N': "#..# ##.# ##.# #.## #.## #..# #..#",
	'O': ".##. #..# #..# #..# #..# #..# .##.", 'P': "###. #..# #..# ###. #... #... #...", 'R': "###. #..# #..# ###. #.#. #..# #..#",
	'S': ".### #... #... .##. ...# ...# ###.", 'T': "### .#. .#. .#. .#. .#. .#.", 'U': "#..# #..# #..# #..# #..# #..# .##.",
	'V': "#...# #...# #...# #...# .#.#. .#.#. ..#..", 'W': "#...# #...# #...# #.#.# #.#.# ##.## #...#", 'Z': "#### ...# ..#. .##. .#.. #... ####",
	'K': "#..# #..# #.#. ##.. #.#. #..# #..#", '+': "... ... .#. ### .#. ... ...", '.': ". . . . . . #",
	' ': ". . . . . . .",
}

// LargeRows is the height of Large's block, with the gap above it.
func LargeRows(scale int) int { return fontHeight*scale/2 + 1 }

// Large writes capitals and digits that can be read across a room. If they have no room in width
// columns, or one is not in the font, it writes plain text instead.
func Large(width, scale int, ink Ink, text string) Block {
	var dots [fontHeight]string
	known := true
	for _, character := range text {
		known = known && font[character] != ""
		for y, row := range strings.Fields(font[character]) {
			dots[y] += row + "."
		}
	}
	columns := (len(dots[0]) - 1) * scale
	if text == "" {
		return Block{}.Fit(width, LargeRows(scale))
	}
	if !known || columns > width {
		return Block{nil, {(ink | Solid).Text(" " + text + " ")}}.Fit(width, LargeRows(scale))
	}
	lit := func(column, half int) int {
		if below := half - 2*LargeRows(scale) + fontHeight*scale; below >= 0 && dots[below/scale][column/scale] == '#' {
			return 1
		}
		return 0
	}
	block := make(Block, LargeRows(scale))
	for row := range block {
		block[row] = Strip(columns, func(column int) (rune, Ink) {
			return [...]rune{' ', '▀', '▄', '█'}[lit(column, 2*row)+2*lit(column, 2*row+1)], ink
		})
	}
	return block.Fit(width, len(block))
}
